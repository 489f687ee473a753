"""The entry `correlation`."""

from collections.abc import Collection
from typing import Any

import numpy as np

from rare_events._util.spelling import suggestion
from rare_events._util.types import Array
from rare_events.problem_file import _values
from rare_events.problem_file._values import is_number, is_percentage, ratio


def correlation_of(
    rows: Any, names: list[str], constants: Collection[str]
) -> Array | list[list[float]] | None:
    """From the full matrix, or from rows [name, name, value] for the pairs that are not 0."""
    if rows in ([], {}):
        return None
    if isinstance(rows, list) and not any(isinstance(row, list | dict) for row in rows):
        rows = [rows]  # a single pair
    if not isinstance(rows, list) or not all(isinstance(row, list) and row for row in rows):
        raise ValueError("must be a matrix, or a list of entries such as [load, strength, 0.3]")
    if _is_matrix(rows, names):
        return [[ratio("an entry", value) for value in row] for row in rows]
    matrix, seen = np.eye(len(names)), set()
    column = {name: k for k, name in enumerate(names)}
    for row in rows:
        if len(row) != 3:
            raise ValueError(f"{row!r:.80} must be two names and a number with a decimal point")
        for name in (pair := [_values.name(name) for name in row[:2]]):
            if name in constants:
                raise ValueError(f"{name!r} is a constant, so it has no correlation")
            if name not in column:
                raise ValueError(f"{name!r} is not an input; {suggestion(name, names)}")
        i, j = sorted(column[name] for name in pair)
        if i == j or (i, j) in seen:
            raise ValueError(f"{row} repeats a name or a pair")
        seen.add((i, j))
        matrix[i, j] = matrix[j, i] = ratio(" and ".join(pair), row[2])
    return matrix


def _is_matrix(rows: list[list[Any]], names: list[str]) -> bool:
    """Inputs may be named `1` or `inf`, so a number in the first column does not settle it."""
    if not all(is_number(row[0]) or is_percentage(row[0]) for row in rows):
        return False
    could_be_pairs = all(
        len(r) == 3 and r[0] != r[1] and r[0] in names and r[1] in names for r in rows
    )
    has_unit_diagonal = len(rows) == len(names) and all(
        len(row) == len(rows) and _values.as_number(row[k]) == 1 for k, row in enumerate(rows)
    )
    return has_unit_diagonal or not could_be_pairs
