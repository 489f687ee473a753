"""Compute one share of a study's runs. Every run has its own seed, so the split changes none."""

import sys
from pathlib import Path

from rare_events.studies.job import Job
from replication.cache.share import fill_part

fill_part(Job.from_command_line(), progress=Path(sys.argv[1]))
