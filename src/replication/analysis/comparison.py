"""Article I's studies side by side, with a readable name for each method."""

import pandas as pd

from rare_events.studies.job import Job
from replication.analysis.selection import (
    is_own,
    join_compared,
    load_grid,
    require,
    studies_by_method,
)

SINGLE_LEVEL = "single level"
_TEMPERING = {"sis": "SIS", "mlsis": "MLSIS"}
_SUBSETS = {"subset_simulation": "SuS", "multilevel_subset_simulation": "MLSuS"}
_USUAL_SEED_FRACTION = 0.1


def load_methods(job: Job, *, subsets: bool = True) -> pd.DataFrame:
    """The summaries of the job's studies of Article I's methods, with four more columns.

    `estimator` is the method's name, `levels` says how it uses the hierarchy, `method` is both.
    `function` is the estimator's name in the library.
    """
    names = _TEMPERING | (_SUBSETS if subsets else {})
    studies = studies_by_method(job, {function: function for function in names})
    return join_compared(job, [_load_method(job, studies[f], f, names[f]) for f in studies])


def _load_method(job: Job, study: str, function: str, name: str) -> pd.DataFrame:
    tempering = ["kernel", "seed_fraction", "weight_cov"]
    axes = tempering if function in _TEMPERING else ["conditional_probability"]
    rows = load_grid(job, study, [*axes, "samples"], ["level_dependent_dimension"])
    rows = rows.assign(estimator=name, levels=SINGLE_LEVEL, method=name, function=function)
    if not name.startswith("ML"):
        return rows
    if "level_dependent_dimension" not in rows and is_own(job, study):
        return rows.assign(levels="multilevel")
    grows = rows.get("level_dependent_dimension", pd.Series(True, rows.index))
    dimension = grows.map({False: "fixed dimension", True: "level-dependent dimension"})
    return rows.assign(levels="multilevel, " + dimension, method=f"{name}, " + dimension)


def _at_one_seed_fraction(job: Job, data: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """The rows at the article's c, or else at the least c that all tempering studies have."""
    tempering = data["function"].isin(_TEMPERING)
    require(job, tempering.any(), "a study of sis or mlsis")
    held = {study: set(rows["seed_fraction"]) for study, rows in data[tempering].groupby("study")}
    common = set.intersection(*held.values())
    require(job, common, f"a seed_fraction that its studies share, but they have {held}")
    chosen = _USUAL_SEED_FRACTION if _USUAL_SEED_FRACTION in common else min(common)
    return data[~tempering | (data["seed_fraction"] == chosen)], chosen
