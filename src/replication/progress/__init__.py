"""What a build tells its user before its jobs, while they run and at its end."""
