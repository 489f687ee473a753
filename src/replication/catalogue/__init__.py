"""The studies, samples and outputs that the configuration describes."""
