"""`rare-events curve`."""

import argparse

from rare_events._adaptive.curve import Curve, curve
from rare_events.cli._answers import shown_fields
from rare_events.cli._method import run_method
from rare_events.cli._report import Answer
from rare_events.cli._table import TextTable, figure, printable, span

_KEYS = ("probability", "cov", "interval", "reliability_index", "converged", "message", "cost")


def run(options: argparse.Namespace) -> int:
    given = {key: vars(options)[key] for key in ("name", "values", "budget", "known")}
    return run_method(options, curve, {k: v for k, v in given.items() if v is not None}, _answer)


def _answer(found: Curve) -> Answer:
    summary = {"method": "curve", "name": found.name, "values": found.values, "cost": found.cost}
    summary |= {"converged": found.converged, "message": found.message}
    summary["results"] = results = [shown_fields(result, _KEYS) for result in found.results]
    rows = [
        (
            figure(value),
            figure(own["probability"], 4) if own["converged"] else "no answer",
            span(own["interval"]),
            figure(own["reliability_index"], 4),
        )
        for value, own in zip(found.values, results, strict=True)
    ]
    header = (found.name, "probability", "95% interval", "reliability index")
    table, doubts = (
        TextTable("The curve", header, rows, is_whole=True),
        [found.message] if found.message else [],
    )
    text = "\n  ".join(
        map(printable, [f"curve over {found.name}", f"cost {found.cost:,.0f}", *doubts])
    )
    headline = {"Failure probability against": found.name, "Cost in solves": f"{found.cost:,.0f}"}
    return Answer("Curve", text, summary, [table], headline, doubts)
