"""The measured core time of the studies in the published record."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from rare_events.studies.tables import markdown
from replication.record.published import read_manifest
from replication.runs.study import Study


def run_times(folder: Path, sources: Mapping[str, str]) -> pd.DataFrame:
    """One row for each study that the record holds; `sources` maps a study to its source."""
    rows = []
    for name, source in sources.items():
        if (folder / f"{name}.json").exists():
            manifest = read_manifest(folder, name)
            study = Study(**manifest["study"])
            processors = "; ".join(sorted({machine["cpu"] for machine in manifest["machines"]}))
            minutes = round(manifest["core_seconds"] / 60, 1)
            rows.append([source, name, len(study.grid()) * study.runs, minutes, processors])
    return pd.DataFrame(rows, columns=["source", "study", "runs", "core minutes", "processor"])


def run_times_page(times: pd.DataFrame) -> str:
    totals = times.groupby("source", sort=False)[["runs", "core minutes"]].sum().reset_index()
    introduction = (
        f"The studies took {times['core minutes'].sum() / 60:.2f} core-hours. A study is one "
        "estimator on one model over a grid of settings, named as in `config/`. Its time is the "
        "processor time of all its runs when the committed record was computed."
    )
    tables = "\n".join(markdown(_readable(table)) for table in (totals, times))
    return f"# Run times at the paper scale\n\n{introduction}\n\n{tables}"


def _readable(times: pd.DataFrame) -> pd.DataFrame:
    minutes = [f"{value:.1f}" if value else "below 0.1" for value in times["core minutes"]]
    return times.assign(**{"core minutes": minutes}).rename(columns=str.capitalize)
