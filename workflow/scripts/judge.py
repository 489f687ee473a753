"""Measure one source's claims and give each of their checks a verdict."""

import pandas as pd

from rare_events._util.csv_file import write_csv
from rare_events.studies.job import Job
from replication.claims.definitions import checks_of
from replication.claims.measures import Measurer
from replication.claims.verdicts import COLUMNS, judge, without_verdict

job = Job.from_command_line()
measure = Measurer(job, job.settings["paper_runs"])
claims = job.settings["claims"]
rows = [judge(name, check, measure) for name in claims for check in checks_of(claims[name])]
if job.is_trial:
    rows = list(map(without_verdict, rows))
write_csv(job, pd.DataFrame(rows, columns=COLUMNS))
