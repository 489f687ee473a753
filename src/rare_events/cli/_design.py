"""`rare-events design`."""

import argparse

from rare_events._adaptive.design import Design, design
from rare_events.cli._answers import summary_of, tables_of
from rare_events.cli._method import run_method
from rare_events.cli._report import Answer
from rare_events.cli._table import figure, printable, span

_KEYS = ("name", "value", "interval", "target", "cost", "converged", "message")


def run(options: argparse.Namespace) -> int:
    if (options.reliability_index is None) == (options.probability is None):
        raise ValueError("give the target as either --reliability-index or --probability")
    keys = ("name", "reliability_index", "probability", "budget", "known")
    settings = {key: value for key in keys if (value := vars(options)[key]) is not None}
    return run_method(options, design, settings | {"bounds": (options.low, options.high)}, _answer)


def _answer(found: Design) -> Answer:
    result, at_value = found.result, summary_of(found.result)
    summary = {"method": "design"} | {key: getattr(found, key) for key in _KEYS}
    summary |= {"result_at": found.values[-1], "result": at_value}
    there = "no answer"
    if result.converged:
        there = f"{figure(result.probability, 4)}, 95% interval {span(result.interval)}"
    lines = [*repr(found).split("\n"), f"  probability at {found.values[-1]:.5g}: {there}"]
    headline = {
        found.name: "none found" if found.value is None else figure(found.value, 5),
        "95% interval": span(found.interval, 5),
        "Target probability": figure(found.target, 4),
        f"Probability at {found.values[-1]:.5g}": there,
        "Cost in solves": f"{found.cost:,.0f}",
    }
    text, doubts = "\n".join(map(printable, lines)), [found.message] if found.message else []
    return Answer("Design", text, summary, tables_of(at_value), headline, doubts)
