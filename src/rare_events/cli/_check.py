"""`rare-events check`."""

import argparse
import time
from typing import Any

import numpy as np

from rare_events._util import checks
from rare_events.cli._console import Exit, as_json, say, show, stdout_to_stderr, warnings_said
from rare_events.cli._inputs import constants_of, facts_of, table_of
from rare_events.cli._table import TextTable, duration, figure
from rare_events.problem import Hierarchy, Problem, as_hierarchy
from rare_events.problem_file._description import describe

_BUDGETS = (200, 2000, 20_000)
_MOST_ROWS = 100
_QUICK_SECONDS = 10


def run(options: argparse.Namespace) -> int:
    budgets = _BUDGETS if options.budget is None else [checks.positive("--budget", options.budget)]
    workers = 1 if options.workers is None else checks.count("--workers", options.workers)
    with warnings_said() as doubts:
        with stdout_to_stderr():
            description = describe(options.problem)
            # A replay would take no time, and a failed solve is what the user needs to see.
            levels = as_hierarchy(description.problem(journal=None, on_nan="raise"))
            description.problem()  # the replaced settings must be valid too
            facts, constants = facts_of(description), constants_of(description)
        if not options.json:  # now, since the solve may take hours or fail
            show(table_of(facts, constants).as_text(_MOST_ROWS) + "\n")
        with stdout_to_stderr():
            solves = _solves_at_medians(levels)
    for doubt in _doubts(solves):
        say(f"warning: {doubt}")
        doubts.append(doubt)
    runs = [{"budget": n, "seconds": n * solves[-1]["seconds"] / workers} for n in budgets]
    if options.json:
        findings = {"inputs": facts, "constants": constants, "levels": solves, "runs": runs}
        text = as_json(findings | {"warnings": doubts})
    else:
        parts = (
            _solves_as_text(solves),
            _margins_as_text(solves),
            _runs_as_text(runs, workers, levels),
        )
        text = "\n\n".join(filter(None, parts))
    return 0 if show(text) else Exit.NOT_WRITTEN


def _solves_at_medians(levels: Hierarchy) -> list[dict[str, Any]]:
    solves = [_timed_solve(level) for level in levels]
    # The first solve pays for loading the solver, which would distort the ratios of the costs.
    if len(solves) > 1 and solves[0]["seconds"] < _QUICK_SECONDS:
        solves[0] = _timed_solve(levels[0])
    return [solve | {"cost": cost} for solve, cost in zip(solves, levels.costs, strict=True)]


def _timed_solve(level: Problem) -> dict[str, Any]:
    origin = np.zeros((1, level.dimension))
    level.to_physical(origin)  # its first call may set up tables, which are no part of a solve
    start = time.perf_counter()
    solved = level._solve(origin, None)
    solve: dict[str, Any] = {"g": float(solved.values[0]), "seconds": time.perf_counter() - start}
    if level.system is not None:
        solve["components"] = dict(
            zip(level._output_names, solved.components[0].tolist(), strict=True)
        )
    return solve


def _doubts(solves: list[dict[str, Any]]) -> list[str]:
    if solves[-1]["g"] <= 0:
        return [
            "the model fails at the medians; failure is G <= 0, so check G's sign and the units"
        ]
    return []


def _solves_as_text(solves: list[dict[str, Any]]) -> str:
    finest = solves[-1]
    if len(solves) == 1:
        value, took = figure(finest["g"]), duration(finest["seconds"])
        return f"  G at the medians is {value}; the solve took {took}."
    rows = [
        (
            str(index),
            figure(solve["g"]),
            duration(solve["seconds"]),
            figure(solve["seconds"] / finest["seconds"], 2),
            figure(solve["cost"], 2),
        )
        for index, solve in enumerate(solves)
    ]
    header = ("level", "G at the medians", "time", "measured cost", "stated cost")
    return TextTable("One solve on each level", header, rows).as_text()


def _margins_as_text(solves: list[dict[str, Any]]) -> str:
    margins = [solve.get("components", {}) for solve in solves]
    rows = [(name, *(figure(own.get(name)) for own in margins)) for name in margins[-1]]
    levels = (
        [f"on level {k}" for k in range(len(solves))]
        if len(solves) > 1
        else ["margin at the medians"]
    )
    return TextTable("Each component's margin", ("component", *levels), rows).as_text(_MOST_ROWS)


def _runs_as_text(runs: list[dict[str, Any]], workers: int, levels: Hierarchy) -> str:
    rows = [(f"{run['budget']:,g}", duration(run["seconds"])) for run in runs]
    heading = "time in solves" + (f" on {workers} workers" if workers > 1 else "")
    notes = [
        "A run ends earlier if it reaches --target-cov. Without --budget it goes on until then."
    ]
    if levels[-1].vectorized:
        notes.append("G takes whole batches, so a run may be much quicker than this one solve.")
    return TextTable("What a run will cost", ("--budget", heading), rows, notes).as_text()
