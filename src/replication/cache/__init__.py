"""What each job depends on, and the runs that jobs have computed."""
