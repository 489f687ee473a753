"""The cost of the multilevel estimators under full and under selective refinement."""

import math

import pandas as pd

from rare_events.studies.job import Job
from rare_events.studies.notation import number, with_error
from rare_events.studies.summary import STATISTICS, by_setting, load_runs, resample
from rare_events.studies.tables import markdown, save_table

METHODS = {
    "multilevel_monte_carlo": "Multilevel Monte Carlo",
    "multilevel_cross_entropy": "Multilevel cross-entropy",
}
HEADINGS = {
    "mean": "Mean",
    "cov": "Coefficient of variation",
    "cost": "Cost in finest-level solves",
    "saving": "Saving",
}

job = Job.from_snakemake(snakemake)
rows, full_cost = [], {}
for setting, runs in by_setting(load_runs(job, "selective_refinement")):
    method, refinement = setting["method"], "selective" if setting["selective"] else "full"
    replicates = resample(runs, math.nan, job.seed(method=method, refinement=refinement))
    measured = {name: STATISTICS[name](replicates) for name in ("mean", "cov", "cost")}
    measured["saving"] = 1 - measured["cost"] / full_cost.setdefault(method, measured["cost"])
    row = {"method": method, "probability": setting["probability"], "refinement": refinement}
    for name, values in measured.items():
        row |= {name: values[0], f"{name}_error": (values[1:] - values[0]).std()}
    rows.append(row | {"unconverged": (~runs["converged"]).sum(), "runs": len(runs)})


def readable(row: dict) -> dict[str, str]:
    shown = {"Method": METHODS[row["method"]], "P": number(row["probability"])}
    shown["Refinement"] = row["refinement"]
    for name, heading in HEADINGS.items():
        shown[heading] = with_error(row[name], row[f"{name}_error"], percent=name == "saving")
    shown["Unconverged runs"] = f"{row['unconverged']} of {row['runs']}"
    return shown | ({"Saving": "—"} if row["refinement"] == "full" else {})


save_table(job, pd.DataFrame(rows), markdown(pd.DataFrame(map(readable, rows))))
