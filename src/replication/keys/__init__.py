"""Which code and libraries a job uses, read from the sources."""
