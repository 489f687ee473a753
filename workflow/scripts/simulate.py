"""Compute one share of a study's runs. Every run has its own seed, so the split changes none."""

import sys
from pathlib import Path

from rare_events.studies._share import fill_part
from rare_events.studies.job import Job

fill_part(Job.from_command_line(), progress=Path(sys.argv[1]))
