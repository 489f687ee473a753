"""The cost of the multilevel estimators under full and under selective refinement."""

import math

import pandas as pd

from rare_events.studies._number import number
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs
from rare_events.studies.tables import markdown, save_table
from replication.analysis.notation import with_error
from replication.analysis.selection import load_grid, require, require_studies
from replication.analysis.statistics import STATISTICS, by_setting, resample

STUDY = "selective_refinement"
METHODS = {
    "multilevel_monte_carlo": "Multilevel Monte Carlo",
    "multilevel_cross_entropy": "Multilevel cross-entropy",
}
HEADINGS = {
    "mean": "Mean",
    "empirical_cov": "Coefficient of variation",
    "cost": "Cost in finest-level solves",
    "saving": "Saving",
}

job = Job.from_snakemake(snakemake)
require_studies(job, **{STUDY: "refined_normal_tail"})
grid = load_grid(job, STUDY, ["method", "probability", "selective"])
require(job, not grid["selective"].all(), f"selective = false in {STUDY}, to measure a saving")
rows, full_cost = [], {}
ordered = sorted(by_setting(load_runs(job, STUDY)), key=lambda each: each[0]["selective"])
for setting, runs in ordered:
    method, refinement = setting["method"], "selective" if setting["selective"] else "full"
    replicates = resample(runs, math.nan, job.seed(method=method, refinement=refinement))
    measured = {name: STATISTICS[name](replicates) for name in ("mean", "empirical_cov", "cost")}
    full = full_cost.setdefault((method, setting["probability"]), measured["cost"])
    measured["saving"] = 1 - measured["cost"] / full
    row = {"method": method, "probability": setting["probability"], "refinement": refinement}
    for name, values in measured.items():
        row |= {name: values[0], f"{name}_error": (values[1:] - values[0]).std()}
    rows.append(row | {"unconverged": (~runs["converged"]).sum(), "runs": len(runs)})
rows.sort(key=lambda row: list(full_cost).index((row["method"], row["probability"])))


def readable(row: dict) -> dict[str, str]:
    shown = {"Method": METHODS[row["method"]], "P": number(row["probability"])}
    shown["Refinement"] = row["refinement"]
    for name, heading in HEADINGS.items():
        shown[heading] = with_error(row[name], row[f"{name}_error"], percent=name == "saving")
    shown["Unconverged runs"] = f"{row['unconverged']} of {row['runs']}"
    return shown | ({"Saving": "—"} if row["refinement"] == "full" else {})


table = pd.DataFrame(rows)
save_table(job, table, markdown(pd.DataFrame(map(readable, rows))))
