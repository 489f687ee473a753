"""The verdicts on the papers' claims, for a script that shows them."""

import pandas as pd

from rare_events._util.csv_file import read_csv
from rare_events.studies.job import Job


def load_verdicts(job: Job) -> pd.DataFrame:
    """The checks that the job was given, with a first column `source`."""
    tables = {source: read_csv(path) for source, path in job.inputs["verdicts"].items()}
    # The columns of a source without claims have no type, and would spoil the others'.
    tables = {source: table for source, table in tables.items() if len(table)} or tables
    return pd.concat(tables, names=["source"]).reset_index("source").reset_index(drop=True)
