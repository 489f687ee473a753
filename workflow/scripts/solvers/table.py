"""The difference in G between our solvers and scikit-fem: a table for each model."""

import pandas as pd

from rare_events.studies._number import number
from rare_events.studies.job import Job
from rare_events.studies.tables import markdown, save_table
from replication.analysis.markup import unbroken

HEADINGS = {
    "median_difference": "Median difference in G",
    "largest_difference": "Largest difference in G",
    "largest_shift": "Largest shift",
    "coarser_difference": "Change on the coarser level",
}


def readable(row: dict) -> dict:
    mesh = {"h": f"1/{1 / row['h']:.0f}", "Inputs": row["dimension"], "Samples": row["samples"]}
    return mesh | {text: unbroken(number(row[key], 2)) or "—" for key, text in HEADINGS.items()}


job = Job.from_snakemake(snakemake)
table = pd.DataFrame(job.samples("solver_differences"))
sections = [
    f"## {model}\n\n{markdown(pd.DataFrame(map(readable, rows.to_dict('records'))))}"
    for model, rows in table.groupby("model", sort=False)
]
save_table(job, table, "\n".join(sections))
