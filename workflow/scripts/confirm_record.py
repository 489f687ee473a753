"""Confirm the record for today's code, if all that an edit affects gives the same numbers."""

import sys
from pathlib import Path

from rare_events.studies.job import Job
from replication.keys.fingerprint import content_hash
from replication.record.standing import Line, confirm
from replication.record.verification import verify
from replication.runs.study import Study

ADVICE = """Nothing was confirmed. Undo the edit, or first publish each entry that differs:
  snakemake --cores all results/paper/published/NAME.done --config scale=paper"""

if __name__ == "__main__":  # the worker processes import this file
    job = Job.from_command_line()
    job.output("done").touch()
    record, lines = Path(job.settings["record"]), list(map(Line._make, job.settings["lines"]))
    outcome = verify(
        record,
        [Study(**fields) for fields in job.settings["studies"]],
        job.root_seed,
        sample_seed=job.settings["verify_seed"],
        seconds=job.settings["verify_seconds"],
        workers=int(sys.argv[1]),
        every_setting=True,
    )
    for place, line in enumerate(lines):
        if line.kind == "samples":
            lines[place] = line._replace(result=content_hash(job.input("samples", line.name)))
            if line.result in ("", lines[place].result):
                outcome.lines.append(f"{line.name}: confirmed")
            else:
                outcome.faults.append(f"{line.name}: its arrays are not the published ones")
    print(outcome.report())
    if outcome.inexact_because:
        sys.exit("Nothing was confirmed: that needs a machine which computes the record's bits.")
    if outcome.faults:
        sys.exit(ADVICE)
    job.check()
    confirm(record, lines)
    print("The record is confirmed for today's code.")
