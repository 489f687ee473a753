"""Known solves: read them, and set aside those that a few new solves contradict."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from rare_events._adaptive.core.diagnostics import Finding, Kind
from rare_events._adaptive.core.paying_levels import paying_levels
from rare_events._adaptive.core.solves import Solves
from rare_events._adaptive.known.runs import RunsOfCall
from rare_events._adaptive.known.sources import Source, is_own_journal, listed_sources, read_source
from rare_events._adaptive.known.table import Batch, distinct
from rare_events._adaptive.predicted.proposal import FIRST_REACH
from rare_events._adaptive.predicted.search import covering
from rare_events._steps.run import Run
from rare_events._util.types import Array
from rare_events.evaluation.evaluator import unsolved
from rare_events.journal.witnesses import choose, typical_size
from rare_events.problem import Problem

_CHECKING_SHARE = 0.25  # of the budget, at most
# Of G's typical size. Inputs saved with four digits stay within it, and so does a change of the
# model that moves the probability by a few per cent, which the correction mends.
_TOLERANCE = 2e-3
_FAR_SHARE = 0.1  # of the budget, for the far witnesses
_NOISY = 20  # a G that differs from itself by this part of a change may only be noisy


@dataclass
class Known:
    """The solves that may teach the surrogate. Checking them took so many `rounds`."""

    batches: list[Batch] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    rounds: int = 0

    def __len__(self) -> int:
        return sum(map(len, self.batches))


class _Check(NamedTuple):
    source: Source
    batch: Batch
    row: int


def known_solves(
    runs: RunsOfCall,
    given: Any,
    question: tuple[object, ...],
    budget: float,
    rounds: float = math.inf,
) -> Known:
    """`question` holds the other arguments of the call, by which the journal knows it again."""
    levels, listed = runs.main.levels, listed_sources(given)
    read = [read_source(each, levels) for each in listed if not is_own_journal(each, levels)]
    sizes = [source.size for source in read if source]
    digest = runs.ask(*question, *sizes, len(listed), builds_on_known=bool(listed))
    read += [read_source(each, levels, digest) for each in listed if is_own_journal(each, levels)]
    sources, known = [source for source in read if source], Known()
    # With an earlier run's seed, the correction must not draw that run's points again.
    runs.main.rng.random(sum(source.size for source in sources))

    contradicted = _contradicted(runs, sources, known, budget, rounds)
    for source in (source for source in sources if source not in contradicted):
        # Until a level has been solved, its components have no names by which to find them.
        solved = [b for b in source.batches if b.values.size or levels[b.level]._evaluator.width]
        batches = [source.with_values(batch) for batch in solved]
        batches = [batch.rows(~unsolved(batch.values)) for batch in batches]
        known.batches += filter(len, batches)
        if unused := source.size - sum(map(len, batches)):
            remark = (
                f"{unused:,} of the {source.size:,} solves of {source.label} were left out: they "
                "have no value, lie outside these distributions or belong to an unused level"
            )
            known.findings.append(Kind.KNOWN(remark=remark))
    known.batches = distinct(known.batches)
    return known


def _contradicted(
    runs: RunsOfCall, sources: list[Source], known: Known, budget: float, rounds: float
) -> set[Source]:
    """Solve the witnesses of each source again on each level, as far as the limits allow."""
    levels, contradicted = runs.main.levels, set[Source]()
    groups: dict[tuple[int, tuple[float, ...]], list[_Check]] = defaultdict(list)
    allowed = min(budget, runs.main.remaining)
    checks = [
        (rank, _Check(source, batch, row))
        for source in sources
        for batch in source.batches[::-1]
        if len(batch) and batch.level in paying_levels(levels)
        for rank, row in enumerate(_witnesses(batch, levels[batch.level], allowed))
    ]
    left = min(max(_CHECKING_SHARE * allowed, sum(levels.costs)), allowed)
    for _, check in sorted(checks, key=lambda pair: pair[0]):
        if (left := left - levels.costs[check.batch.level]) > -1e-9:
            constants = tuple(column[check.row] for column in check.batch.constants.values())
            groups[check.batch.level, constants].append(check)

    spent = np.zeros(len(levels), dtype=int)  # rounds; one stays for the correction
    for (level, constants), group in groups.items():
        if spent[level] + 1 >= rounds:
            continue
        run = runs.at(dict(zip(group[0].batch.constants, constants, strict=True)))
        points = np.array([check.batch.points[check.row] for check in group])
        spent[level] += 1
        for check, now in zip(group, run.evaluate_components(points, level), strict=True):
            if check.source in contradicted or not (change := _change(run, check, now)):
                continue
            if spent[level] + 1 < rounds and runs.cost + 1 <= allowed / 2:
                spent[level] += 1
                again = run.evaluate_components(check.batch.points[[check.row]], level)[0]
                with np.errstate(invalid="ignore"):
                    if _NOISY * abs(again - now).max() > abs(change[1] - change[0]):
                        continue
            contradicted.add(check.source)
            known.findings.append(Kind.CONTRADICTED(known=change[0], new=change[1]))
    known.rounds = int(spent.max())
    return contradicted


def _witnesses(batch: Batch, problem: Problem, allowed: float) -> list[int]:
    """A journal's, after far points in all directions, since those show an added criterion."""
    margins = np.ones(len(batch))
    if batch.values.size:
        margins = Solves(batch.points, batch.values).g(problem)
    rng, none = np.random.default_rng(0), batch.points[:0]
    spread = covering(batch.points, none, FIRST_REACH, rng)[
        : int(np.clip(_FAR_SHARE * allowed, 8, 100))
    ]
    journals = choose(batch.points, margins, len(batch))
    journals.sort(key=lambda row: abs(margins[row]))
    return list(dict.fromkeys([*spread[:2], *journals[:1], *spread[2:], *journals]))


def _change(run: Run, check: _Check, now: Array) -> tuple[float, float] | None:
    """The known value and the new one, if they differ."""
    problem = run.levels[check.batch.level]
    if problem.system is not None and problem._evaluator.width is None:
        return None  # the solve failed, and so did not show the components
    values = check.source.with_values(check.batch).values
    then, size = values[check.row], typical_size(values)
    tolerance = max(_TOLERANCE, problem._journal.tolerance if problem._journal else 0)
    now = np.broadcast_to(now, then.shape)
    is_same = np.isclose(now, then, tolerance, tolerance * size) | np.isnan(then)
    return None if is_same.all() else (then[is_same.argmin()], now[is_same.argmin()])
