"""The runs and the summaries of studies, as tables."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from rare_events._util.csv_file import read_csv
from rare_events.studies.job import Job


def read_runs(path: Path, texts: Iterable[str] = ()) -> pd.DataFrame:
    """A record, with every number exactly as it was written. The settings `texts` stay text."""
    runs = read_csv(path, dtype=dict.fromkeys(["level_steps", *texts], str))
    # Some versions of pandas parse the last digit wrongly; Python's own parser never does.
    floats = list(runs.select_dtypes(float))
    runs[floats] = pd.read_csv(path, usecols=floats, dtype=object).astype(float)
    return runs


def load_summary(job: Job, *studies: str) -> pd.DataFrame:
    """The summaries of these studies, one below the other, with a first column `study`."""
    tables = {}
    for study in studies:
        texts = dict.fromkeys(job.texts.get(study, []), str)
        tables[study] = read_csv(job.input("summaries", study), dtype=texts)
    return pd.concat(tables, names=["study"]).reset_index("study").reset_index(drop=True)


def load_runs(job: Job, study: str) -> pd.DataFrame:
    return read_runs(job.input("runs", study), job.texts.get(study, []))
