"""Run one share of a study, and note how long it took and on what."""

import json
import time

from rare_events.studies._cache.shares import share
from rare_events.studies._record.machine import provenance
from rare_events.studies._record.rows import write_rows
from rare_events.studies.job import Job
from rare_events.studies.simulation import simulate
from rare_events.studies.study import Study

job = Job.from_command_line()
study = Study(**job.settings["study"])
# Every run of this share has its own seed, so the split changes no number.
tasks = share(study, job.settings["recorded"], job.settings["part"], job.settings["parts"])
rows = [
    {"task": str(task)} | row
    for task, setting, run in tasks
    for row in simulate(study, setting, run, job.root_seed)
]
write_rows(job.output("rows"), rows)
job.output("timing").write_text(json.dumps({"core_seconds": time.process_time()} | provenance()))
