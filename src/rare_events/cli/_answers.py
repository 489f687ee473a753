"""What a result says beyond the probability, as JSON and as tables."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from rare_events.cli._table import MISSING, TextTable, figure, span, with_error
from rare_events.results.result import Result

_FIELDS = (
    "method",
    "probability",
    "cov",
    "interval",
    "converged",
    "message",
    "evaluations",
    "cost",
    "failed_solves",
    "reused_solves",
    "known_solves",
    "reliability_index",
    "generalised_reliability_index",
)
_ANSWER_FIELDS = ("probability", "cov", "reliability_index", "generalised_reliability_index")
_SIDE_BY_SIDE = 3  # components in one table of design points
_INPUTS_KEY = (
    "Importance is each input's share in the failures. The design point is the most likely way to "
    "fail. d ln P / d mean is the relative change of the probability P for each unit that the "
    "input's mean rises, and likewise for its standard deviation; ± is one standard error."
)
_ALPHA_KEY = (
    "Each component's most likely way to fail. α is the unit vector towards it in standard normal "
    "space: positive for an input that acts as a load, and negative for a strength."
)


def shown_fields(result: Result, names: Iterable[str]) -> dict[str, Any]:
    """A run without an answer keeps its last values to itself."""
    withheld = () if result.converged else _ANSWER_FIELDS
    return {name: None if name in withheld else getattr(result, name) for name in names}


def summary_of(result: Result) -> dict[str, Any]:
    summary = shown_fields(result, _FIELDS)
    summary |= {"design_point": None, "component_shares": None}
    if result.converged:
        summary["design_point"] = dict(result.named_design_point) or None
    if (shares := result.component_shares) is not None:
        summary["component_shares"] = dict(
            zip(result.component_names, shares.tolist(), strict=True)
        )
    summary |= _influences(result) | {"components": {}, "design_point_components": []}
    try:
        summary["components"] = {name: vars(each) for name, each in result.components.items()}
        summary["design_point_components"] = result.design_point_components
    except Exception as error:  # likewise computed here
        summary["notes"].append(f"The components' results could not be computed: {error!r}")
    return summary


def _influences(result: Result) -> dict[str, Any]:
    try:
        importance, sensitivities = result.importance, result.sensitivities
    except Exception as error:  # they are computed here, and must not cost the probability
        note = f"The importance and the sensitivities could not be computed: {error!r}"
        return {"importance": {}, "sensitivities": {}, "notes": [note]}
    notes = [answer.reason for answer in (importance, sensitivities) if not answer]
    notes += [f"{name}: {entry.note}" for name, entry in sensitivities.items() if entry.note]
    return {
        "importance": dict(importance),
        "sensitivities": {
            name: {
                "mean": float(entry.mean),
                "mean_standard_error": entry.mean.standard_error,
                "std": float(entry.std),
                "std_standard_error": entry.std.standard_error,
            }
            for name, entry in sensitivities.items()
        },
        "notes": list(dict.fromkeys(notes)),
    }


def tables_of(summary: dict[str, Any]) -> list[TextTable]:
    components = summary["components"]
    names = [name for name in components if components[name]["alpha"]]
    names.sort(key=lambda name: -components[name]["probability"])
    groups = (names[k : k + _SIDE_BY_SIDE] for k in range(0, len(names), _SIDE_BY_SIDE))
    tables = [_inputs(summary), _components(summary["component_shares"] or {}, components)]
    tables += [_design_points({name: components[name] for name in group}) for group in groups]
    return [table for table in tables if table.rows or table.notes]


def _inputs(summary: dict[str, Any]) -> TextTable:
    importance, sensitivities = summary["importance"], summary["sensitivities"]
    columns = {
        "importance": {name: f"{share:.1%}" for name, share in importance.items()},
        "design point": {name: figure(x) for name, x in (summary["design_point"] or {}).items()},
    }
    for moment in ("mean", "std"):
        columns[f"d ln P / d {moment}"] = {
            name: with_error(entry[moment], entry[f"{moment}_standard_error"])
            for name, entry in sensitivities.items()
        }
    columns = {heading: cells for heading, cells in columns.items() if cells}
    names = sorted(next(iter(columns.values()), ()), key=lambda name: -importance.get(name, 0))
    rows = [(name, *(cells[name] for cells in columns.values())) for name in names]
    shares = [importance[name] for name in names] if importance else []
    notes = summary["notes"][:5]
    if owners := summary["design_point_components"]:
        notes.insert(0, f"The design point is that of {' and '.join(owners)}.")
    elif summary["design_point"] and summary["component_shares"]:
        notes.insert(0, "The design point is that of one way to fail, and others may matter too.")
    return TextTable(
        "Which inputs matter", ("input", *columns), rows, notes, shares, key=_INPUTS_KEY
    )


def _components(shares: dict[str, float], components: dict[str, Any]) -> TextTable:
    columns = {"share of the failures": {name: f"{share:.1%}" for name, share in shares.items()}}
    for heading, cell in (
        ("probability", lambda own: figure(own["probability"], 3)),
        ("95% interval", lambda own: span(own["interval"])),
        ("reliability index", lambda own: figure(own["reliability_index"], 4)),
    ):
        columns[heading] = {name: cell(own) for name, own in components.items()}
    columns = {heading: cells for heading, cells in columns.items() if cells}
    chances = {name: own["probability"] or 0 for name, own in components.items()}
    names = sorted(
        shares or chances, key=lambda name: (-shares.get(name, 0), -chances.get(name, 0))
    )
    rows = [(name, *(cells.get(name, MISSING) for cells in columns.values())) for name in names]
    overlap = ["Components fail together, so the shares add up to more than 100%."]
    notes = overlap if sum(shares.values()) > 1.0005 else []
    notes += [f"{name}: {own['message']}." for name, own in components.items() if own["message"]]
    bars = [shares[name] for name in names] if shares else []
    return TextTable("Which components fail", ("component", *columns), rows, notes, bars)


def _design_points(components: dict[str, Any]) -> TextTable:
    alphas = [own["alpha"] for own in components.values()]
    rows = []
    for name in sorted(alphas[0], key=lambda name: -max(abs(alpha[name]) for alpha in alphas)):
        pairs = (
            (figure(own["named_design_point"][name]), f"{own['alpha'][name]:+z.2f}")
            for own in components.values()
        )
        rows.append((name, *chain(*pairs)))
    header = ("design point", *chain(*((name, "α") for name in components)))
    return TextTable("Each component's design point", header, rows, key=_ALPHA_KEY)
