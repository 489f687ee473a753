"""From a run's solves to its `Result`."""
