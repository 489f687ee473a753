"""Beyond the thesis: what a multilevel EnKF, the EnKF and MLSIS cost at equal error."""

import math
from functools import partial

import numpy as np
import pandas as pd

from rare_events.plotting.colours import METHODS
from rare_events.studies._number import number
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs, load_summary
from rare_events.studies.tables import markdown, save_table
from replication.analysis.outlook.equal_error import MODELS, by_method, least_cost
from replication.analysis.outlook.intervals import columns, in_words

job = Job.from_snakemake(snakemake)
rows = []
for model, errors in MODELS.items():
    summaries = by_method(model, partial(load_summary, job))
    best = {method: table.loc[table["rmse"].idxmin()] for method, table in summaries.items()}
    runs = by_method(model, partial(load_runs, job))
    costs = {
        method: least_cost(table, best[method]["reference"], errors, partial(job.seed, of=method))
        for method, table in runs.items()
    }
    for index, error in enumerate(errors):
        for method, cost in costs.items():
            with np.errstate(invalid="ignore"):
                ratio = cost[index] / costs["multilevel_enkf"][index]
                coarse_ratio = cost[index] / costs.get("coarse_enkf", np.nan * cost)[index]
            rows.append(
                {"model": model, "error": error, "method": method}
                | columns("cost", cost[index])
                | columns("cost_ratio", ratio)
                | columns("coarse_cost_ratio", coarse_ratio)
                | {"smallest_error": best[method]["rmse"]}
                | {"cost_at_smallest_error": best[method]["cost"]}
                | {"median": runs[method]["estimate"].median() / best[method]["reference"]}
            )


def times(row: dict, column: str, method: str) -> str:
    return in_words(row, column) if row["method"] != method and 0 < row[column] < math.inf else "—"


def readable(row: dict) -> dict[str, str]:
    smallest, its_cost = number(row["smallest_error"], 2), number(row["cost_at_smallest_error"], 2)
    return {
        "Model": row["model"].replace("_", " "),
        "Relative RMSE": number(row["error"]),
        "Method": METHODS[row["method"]].label,
        "Cost": in_words(row, "cost") if math.isfinite(row["cost"]) else "not reached",
        "Times the multilevel EnKF's": times(row, "cost_ratio", "multilevel_enkf"),
        "Times the coarse ensemble's": times(row, "coarse_cost_ratio", "coarse_enkf"),
        "Smallest RMSE": f"{smallest} at a cost of {its_cost}",
        "Median run over reference": number(row["median"], 2),
    }


save_table(job, pd.DataFrame(rows), markdown(pd.DataFrame(map(readable, rows))))
