"""Gather a study's runs, from its jobs or the published record, and summarise each setting."""

from rare_events._csv_file import write_csv
from rare_events.studies._record.published import checked_runs
from rare_events.studies._record.rows import read_rows, write_rows, write_whole
from rare_events.studies.job import Job
from rare_events.studies.study import Study
from rare_events.studies.summary import mean_with_error, read_runs, summarise

job = Job.from_command_line()
if "record" in job.inputs:
    folder = job.input("record", "runs").parent
    record = checked_runs(folder, Study(**job.settings["study"]), job.root_seed)
    write_whole(job.output("runs"), record.read_bytes())
else:
    rows = [row for part in job.inputs["parts"] for row in read_rows(job.input("parts", part))]
    rows.sort(key=lambda row: int(row.pop("task")))
    write_rows(job.output("runs"), rows)

reference = None
if "reference" in job.inputs:
    reference = mean_with_error(read_runs(job.input("reference", "runs")))
write_csv(job, summarise(read_runs(job.output("runs")), reference))
