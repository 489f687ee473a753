"""Run one share of a study, and note how long it took and on what."""

import json
import time
from itertools import islice

from rare_events.studies._record.machine import describe_machine
from rare_events.studies._record.rows import write_rows
from rare_events.studies.job import Job
from rare_events.studies.simulation import simulate
from rare_events.studies.study import Study

job = Job.from_command_line()
study = Study(**job.settings["study"])
# Every n-th run, so that each share gets the same mix of cheap and dear settings.
share = islice(enumerate(study.tasks()), job.settings["part"], None, job.settings["parts"])
rows = [
    {"task": str(task)} | row
    for task, (setting, run) in share
    for row in simulate(study, setting, run, job.root_seed)
]
write_rows(job.output("rows"), rows)
timing = {"core_seconds": time.process_time(), "machine": describe_machine()}
job.output("timing").write_text(json.dumps(timing))
