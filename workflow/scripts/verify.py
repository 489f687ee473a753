"""Recompute a sample of the published record, and fail if it differs."""

import argparse
import sys
from pathlib import Path

from replication.catalogue.catalogue import Catalogue
from replication.record.verification import verify

if __name__ == "__main__":  # the worker processes import this file
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path)
    parser.add_argument("sources", nargs="+")
    for option in ("--seed", "--sample-seed", "--workers"):
        parser.add_argument(option, type=int, required=True)
    parser.add_argument("--seconds", type=float, required=True)
    options = parser.parse_args()
    catalogue = Catalogue(options.root, options.sources, "paper")
    outcome = verify(
        options.root / "resources" / "published",
        [catalogue.study(name) for name in catalogue.studies],
        options.seed,
        sample_seed=options.sample_seed,
        seconds=options.seconds,
        workers=options.workers,
    )
    print(outcome.report())
    if outcome.faults:
        print("The record is NOT confirmed.")
    elif outcome.unchecked:
        print(f"Nothing differs, but these studies are UNCHECKED: {', '.join(outcome.unchecked)}.")
        print("Raise verify_seconds, or use a machine that computes the record's bits.")
    else:
        print("The record is confirmed.")
    sys.exit(bool(outcome.faults))
