"""One run's use of a journal: check it, replay what it holds, and add what is new."""

import hashlib
import os
import time
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.journal import witnesses
from rare_events.journal.file import Entry, JournalFile
from rare_events.journal.index import KEY_SIZE, Index, keys_of

TOLERANCE = 1e-4  # an iterative solver need not repeat itself to the last digit
_SAME_INPUT = 1e-9
# A large batch of a cheap model keeps only its witnesses whole. It is large beyond so many
# coordinates, and its model is cheap if the run has solved for so many, so quickly each.
_LARGE_BATCH, _LARGE_RUN, _QUICK_SECONDS = 4096, 200_000, 2e-5
_REUSE = "give the journal to estimate as known=, or as --known on the command line"


class JournalWarning(UserWarning):
    """A run solves new points while the journal holds solves that it cannot use.

    Example:
        Another seed asks for other points. This run says so before it solves them, and at its end.

        >>> import warnings
        >>> from rare_events import JournalWarning, Problem, monte_carlo
        >>> problem = Problem(lambda u1: -u1, dimension=1, journal="run.journal")
        >>> first = monte_carlo(problem, samples=100, seed=1)
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     second = monte_carlo(problem, samples=100, seed=2)
        >>> caught[0].category is JournalWarning
        True
    """


@dataclass
class _Question:
    """A call that may vary the journal's problem, and so replays only the entries that it wrote.

    `curve` and `design` are such calls, and so is `estimate` if it takes its own journal as known.
    """

    digest: str = ""
    is_announced: bool = False  # that the journal's other solves go unused
    checked: set[int] = field(default_factory=set)  # levels whose witnesses have been solved


class Journal:
    """The solves of one level in the file at `path`."""

    def __init__(
        self, path: str | os.PathLike[str], level: int = 0, tolerance: float = TOLERANCE
    ) -> None:
        if not isinstance(path, str | os.PathLike):
            raise ValueError(f"journal must be the path of a file, not {path!r}")
        self.path = Path(path).expanduser().resolve()
        self.level = level
        self.tolerance = checks.positive("journal_tolerance", tolerance)
        self.is_open = False
        self.stored = self.reused = self.added = 0
        self.has_format_1 = False
        self._question = _Question()
        self._file = JournalFile(self.path)
        self._names: tuple[str, ...] = ()
        self._has_others, self._clock = False, time.monotonic()
        self._constants: Mapping[str, float] = {}
        self._margin: Callable[[Array], Array] | None = None
        self._keeps_failed = self._replays_failed = True
        self._batches: dict[str, Array] = {}  # every entry, by the hash of its inputs
        self._whole_batches: dict[str, Array] = {}  # those that the index does not hold
        self._index, self._values = Index(np.empty((0, KEY_SIZE))), np.empty((0, 1))

    def unopened(self) -> "Journal":
        """The same file and level, to be read and checked afresh."""
        return Journal(self.path, self.level, self.tolerance)

    def open(
        self,
        dimension: int,
        to_physical: Callable[[Array], Array],
        solve: Callable[[Array], Array],
        *,
        constants: Mapping[str, float] | None = None,
        margin: Callable[[Array], Array] | None = None,
        keeps_failed: bool = True,
        names: tuple[str, ...] = (),
        first: tuple[Array, Array] | None = None,
    ) -> None:
        """Read the file, or start it, and refuse it unless this problem wrote it.

        `margin` gives a system's G from its components. Without `keeps_failed`, failed solves are
        neither written nor replayed, so that a mended G gets to solve them. `first` holds u and x
        of a run's first batch, for a warning that comes before any witness is solved.
        """
        self._constants, self._margin, self._names = dict(constants or {}), margin, names
        self._keeps_failed = self._replays_failed = keeps_failed
        everything, digest = self._file.read(self.level), self._question.digest
        entries = [entry for entry in everything if entry.question == digest]
        self._has_others = len(entries) < len(everything)
        if digest:
            entries = [entry for entry in entries if not self._other_constant(entry)]
        if entries:
            self._refuse(self._other_layout(entries, dimension))
            width = max(_as_rows(entry.values).shape[1] for entry in entries)
            values = [np.broadcast_to(_as_rows(e.values), (len(e.values), width)) for e in entries]
            self._load(entries, values)
            if not self._check(entries, values, to_physical, solve, first) and keeps_failed:
                self._replays_failed = False
                self._load(entries, values)
        self.is_open = True

    def find(self, x: Array) -> Array | None:
        """The values of the entry that has exactly these inputs."""
        values = self._batches.get(_digest(x))
        return None if values is None else values.copy()

    def replay(self, u: Array, x: Array) -> tuple[Array, Array]:
        """The rows of this batch that have been solved, and their values."""
        values = self._whole_batches.get(_digest(x)) if self._whole_batches else None
        if values is not None and len(values) == len(x):
            rows = np.flatnonzero(self._replayable(values, self._replays_failed))
            values = values[rows]
        else:
            found = self._index.take(keys_of(u))
            rows = np.flatnonzero(found >= 0)
            values = self._values[found[rows]]
        self.reused += len(rows)
        self._clock = time.monotonic()
        return rows, values[:, 0] if self._margin is None else values

    def _announce_unused(self) -> None:
        """To be called before a run solves a point that the journal lacks."""
        if (self.stored > self.reused or self._has_others) and not self._question.is_announced:
            self._question.is_announced = True
            message = f"journal {self.path.name} holds solves that this run does not ask for"
            warnings.warn(f"{message}; to build on them, {_REUSE}", JournalWarning, stacklevel=2)

    def rewind(self) -> None:
        """Let the stored solves be handed out once more."""
        self._index.taken[:] = False

    def remember(self, x: Array, values: Array) -> None:
        """Have this batch replayed, if it is asked for again while the journal is open."""
        self._whole_batches[_digest(x)] = _as_rows(values).copy()

    def add(self, u: Array, x: Array, values: Array, components: tuple[str, ...] = ()) -> None:
        """Write these solves to the file, with the names of a system's `components`."""
        rows = np.isfinite(u).all(axis=1) & self._replayable(_as_rows(values), self._keeps_failed)
        if not rows.all():
            u, x, values = u[rows], x[rows], values[rows]
        if not len(values):
            return
        whole, keys = np.arange(len(u)), None
        is_many = (self.reused + self.added + len(u)) * u.shape[1] > _LARGE_RUN
        is_cheap = is_many and time.monotonic() - self._clock < _QUICK_SECONDS * u.size
        if len(u) > 1 and u.size > _LARGE_BATCH and is_cheap:
            margins, keys = self._margins(_as_rows(values)), keys_of(u)
            whole = np.array(
                witnesses.choose(u, margins, len(u)) + witnesses.choose_failed(u, margins)
            )
        entry = Entry(
            _digest(x),
            values.copy(),
            u[whole],
            x[whole],
            whole,
            keys,
            self._constants,
            names=self._names,
            components=components,
            question=self._question.digest,
        )
        self._file.append(entry, self.level)
        self._batches[entry.batch] = entry.values
        self.added, self._clock = self.added + len(values), time.monotonic()

    def _refuse(self, difference: str | None, *, is_same_model: bool = False) -> None:
        if difference is not None:
            cure = "another problem needs a file of its own"
            if is_same_model:
                cure = f"to build on its solves, {_REUSE}; otherwise {cure}"
            raise ValueError(
                f"journal {self.path} belongs to another problem: {difference}; {cure}"
            )

    def _other_constant(self, entry: Entry) -> str | None:
        for name in entry.constants.keys() & self._constants.keys():
            then, now = entry.constants[name], self._constants[name]
            if not abs(now - then) <= _SAME_INPUT * abs(now):
                return f"the constant {name} is now {now:.12g} where it was {then:.12g}"
        return None

    def _other_layout(self, entries: list[Entry], dimension: int) -> str | None:
        widths = set()
        for entry in entries:
            if entry.u.shape[1] != dimension:
                return f"it has {entry.u.shape[1]} inputs, not {dimension}"
            self._refuse(self._other_constant(entry), is_same_model=True)
            if (entry.values.ndim == 2) != (self._margin is not None):
                return "only one of the two is a system"
            if entry.values.size > len(entry.values) or not np.isnan(entry.values).all():
                widths.add(entry.values.shape[1:])
        return "its entries differ in their number of components" if len(widths) > 1 else None

    def _check(
        self,
        entries: list[Entry],
        values: list[Array],
        to_physical: Callable[[Array], Array],
        solve: Callable[[Array], Array],
        first: tuple[Array, Array] | None,
    ) -> bool:
        """Refuse other inputs or another G. Returns whether the failed solves still fail."""
        u, x = np.concatenate([e.u for e in entries]), np.concatenate([e.x for e in entries])
        then = np.concatenate([v[entry.rows] for entry, v in zip(entries, values, strict=True)])
        every_value = np.concatenate(values)
        with np.errstate(all="ignore"):
            margins = self._margins(then)
            chosen = witnesses.choose(u, margins, len(every_value))
            rows = [*witnesses.evenly(np.arange(len(u))), *chosen]
            scale = np.abs(np.nan_to_num(x[rows], posinf=0, neginf=0)).max(axis=0)
            if not np.allclose(to_physical(u[rows]), x[rows], _SAME_INPUT, _SAME_INPUT * scale):
                self._refuse("its inputs have other distributions", is_same_model=True)
            size = witnesses.typical_size(every_value)
            failed = witnesses.choose_failed(u, margins) if self._keeps_failed else []
        if first is not None and self._would_stray(*first):
            self._announce_unused()
        solve_rows = partial(_solve_as_rows, solve)
        # A curve's later points follow from its earlier values, so one check serves all constants.
        if chosen and self.level not in self._question.checked:
            self._refuse(
                witnesses.change_in_g(x[chosen], then[chosen], solve_rows, size, self.tolerance)
            )
        self._question.checked.add(self.level)
        if not failed:
            return self._keeps_failed
        return bool(np.isnan(solve_rows(x[failed])).any(axis=1).all())

    def _would_stray(self, u: Array, x: Array) -> bool:
        """Whether a run that begins with this batch solves new points and leaves stored ones."""
        found = len(self.replay(u, x)[0])
        self.reused -= found
        self.rewind()
        return found < min(len(u), self.stored)

    def _load(self, entries: list[Entry], values: list[Array]) -> None:
        keys, indexed = [np.empty((0, KEY_SIZE))], [values[0][:0]]
        for entry, rows in zip(entries, values, strict=True):
            self._batches[entry.batch] = entry.values
            if entry.version == 1:
                self._whole_batches[entry.batch], self.has_format_1 = rows, True
            else:
                keys.append(keys_of(entry.u) if entry.keys is None else entry.keys)
                indexed.append(rows)
        usable = self._replayable(np.concatenate(indexed), self._replays_failed)
        self._index = Index(np.concatenate(keys)[usable])
        self._values = np.concatenate(indexed)[usable]
        self.stored = sum(map(len, values))

    def _margins(self, values: Array) -> Array:
        return (
            values[:, 0] if self._margin is None or values.shape[1] == 1 else self._margin(values)
        )

    @staticmethod
    def _replayable(values: Array, failed_too: bool) -> Array:
        return np.logical_or(~np.isnan(values).any(axis=1), failed_too)


def unused_solves_message(journals: Collection[Journal]) -> str | None:
    """What to tell the user, if a run had to solve while stored solves went unused."""
    stored = sum(journal.stored for journal in journals)
    unused = sum(max(journal.stored - journal.reused, 0) for journal in journals)
    if not unused or not any(journal.added for journal in journals):
        return None
    message = (
        f"{unused:,} of the journal's {stored:,} solves could not be reused: they had failed and "
        "were tried again, or this run asked for other points, as it does with another seed, "
        "method, setting or release, or where another processor's rounding changes its path"
    )
    if any(journal.has_format_1 for journal in journals):
        message += "; entries of format 1 match only inputs that are the same to the last bit"
    return message


def _solve_as_rows(solve: Callable[[Array], Array], x: Array) -> Array:
    return _as_rows(solve(x))


def _as_rows(values: Array) -> Array:
    return values[:, None] if values.ndim == 1 else values


def _digest(x: Array) -> str:
    return hashlib.sha256(x.tobytes()).hexdigest()
