"""Read the user's correlation matrix: by its labels if it has any, else by position."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rare_events._util.types import Array


def read_correlation(
    correlation: Any, names: Sequence[str], declared: Sequence[str] | None, named: bool
) -> Array:
    """The checked matrix in the order of `names`.

    `declared` also lists the constants, which may have rows. `named` is false if the names are
    only placeholders, which no label needs to match.
    """
    names, declared = list(names), list(declared or names)
    entries, rows, columns = _entries_and_labels(correlation)
    try:
        matrix: Array = np.ma.array(entries, dtype=float).filled(np.nan)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if rows is not None and columns is not None and not named:
        rows, columns = _placeholder_labels(rows, columns, names)
    if rows is not None and columns is not None:
        for labels in (rows, columns):
            _check_labels(labels, names, declared)
    else:
        rows = columns = declared if matrix.shape == (len(declared),) * 2 else names
    if matrix.shape != (len(rows), len(columns)):
        raise ValueError(f"correlation must be a {len(names)} × {len(names)} matrix of numbers")

    random = set(names)
    for i, j in np.argwhere(np.abs(matrix) > 0) if len(declared) > len(names) else ():
        if rows[i] != columns[j] and (constants := {rows[i], columns[j]} - random):
            raise ValueError(
                f"correlation of {rows[i]} and {columns[j]} must be 0, "
                f"since {min(constants)} is a constant"
            )
    return _checked(matrix[np.ix_(_positions(names, rows), _positions(names, columns))], names)


def _entries_and_labels(correlation: Any) -> tuple[Any, list[str] | None, list[str] | None]:
    """A table's entries, row labels and column labels. One set of labels serves both axes."""
    if isinstance(correlation, Mapping) and all(
        isinstance(row, Mapping) for row in correlation.values()
    ):
        keys = list(dict.fromkeys(key for row in correlation.values() for key in row))
        entries = [[row.get(key, np.nan) for key in keys] for row in correlation.values()]
        return entries, list(map(str, correlation)), list(map(str, keys))
    if hasattr(correlation, "dims") and hasattr(correlation, "to_pandas"):  # xarray
        correlation = correlation.to_pandas()
    if not hasattr(correlation, "columns"):
        return correlation, None, None
    rows, columns = (_labels(getattr(correlation, axis, ())) for axis in ("index", "columns"))
    return np.asarray(correlation), rows or columns, columns or rows


def _labels(axis: Any) -> list[str] | None:
    """None for the 0, 1, 2, ... with which pandas numbers an axis that has no labels."""
    labels = list(axis)
    return None if labels == list(range(len(labels))) else [str(label) for label in labels]


def _placeholder_labels(
    rows: list[str], columns: list[str], names: list[str]
) -> tuple[list[str], list[str]] | tuple[None, None]:
    """Without the user's names, foreign labels say only which row belongs to which column."""
    if not set(names).isdisjoint([*rows, *columns]):
        return rows, columns
    if sorted(rows) != sorted(columns) or not len(set(columns)) == len(columns) == len(names):
        return None, None
    numbers = [str(k) for k in range(len(names))]
    name_of = dict(zip(numbers if set(columns) == set(numbers) else columns, names, strict=True))
    return [name_of[label] for label in rows], [name_of[label] for label in columns]


def _check_labels(labels: list[str], names: list[str], declared: list[str]) -> None:
    counts, known = Counter(labels), set(declared)
    for label, count in counts.items():
        if label not in known:
            listed = ", ".join(declared if len(declared) <= 20 else [*declared[:20], "…"])
            raise ValueError(f"correlation: the label {label!r} is none of the inputs ({listed})")
        if count > 1:
            raise ValueError(f"correlation: the label {label!r} appears {count} times")
    for name in names:
        if name not in counts:
            raise ValueError(f"correlation needs a row and a column for {name}")


def _positions(names: list[str], labels: list[str]) -> list[int]:
    position = {label: k for k, label in enumerate(labels)}
    return [position[name] for name in names]


def _checked(matrix: Array, names: list[str]) -> Array:
    faults = {
        "must lie between -1 and 1": ~(np.abs(matrix) <= 1 + 1e-12),
        "must be 1": np.eye(len(names), dtype=bool) & ~np.isclose(matrix, 1, rtol=0, atol=1e-9),
        "must equal its mirror entry": ~np.isclose(matrix, matrix.T, rtol=0, atol=1e-9),
    }
    for rule, broken in faults.items():
        for i, j in np.argwhere(broken):
            raise ValueError(f"correlation of {names[i]} and {names[j]} {rule}, not {matrix[i, j]}")
    return matrix
