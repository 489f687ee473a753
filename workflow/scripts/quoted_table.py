"""An article's table: each number that its prose quotes, beside ours."""

import pandas as pd

from rare_events.studies.job import Job
from rare_events.studies.tables import markdown, save_table
from rare_events.studies.verdicts import load_verdicts
from replication.analysis.markup import lines
from replication.claims.verdicts import MEASURED
from replication.pages import check_text

job = Job.from_snakemake(snakemake)
quoted = load_verdicts(job).dropna(subset=["printed", "printed_as"], how="all")
rows = [
    {
        "Place": check.place,
        "Quantity": check_text.quantity(check),
        "Printed": check_text.printed(check),
        "Ours": lines(check_text.ours(check), check_text.unconverged(check)),
        "Accepted": check_text.accepted(check),
        "Verdict": lines(check_text.verdict(check.verdict), check_text.remark(check)),
    }
    for check in quoted.itertuples()
]
numbers = quoted.assign(quantity=[row["Quantity"] for row in rows])
body = f"{markdown(pd.DataFrame(rows, dtype=object))}\n{check_text.legend(job)}\n"
save_table(job, numbers[["place", *MEASURED, "verdict", "remark"]], body)
