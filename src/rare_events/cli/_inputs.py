"""Each input's mean, spread and far quantiles."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from rare_events.cli._table import TextTable, figure
from rare_events.inputs import Marginal
from rare_events.problem_file._description import Description

TAIL = 1e-6
_COLUMNS = ("mean", "std", "low", "median", "high")


def facts_of(description: Description) -> dict[str, dict[str, Any]]:
    facts: dict[str, dict[str, Any]] = {}
    known: dict[int, dict[str, Any]] = {}  # inputs may share one distribution
    for name, entry in description.inputs.items():
        if entry.is_random:
            if id(entry) not in known:
                marginal = Marginal(name, entry.value)
                quantiles = marginal(ndtri(TAIL) * np.array([1.0, 0.0, -1.0]))
                values = map(float, (marginal.mean, marginal.std, *quantiles))
                known[id(entry)] = dict(zip(_COLUMNS, values, strict=True))
            facts[name] = {"distribution": entry.kind} | known[id(entry)]
    return facts


def constants_of(description: Description) -> dict[str, float]:
    """Those of the finest level."""
    constants = {name: e.value for name, e in description.inputs.items() if not e.is_random}
    return constants | description.levels[-1].constants


def table_of(facts: dict[str, dict[str, Any]], constants: dict[str, float]) -> TextTable:
    rows = [
        (name, entry["distribution"], *(figure(entry[key]) for key in _COLUMNS))
        for name, entry in facts.items()
    ]
    notes = ["An input lies below low, or above high, each with a chance of one in a million."]
    if constants:
        listed = ", ".join(f"{name} = {value}" for name, value in constants.items())
        notes.append(f"Constants: {listed}")
    return TextTable("The inputs", ("input", "distribution", *_COLUMNS), rows, notes)
