"""A build's first lines and its last."""

import ast
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from replication.cache.plan import Task
from replication.progress.meter import duration
from replication.record.standing import Standing

_MOST_NAMED = 12
# These change only because something else has.
_CONSEQUENCES = (
    "results/",
    "figures/",
    "departures",
    "is_as_published",
    "record",
    "build",
    "lines",
)


def what_changed(workflow: Any) -> list[str]:
    """Snakemake gives no reason of its own for a job that waits for another."""
    names = set()
    for job in workflow.dag.needrun_jobs():
        change = workflow.persistence.params_changed(job)
        before, now = _merged(change.only_old), _merged(change.only_new)
        names |= {name for name in before | now if before.get(name) != now.get(name)}
    causes = sorted(name for name in names if not name.startswith(_CONSEQUENCES))
    return [f"Changed since the last build: {_listed(causes)}."] if causes else []


def cost_of_edits(standing: Standing, simulations: Iterable[Task], cores: int) -> list[str]:
    """The studies that are about to be simulated although the record has runs of them."""
    seconds: dict[str, float] = defaultdict(float)
    for task in simulations:
        if standing.is_unconfirmed("study", task.name):
            seconds[task.name] += task.seconds or 0
    if not seconds:
        return []
    files = sorted({file for name in seconds for file in standing.edited_files("study", name)})
    cause = f"after the edit of {_listed(files)}" if files else "for today's code"
    return [
        f"The record is not confirmed {cause}, so these studies are recomputed:",
        *(f"  {name}: {duration(cost)}" for name, cost in sorted(seconds.items())),
        f"By the record's times they cost {duration(sum(seconds.values()))} on one core.",
        "If the edit changes no number, stop this build and have the record accepted:",
        f"  snakemake --cores {cores} confirm_record",
    ]


def account_of_runs(
    taken: Mapping[str, int], computed: int, checks: Iterable[Path], standing: Standing, cores: int
) -> list[str]:
    """`taken` counts each study's runs from the record, and `checks` are outputs of `recompute`."""
    line = f"{sum(taken.values()):,} runs were taken from the record"
    lines = [f"{line}, and {computed:,} were computed here." if computed else f"{line}."]
    if outcomes := [json.loads(file.read_bytes()) for file in checks]:
        recomputed, equal = (sum(o[key] for o in outcomes) for key in ("recomputed", "equal"))
        lines.append(
            f"{recomputed:,} of the record's runs, at least one of each study, were recomputed "
            f"here, and {equal:,} are equal."
        )
        if reasons := sorted({reason for o in outcomes for reason in o["inexact_because"]}):
            lines.append(f"The last digits may differ from the record's: {'; '.join(reasons)}.")
        if unchecked := [study for outcome in outcomes for study in outcome["unchecked"]]:
            lines.append(f"Too few runs agree to confirm {_listed(unchecked)}; run `verify`.")
    seconds = sum(runs * (standing.seconds_a_run(name) or 0) for name, runs in taken.items())
    return [
        *lines,
        f"To recompute them all, which took {duration(seconds)} on one core: "
        f"snakemake --cores {cores} --config scale=paper",
    ]


def _merged(recorded: Iterable[str]) -> dict[str, Any]:
    """Snakemake keeps each parameter as text."""
    facts: dict[str, Any] = {}
    for text in recorded:
        with suppress(ValueError, SyntaxError):
            if isinstance(value := ast.literal_eval(text), dict):
                facts |= {str(name): fact for name, fact in value.items()}
    return facts


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
