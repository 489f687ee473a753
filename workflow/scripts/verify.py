"""Recompute a sample of the published record, and fail if it differs."""

import sys
from pathlib import Path

from rare_events.studies._catalogue.catalogue import Catalogue
from rare_events.studies._record.verification import verify
from rare_events.studies.job import Job

if __name__ == "__main__":  # the worker processes import this file
    job = Job.from_command_line()
    root = Path(job.settings["root"])
    catalogue = Catalogue(root, job.settings["sources"], "paper")
    outcome = verify(
        root / "resources" / "published",
        [catalogue.study(name) for name in catalogue.studies],
        job.root_seed,
        sample_seed=job.settings["seed"],
        seconds=job.settings["seconds"],
        workers=job.settings["workers"],
    )
    print(*outcome.lines, *(f"DIFFERENT: {fault}" for fault in outcome.faults), sep="\n")
    print("The record is NOT confirmed." if outcome.faults else "The record is confirmed.")
    sys.exit(bool(outcome.faults))
