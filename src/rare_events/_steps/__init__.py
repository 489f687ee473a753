"""The steps that methods share: a run's account of its solves, sampling, and searches."""
