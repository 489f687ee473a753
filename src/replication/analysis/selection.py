"""The rows that a figure draws. A script says what it can show, and other studies are refused."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pandas as pd

from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary

_OTHERWISE = "The script cost_error draws any studies that share a reference"


def require(job: Job, condition: Any, need: str) -> None:
    if not condition:
        raise ValueError(f"{job.name} needs {need}.")


def estimator_of(job: Job, study: str) -> str:
    return job.settings["estimators"][study][0]


def is_own(job: Job, study: str) -> bool:
    return job.settings["estimators"][study][1]


def studies_by_method(job: Job, methods: Mapping[str, str]) -> dict[str, str]:
    """The job's one study of each method. `methods` maps each known estimator to its method."""
    need = f"at most one study of each of the estimators {', '.join(methods)}"
    found: dict[str, str] = {}
    for study in job.inputs.get("summaries", {}):
        estimator = estimator_of(job, study)
        require(job, estimator in methods, f"{need}, but {study} runs {estimator}. {_OTHERWISE}")
        first = found.setdefault(methods[estimator], study)
        require(job, first == study, f"{need}, but has both {first} and {study}. {_OTHERWISE}")
    require(job, found, "a study")
    return found


def require_studies(job: Job, **estimators: str) -> None:
    """The job must have exactly these studies, and each must run the estimator named for it."""
    given = job.inputs.get("summaries", {})
    names = f"{', '.join(estimators)}, but has {', '.join(given) or 'none'}"
    require(job, set(given) == set(estimators), f"exactly the studies {names}. {_OTHERWISE}")
    for study, needed in estimators.items():
        used = estimator_of(job, study)
        require(job, used == needed, f"the estimator {needed} in {study}, not {used}")


def load_grid(
    job: Job, study: str, axes: Sequence[str], optional: Collection[str] = (), **fixed: Any
) -> pd.DataFrame:
    """The summary's rows with the `fixed` values, which `axes` and `optional` must tell apart."""
    rows = load_summary(job, study)
    for key in (*axes, *fixed):
        require(job, key in rows and rows[key].notna().all(), f"the setting {key} in {study}")
    for key, value in fixed.items():
        held = ", ".join(map(str, rows[key].unique()))
        rows = rows[rows[key] == value]
        require(job, len(rows), f"{key} = {value} in {study}, which has {held}")
    shown = ["study", *axes, *(key for key in optional if key in rows)]
    hidden = ", ".join(key for key in varying_settings(rows) if key not in shown)
    need = f"one value of {hidden} in {study}, since it cannot show several. {_OTHERWISE}"
    require(job, not rows.duplicated(shown).any(), need)
    return rows.reset_index(drop=True)


def varying_settings(summary: pd.DataFrame) -> list[str]:
    """The settings that differ between the rows of one study's summary."""
    settings = summary.columns[: summary.columns.get_loc("runs")]
    return [key for key in settings if summary[key].nunique(dropna=False) > 1]


def join_compared(job: Job, summaries: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The summaries one below the other, if their errors refer to the same probability."""
    data = pd.concat(summaries, ignore_index=True)
    references = data.groupby("study", sort=False)["reference"].first()
    listed = ", ".join(f"{study} has {value:g}" for study, value in references.items())
    need = f"one and the same reference in its studies, but {listed.replace('has nan', 'has none')}"
    require(job, references.notna().all() and references.nunique() == 1, need)
    return data
