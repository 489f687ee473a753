"""Recompute one run of each of these studies of the record, and fail if it differs."""

import json
import sys
from dataclasses import asdict
from pathlib import Path

from rare_events.studies.job import Job
from replication.record.verification import verify
from replication.runs.study import Study

if __name__ == "__main__":  # the worker process imports this file
    job = Job.from_command_line()
    outcome = verify(
        Path(job.settings["record"]),
        [Study(**fields) for fields in job.settings["studies"]],
        job.root_seed,
        sample_seed=job.settings["verify_seed"],
        seconds=0,
        workers=1,
    )
    print(outcome.report())
    job.output("outcome").write_text(json.dumps(asdict(outcome), indent=1))
    if outcome.faults:
        sys.exit("The record does not hold what this machine computes; `verify` looks further.")
