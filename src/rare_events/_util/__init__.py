"""Plumbing that knows nothing of probabilities: checks of arguments, files, CSV and YAML."""
