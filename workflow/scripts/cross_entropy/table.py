"""A table of Riedl's report in its own layout, from the checks of the claim of the same name."""

import json
from functools import cache

import pandas as pd

from rare_events.studies._number import number
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs
from rare_events.studies.tables import bold, escape, markdown, save_table
from rare_events.studies.verdicts import load_verdicts
from replication.analysis.markup import lines, unbroken
from replication.analysis.notation import rounded
from replication.analysis.selection import require
from replication.claims.verdicts import MEASURED, NOT_COUNTED
from replication.pages import check_text

job = Job.from_snakemake(snakemake)
name = job.name.removeprefix("cross_entropy_")
UNCONVERGED = "Runs that see no failure" if name == "table2_1" else "Unconverged runs"


@cache
def runs_of(study: str, where: str) -> pd.DataFrame:
    runs = load_runs(job, study) if where == "{}" else runs_of(study, "{}")
    for key, value in json.loads(where).items():
        runs = runs[runs[key] == value]
    return runs


def leading_entries(check, runs: pd.DataFrame) -> dict[str, str]:
    """What stands in a row before its statistics: the setting, and the first single runs."""
    first = runs.iloc[0]
    row = {"N": number(first["samples"])}
    if name == "table4_3":
        return row | {"Method": check.quantity.split()[0]}
    if name.startswith("table5"):
        from rare_events.models._heat_transfer import DEVIATION  # which loads SciPy

        # The floor of heat transfer is printed for the physical inputs.
        floor = first["variance_floor"] * (1 if name == "table5_3" else DEVIATION**2)
        settings = {"ρ": first["quantile"], "δ": first["min_step"], "Variance floor": floor}
        row |= {heading: unbroken(number(value)) for heading, value in settings.items()}
    shown = 0 if name == "table2_3" else 2 if name.startswith("table5") else 4
    estimates = enumerate(runs["estimate"][:shown], start=1)
    return row | {f"Run {index}": unbroken(rounded(value, 3)) for index, value in estimates}


def heading(check) -> str:
    text = check.quantity.partition(" ")[2] if name == "table4_3" else check.quantity
    return text[0].upper() + text[1:]


def cell(check) -> str:
    ours = f"{check_text.MARKS[check.verdict]} {check_text.ours(check)}"
    printed, accepted = check_text.printed(check), check_text.accepted(check)
    remark = check_text.remark(check) if check.verdict != NOT_COUNTED else ""
    if not printed:
        return ours
    ours = bold(ours) if accepted else ours
    return lines(ours, f"printed {printed}", accepted and f"accepted {accepted}", remark)


def grid(checks: pd.DataFrame) -> str:
    """One row for each setting that ran, as in the report, and a column of unconverged runs."""
    rows, unconverged = {}, {}
    for check in checks.itertuples():
        if len(runs := runs_of(check.study, check.selected)):
            leading = leading_entries(check, runs)
            key = tuple(leading.values())
            rows.setdefault(key, leading)[heading(check)] = cell(check)
            unconverged.setdefault(key, {})[check.selected] = runs["converged"]
    for key, row in rows.items():
        converged = pd.concat(unconverged[key].values())
        row[UNCONVERGED] = f"{(~converged).sum():,} of {len(converged):,}"
    table = pd.DataFrame(rows.values(), dtype=object)
    if name == "table4_3":
        levels = sorted(column for column in table if column.startswith("Steps"))
        table = table.sort_values("N", key=lambda sizes: sizes.str.len(), kind="stable")
        table = table[["N", "Method", *levels, UNCONVERGED]]
    return (
        markdown(table.fillna("—"))
        if rows
        else "None of the table's settings runs at this scale.\n"
    )


def related(check) -> dict[str, str]:
    return {
        "Quantity": check.quantity,
        "Printed": check_text.printed(check),
        "Ours": check_text.ours(check),
        "Accepted": check_text.accepted(check),
        "Verdict": lines(check_text.verdict(check.verdict), check_text.remark(check)),
    }


everything = load_verdicts(job)
checks, beside = everything[everything["claim"] == name], everything[everything["shown_in"] == name]
require(job, len(checks), f"the verdicts on a claim named {name} of Riedl's report")
printed = checks["printed"].notna()
sections = [
    grid(checks[printed]),
    f"{check_text.legend(job)} A value without a mark is not judged.\n",
]
if len(beside):
    table = pd.DataFrame(map(related, beside.itertuples()), dtype=object)
    sections.append(f"## The model\n\n{markdown(table)}")
if not printed.all():
    variant = escape(checks.loc[~printed, "remark"].iloc[0])
    sections.append(f"## Not judged: {variant}\n\n{grid(checks[~printed])}")
numbers = pd.concat([checks, beside])
numbers["quantity"] = list(map(check_text.quantity, numbers.itertuples()))
columns = [*MEASURED, "verdict", "remark", "runs", "unconverged"]
save_table(job, numbers[columns], "\n".join(sections))
