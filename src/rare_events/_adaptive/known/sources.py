"""Whatever `known=` is given, as solves of this problem."""

import math
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from rare_events._adaptive.known.spreadsheet import Spreadsheet, folded, without_unit
from rare_events._adaptive.known.standardise import to_standard
from rare_events._adaptive.known.table import Batch, headings, input_names, shared_constants
from rare_events._util.spelling import nearest_name
from rare_events._util.types import Array
from rare_events.evaluation.components import numbered
from rare_events.evaluation.errors import listed
from rare_events.journal.file import JournalFile, _is_journal
from rare_events.problem import Hierarchy
from rare_events.problem.problem import _VALUE_OF_FAILED_SOLVE

_SAME_CONSTANT = 1e-9  # relative; a spreadsheet drops the last digits


class TableOfSolves(Protocol):
    names: list[str]

    def __len__(self) -> int: ...
    def place(self, row: int) -> str: ...
    def numbers(self, column: int) -> Array: ...


class _Columns:
    """A mapping of columns, a data frame or a structured array. One number fills its column."""

    def __init__(self, table: Any) -> None:
        keys = getattr(getattr(table, "dtype", None), "names", None) or getattr(
            table, "columns", table
        )
        self.names, self._cells = list(map(str, keys)), [np.asarray(table[key]) for key in keys]
        self._length = max((len(cells) for cells in self._cells if cells.ndim), default=1)

    def __len__(self) -> int:
        return self._length

    def place(self, row: int) -> str:
        return f"row {row}"

    def numbers(self, column: int) -> Array:
        name, cells = self.names[column], self._cells[column]
        if cells.shape not in ((), (len(self),)):
            raise ValueError(f"its column {name} has the shape {cells.shape}, not ({len(self)},)")
        try:
            return np.broadcast_to(cells.astype(float), len(self))
        except (TypeError, ValueError) as error:
            raise ValueError(f"its column {name} must hold numbers: {error}") from None


class Source:
    """One table of known solves. `batches` lack their values until `with_values` reads them.

    That is because only a solve shows what a system's components are called.
    """

    def __init__(self, label: str, table: TableOfSolves, levels: Hierarchy) -> None:
        self.label, self.size, self._table, self._levels = label, len(table), table, levels
        self._inputs, self._rows = input_names(levels), dict[int, Array]()
        with _blamed_on(label):
            if not table.names or not self.size:
                raise ValueError("it holds no solves")
            self._columns = self._matched(self._inputs, ())
            numbers = {name: table.numbers(column) for name, column in self._columns.items()}
            of_row = self._level_of_each_row()
            self.batches = [
                self._batch(k, of_row == k, numbers)
                for k in np.unique(of_row[of_row >= 0]).tolist()
            ]
        if levels[-1].system is None:
            self.batches = [self.with_values(batch) for batch in self.batches]

    def with_values(self, batch: Batch) -> Batch:
        """A missing value counts as `on_nan` says, and otherwise stays NaN."""
        problem = self._levels[batch.level]
        names = headings(self._inputs, problem._output_names)[1:]
        width = len(names)
        with _blamed_on(self.label):
            found = self._matched(names, self._columns.values())
            if problem.system is not None and not found:
                found = self._matched(list(numbered(width)), self._columns.values())
            elif problem.system is None and not found:  # G_, beside an input g
                found = self._matched(["G"], self._columns.values())
            if len(found) < width:
                raise self._lacks([name for name in names if name not in found])
            values = np.column_stack([self._table.numbers(k) for k in found.values()])
            if np.isnan(values).all() and problem.on_nan == "raise":
                raise ValueError(f"it has no value for {listed(names)}")
        values = values[self._rows[batch.level]]
        values[np.isnan(values)] = _VALUE_OF_FAILED_SOLVE[problem.on_nan]
        return Batch(batch.level, batch.points, batch.constants, values)

    def _matched(self, names: list[str], taken: Collection[int]) -> dict[str, int]:
        """The column of each name that has one. Letter case and units count only if they must."""
        free = {k: name for k, name in enumerate(self._table.names) if k not in taken}
        others, found = {*names, *self._inputs}, dict[str, int]()
        if "g_" not in map(folded, self._table.names) and self._levels[-1].system is None:
            others.add("G")  # the margin, even if an input is called g
        bare = {k: own if own in others else without_unit(own) for k, own in free.items()}
        for name in names:
            columns = [k for k, own in bare.items() if own == name] or [
                k for k, own in bare.items() if folded(own) == folded(name) and own not in others
            ]
            if len(columns) > 1 or set(columns) & set(found.values()):
                raise ValueError(f"it is not clear which of its columns is {name}")
            if columns:
                found[name] = columns[0]
        return found

    def _lacks(self, names: list[str]) -> ValueError:
        unused = [n for k, n in enumerate(self._table.names) if k not in self._columns.values()]
        guess = nearest_name(names[0], unused)
        advice = (
            f"did you mean {guess}?"
            if guess
            else f"its columns are {listed(self._table.names):.300}"
        )
        return ValueError(f"it has no column for {listed(names)}; {advice}")

    def _level_of_each_row(self) -> Array:
        """Without a column, the finest. A lone problem takes the table's finest; −1 is unused."""
        finest = len(self._levels) - 1
        found = self._matched(headings(self._inputs, ()), self._columns.values())
        if not found:
            return np.full(self.size, finest)
        levels = self._table.numbers(*found.values())
        most = finest or math.inf
        for row in np.flatnonzero(~((levels >= 0) & (levels <= most) & (levels == levels.round()))):
            allowed = f"the problem's levels are 0 to {finest}" if finest else "levels count from 0"
            raise ValueError(
                f"{self._table.place(int(row))} has the level {levels[row]:g}, but {allowed}"
            )
        return levels.astype(int) if finest else np.where(levels == levels.max(), 0, -1)

    def _batch(self, index: int, is_own: Array, numbers: Mapping[str, Array]) -> Batch:
        problem, rows = self._levels[index], np.flatnonzero(is_own)
        if missing := [name for name in problem.names if name not in numbers]:
            raise self._lacks(missing)
        for name in (name for name in (*problem.names, *problem.constants) if name in numbers):
            for row in rows[~np.isfinite(numbers[name][rows])]:
                raise ValueError(f"{self._table.place(row)} has no finite value for {name}")
        points = np.zeros((len(rows), self._levels.dimension))
        x = np.column_stack([numbers[name][rows] for name in problem.names])
        points[:, : problem.dimension] = to_standard(problem, x)
        is_usable, shared, constants = ~np.isnan(points[:, 0]), shared_constants(self._levels), {}
        for name, own in (shared | dict(problem.constants)).items():
            column = numbers[name][rows] if name in numbers else np.full(len(rows), own)
            differs = abs(column - own) > _SAME_CONSTANT * abs(own)
            if name in shared:
                constants[name] = np.where(differs, column, own)
            else:
                is_usable &= ~differs
        self._rows[index] = rows[is_usable]
        return Batch(index, points, constants, np.empty((len(rows), 0))).rows(is_usable)


def listed_sources(known: Any) -> list[Any]:
    return [] if known is None else list(known) if isinstance(known, list | tuple) else [known]


def is_own_journal(given: Any, levels: Hierarchy) -> bool:
    paths = {level._journal.path for level in levels if level._journal is not None}
    return isinstance(given, str | os.PathLike) and Path(given).expanduser().resolve() in paths


def read_source(given: Any, levels: Hierarchy, question: str = "") -> Source | None:
    """A journal counts up to the first entry of this `question`, so that the call can be repeated.

    None for the problem's own journal, if that leaves nothing.
    """
    if isinstance(given, str | os.PathLike):
        path, is_own = Path(given).expanduser(), is_own_journal(given, levels)
        with _blamed_on(label := os.fspath(given)):
            if is_own and not (path.exists() and path.stat().st_size):
                return None
            if path.exists() and not path.is_file():
                raise ValueError("it is not a plain file")
            if not _is_journal(path):
                table: TableOfSolves = Spreadsheet(path, input_names(levels))
            elif columns := _of_journal(path, levels, question):
                table = _Columns(columns)
            elif is_own:
                return None
            else:
                raise ValueError("it holds no solves")
        return Source(label, table, levels)
    if hasattr(given, "_record"):
        if not (columns := given._record.solves_and_known):
            raise ValueError(f"known: {columns.reason}")
        # A result's highest level is its problem's finest, however many that problem had.
        (heading,) = headings(input_names(levels), ())
        if heading in columns:
            lacking = max(len(levels) - 1 - columns[heading].max(initial=0), 0)
            columns = {**columns, heading: columns[heading] + lacking}
        return Source("the earlier result", _Columns(columns), levels)
    is_structured = isinstance(given, np.ndarray) and given.dtype.names
    if not (isinstance(given, Mapping) or hasattr(given, "columns") or is_structured):
        raise ValueError(
            "known must be a result of estimate, the path of a journal or a CSV file, a table of "
            f"named columns, or a list of these; not {given!r:.60}"
        )
    return Source("the table", _Columns(given), levels)


def _of_journal(path: Path, levels: Hierarchy, question: str) -> dict[str, Array]:
    """The points that it keeps whole. Formats 1 and 2 have no names, so the problem's apply."""
    stored = JournalFile(path)._read_all()
    stored = list(takewhile(lambda pair: not question or pair[1].question != question, stored))
    width = max((entry.values[0].size for _, entry in stored), default=1)
    labels = next((entry.components for _, entry in stored if entry.components), numbered(width))
    is_system = any(entry.values.ndim == 2 for _, entry in stored)
    level_heading, *outputs = headings(input_names(levels), labels if is_system else ["G"])
    finest, blocks = max((index for index, _ in stored), default=0), []
    for index, entry in stored:
        if len(levels) == 1 and index < finest:
            continue
        problem = levels[min(index, len(levels) - 1)]
        if len(names := entry.names or problem.names) != entry.x.shape[1]:
            raise ValueError(f"it has {entry.x.shape[1]} inputs, not {len(names)}")
        values = entry.values[entry.rows].reshape(len(entry.x), -1)
        values = np.broadcast_to(values, (len(values), width))
        own = entry.components if sorted(entry.components) == sorted(labels) else labels
        order = [outputs[labels.index(name)] for name in own]
        block: dict[str, Any] = {**problem.constants, **entry.constants, level_heading: index}
        block |= dict(zip((*names, *order), (*entry.x.T, *values.T), strict=True))
        blocks.append((len(values), block))
    return {
        name: np.concatenate([np.broadcast_to(b.get(name, np.nan), size) for size, b in blocks])
        for name in dict.fromkeys(name for _, block in blocks for name in block)
    }


@contextmanager
def _blamed_on(label: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ValueError(f"known: {label} cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise ValueError(f"known: {label}: {error}") from None
