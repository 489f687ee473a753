"""A value with its 95% bootstrap interval, as three columns of a table and in words."""

import math
from collections.abc import Mapping

import numpy as np

from rare_events._util.types import Array
from replication.analysis.notation import span, to_error


def columns(name: str, replicates: Array, margin: float = 0.0) -> dict[str, float]:
    """The first entry is the value. A replicate that is NaN could lie anywhere.

    It counts as infinite, so the ends are replicates themselves and not values between two.
    """
    value, others = replicates[0], replicates[1:]
    unknown = np.isnan(others)
    lower = np.quantile(np.where(unknown, -np.inf, others), 0.025, method="lower")
    upper = np.quantile(np.where(unknown, np.inf, others), 0.975, method="higher")
    return {name: value, f"{name}_lower": lower - margin, f"{name}_upper": upper + margin}


def in_words(row: Mapping[str, float], name: str, *, percent: bool = False) -> str:
    """Such as 4.1 [3.2 to 5.0]."""
    value, lower, upper = (row[name + end] for end in ("", "_lower", "_upper"))
    error = (upper - lower) / 2 if math.isfinite(upper) and math.isfinite(lower) else value / 10
    ends = span(lower, upper, error, percent=percent)
    return f"{to_error(value, error, percent=percent)} [{ends}]"
