"""What a script of the workflow imports: its job, its inputs and the means to save a table."""
