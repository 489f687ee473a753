"""Gather a study's runs, from its jobs and the published record, and summarise each setting."""

from pathlib import Path

from rare_events._csv_file import write_csv
from rare_events.studies._cache.shares import is_as_published, rows_from_record
from rare_events.studies._record.published import checked_runs
from rare_events.studies._record.rows import read_rows, write_rows
from rare_events.studies.job import Job
from rare_events.studies.study import Study
from rare_events.studies.summary import mean_with_error, read_runs, summarise

job = Job.from_command_line()
study, seed = Study(**job.settings["study"]), job.root_seed
record = job.settings["record"] and Path(job.settings["record"])
if record and is_as_published(record, study, seed):
    job.output("runs").write_bytes(checked_runs(record, study, seed).read_bytes())
else:
    rows = list(rows_from_record(record, study, seed)) if record else []
    for part in job.inputs.get("parts", {}):
        rows += [(int(row.pop("task")), row) for row in read_rows(job.input("parts", part))]
    write_rows(job.output("runs"), [row for _, row in sorted(rows, key=lambda pair: pair[0])])

reference = None
if name := job.settings["reference"]:
    reference = mean_with_error(read_runs(job.input("runs", name)))
write_csv(job, summarise(read_runs(job.output("runs")), reference))
