"""Gather a study's runs, from its parts and the published record, and summarise each setting."""

from pathlib import Path

from rare_events._util.csv_file import write_csv
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs, read_runs
from replication.analysis.statistics import mean_with_error, summarise
from replication.cache.parts import gathered_rows
from replication.record.published import checked_runs
from replication.runs.rows import write_rows
from replication.runs.study import Study

job = Job.from_command_line()
study, seed = Study(**job.settings["study"]), job.root_seed
record = Path(job.settings["record"]) if job.settings["record"] else None
parts = list(map(Path, job.inputs.get("parts", {}).values()))
if job.settings["is_as_published"] and not parts:
    job.output("runs").write_bytes(checked_runs(record, study, seed).read_bytes())
else:
    write_rows(job.output("runs"), gathered_rows(study, seed, record, parts))

reference = None
if name := job.settings["reference"]:
    reference = mean_with_error(load_runs(job, name))
write_csv(job, summarise(read_runs(job.output("runs"), study.text_settings), reference))
