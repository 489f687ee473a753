"""Approximations of one problem, from coarse to fine."""

import copy
import os
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import overload

from numpy.typing import ArrayLike

from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.journal import TOLERANCE, Journal
from rare_events.problem.problem import Problem


class Hierarchy(Sequence[Problem]):
    """Approximations of one problem, coarsest first.

    Each level takes the leading coordinates of u. An input that a coarse level shares by name with
    the finest is the same input, wherever it is listed: such a level is replaced by a copy that
    has the finest level's order, while its G receives what it did before.

    Args:
        levels: one `Problem` for each mesh.
        costs: the relative cost of one solve on each level; equal by default. They are rescaled
            so that the finest is 1.
        mesh_sizes: the mesh size of each level, for estimates of the discretisation error.
        journal: one file that keeps the solves of all levels.
        journal_tolerance: as for `Problem`, for that file.

    Example:
        >>> from scipy import stats
        >>> from rare_events import Hierarchy, Problem
        >>> def level(h):
        ...     inputs = {"load": stats.norm(), "h": h}
        ...     return Problem(lambda load, h: 3 + h**2 - load, inputs=inputs)
        >>> Hierarchy([level(0.5), level(0.25)], costs=[1, 4]).costs
        (0.25, 1.0)
    """

    def __init__(
        self,
        levels: Iterable[Problem],
        costs: Iterable[float] | None = None,
        *,
        mesh_sizes: Iterable[float] | None = None,
        journal: str | os.PathLike[str] | None = None,
        journal_tolerance: float = TOLERANCE,
    ) -> None:
        self._levels = tuple(levels) if isinstance(levels, Iterable) else ()
        if not self._levels or not all(isinstance(level, Problem) for level in self._levels):
            raise ValueError("levels must be a non-empty sequence of Problem objects")
        if any(coarse.dimension > fine.dimension for coarse, fine in pairwise(self._levels)):
            raise ValueError("levels must run from coarse to fine: the dimension may not fall")
        self._levels = _with_separate_journals(_aligned(self._levels), journal, journal_tolerance)
        given = self._per_level("costs", [1.0] * len(self) if costs is None else costs)
        self.costs = tuple(cost / given[-1] for cost in given)
        self.mesh_sizes = None if mesh_sizes is None else self._per_level("mesh_sizes", mesh_sizes)

    def _per_level(self, name: str, values: Iterable[float]) -> tuple[float, ...]:
        listed = list(values) if isinstance(values, Iterable) else []
        if len(listed) != len(self):
            raise ValueError(f"{name} must hold one number for each of the {len(self)} levels")
        return tuple(checks.positive(name, value) for value in listed)

    @property
    def dimension(self) -> int:
        return self[-1].dimension

    def __call__(self, u: ArrayLike) -> Array:
        """G on the finest level."""
        return self[-1](u)

    def __len__(self) -> int:
        return len(self._levels)

    @overload
    def __getitem__(self, index: int) -> Problem: ...
    @overload
    def __getitem__(self, index: slice) -> "Hierarchy": ...
    def __getitem__(self, index: int | slice) -> "Problem | Hierarchy":
        if isinstance(index, slice):
            sizes = self.mesh_sizes and self.mesh_sizes[index]
            return Hierarchy(self._levels[index], self.costs[index], mesh_sizes=sizes)
        return self._levels[index]

    def __repr__(self) -> str:
        return f"Hierarchy({len(self)} levels, dimensions {[level.dimension for level in self]})"


def _aligned(levels: tuple[Problem, ...]) -> tuple[Problem, ...]:
    """Give every input that a level shares with the finest the coordinate that it has there."""
    finest, aligned, size = levels[-1], [], 0
    for level in levels:
        if level.dimension < size or level.names != finest.names[: level.dimension]:
            names = _placed(level.names, finest.names, size)
            level = level if names == level.names else level._reordered(names, finest)
        aligned.append(level)
        size = level.dimension
    return tuple(aligned)


def _placed(names: tuple[str, ...], finest: tuple[str, ...], size: int) -> tuple[str, ...]:
    """The level's other inputs fill the gaps; what gaps remain go to inputs that it ignores."""
    shared = set(names).intersection(finest)
    size = max(size, len(names), *(k + 1 for k, name in enumerate(finest) if name in shared))
    others = (name for name in names if name not in shared)
    return tuple(name if name in shared else next(others, name) for name in finest[:size])


def _with_separate_journals(
    levels: tuple[Problem, ...], path: str | os.PathLike[str] | None, tolerance: float
) -> tuple[Problem, ...]:
    """Levels that share a journal file must not read each other's solves."""
    places = [(p._journal.path, p._journal.level) for p in levels if p._journal is not None]
    if path is None and len(set(places)) == len(places):
        return levels
    copies = tuple(copy.copy(level) for level in levels)
    for index, level in enumerate(copies):
        if path is not None:
            level._journal = Journal(path, index, tolerance)
        elif level._journal is not None:
            level._journal = Journal(level._journal.path, index, level._journal.tolerance)
    return copies


def as_hierarchy(problem: Problem | Hierarchy) -> Hierarchy:
    if isinstance(problem, Hierarchy):
        return problem
    if isinstance(problem, Problem):
        return Hierarchy([problem])
    raise ValueError(
        f"problem must be a Problem or a Hierarchy, not {type(problem).__name__}; "
        "wrap a function as Problem(g, dimension=n)"
    )


def finest_level(problem: Problem | Hierarchy) -> Problem:
    return as_hierarchy(problem)[-1]


def resumable_seed(problem: Problem | Hierarchy, seed: Seed) -> Seed:
    """A journal helps only a run that draws the same points again, so with one, None means 0."""
    journalled = any(level._journal is not None for level in as_hierarchy(problem))
    return 0 if seed is None and journalled else seed
