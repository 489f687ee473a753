"""Solves in batches, and as the table of named columns that users see."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from rare_events._adaptive.known.spreadsheet import folded
from rare_events._util.types import Array
from rare_events.problem import Hierarchy


@dataclass(frozen=True)
class Batch:
    """Solves on one level: standard normal `points`, and G (N, 1) or its components (N, m).

    `constants` holds a column for each of the `shared_constants`.
    """

    level: int
    points: Array
    constants: Mapping[str, Array]
    values: Array

    def __len__(self) -> int:
        return len(self.points)

    def rows(self, index: Array) -> Self:
        constants = {name: column[index] for name, column in self.constants.items()}
        return type(self)(self.level, self.points[index], constants, self.values[index])


def shared_constants(levels: Hierarchy) -> dict[str, float]:
    """Those that may vary from solve to solve. The others, such as a mesh size, make the levels."""
    return {
        name: value
        for name, value in levels[-1].constants.items()
        if all(level.constants.get(name, value) == value for level in levels)
    }


def input_names(levels: Hierarchy) -> list[str]:
    names = (name for level in reversed(levels) for name in (*level._layout.declared, *level.names))
    return list(dict.fromkeys(names))


def headings(inputs: Iterable[str], outputs: Iterable[str]) -> list[str]:
    """Of the level and the outputs. An input may be called G or level, and then keeps its name."""
    taken, chosen = set(map(folded, inputs)), list[str]()
    for name in ("level", *outputs):
        while folded(name) in taken or name in chosen:
            name += "_"
        chosen.append(name)
    return chosen


def as_columns(levels: Hierarchy, batches: Sequence[Batch]) -> dict[str, Array]:
    """One row for each solve, in their order. An input that a level lacks is NaN."""
    inputs, count = input_names(levels), sum(map(len, batches))
    level_heading, *outputs = headings(inputs, levels[-1]._output_names)
    columns = {name: np.full(count, np.nan) for name in (*inputs, level_heading, *outputs)}
    of_row = np.array([batch.level for batch in batches for _ in batch.points], dtype=int)
    columns[level_heading] = of_row
    for index, level in enumerate(levels):
        if own := [batch for batch in batches if batch.level == index]:
            x = level.to_physical(np.vstack([batch.points[:, : level.dimension] for batch in own]))
            # Until one solve has succeeded, a system's failed solves have a single column.
            names = headings(inputs, level._output_names)[1:]
            values = np.vstack([np.broadcast_to(b.values, (len(b), len(names))) for b in own])
            cells: dict[str, Any] = dict(
                zip((*level.names, *names), (*x.T, *values.T), strict=True)
            )
            cells |= level.constants
            cells |= {n: np.concatenate([b.constants[n] for b in own]) for n in own[0].constants}
            for name, column in cells.items():
                columns.setdefault(name, np.full(count, np.nan))[of_row == index] = column
    return columns


def distinct(batches: Iterable[Batch]) -> list[Batch]:
    """Without repeated solves, such as those of a result that is given with its journal."""
    seen, kept = set[tuple[int, bytes]](), []
    for batch in batches:
        rows = np.column_stack([batch.points.round(7) + 0.0, *batch.constants.values()])
        is_new = np.zeros(len(batch), dtype=bool)
        for row, key in enumerate((batch.level, row.tobytes()) for row in rows):
            is_new[row] = key not in seen
            seen.add(key)
        kept.append(batch.rows(is_new))
    return [batch for batch in kept if len(batch)]
