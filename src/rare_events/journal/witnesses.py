"""Telling whether a journal's solves are still those of this model.

Neither a function's name nor its source shows a changed mesh or input deck, so G is solved again
at a few stored points, the witnesses. A change may touch only one way of failing, so they are
spread over the directions in which G failed, and over the others, in which it may fail now.
A new way of failing often needs one input to be extreme, so those points are witnesses too.
"""

from collections.abc import Callable

import numpy as np

from rare_events._util.types import Array

# Two points lie in one direction if the cosine of the angle between them is above this.
_SAME_REGION, _SAME_PART_OF_REGION, _SAME_SAFE_SIDE = 0.4, 0.9, 0.5
_MOST_REGIONS = 32
_MOST_EXTREMES, _SOLVES_PER_EXTREME, _NEARLY_AS_EXTREME = 20, 100, 0.3
_MOST_CANDIDATES = 2000
_MOST_FAILED_SOLVES = 3  # each may take a whole timeout


def choose(u: Array, margins: Array, solves: int) -> list[int]:
    """Witnesses among the points `u`, where G is `margins`; more for a journal of more solves."""
    solved = np.flatnonzero(~np.isnan(margins))
    if not len(solved):
        return []
    allowance = int(np.clip(solves // 50, 4, 12))
    radii = np.linalg.norm(u, axis=1)
    failing = solved[margins[solved] <= 0]
    if not len(failing):
        failing = solved[np.argsort(margins[solved])[: 1 + len(solved) // 10]]
    safe = np.setdiff1d(solved, failing)
    outer = safe[np.argsort(-radii[safe])[: min(1 + len(safe) // 2, _MOST_CANDIDATES)]]

    chosen = [int(failing[radii[failing].argmin()])]
    _extend(chosen, u, failing, _SAME_REGION, min(_MOST_REGIONS, max(solves // 4, 2)))
    _extend(chosen, u, failing, _SAME_PART_OF_REGION, allowance)
    _extend(chosen, u, outer, _SAME_SAFE_SIDE, len(chosen) + allowance // 2)
    most = min(solves // _SOLVES_PER_EXTREME, _MOST_EXTREMES, _MOST_REGIONS - len(chosen))
    chosen += _extremes(u, solved, chosen)[: max(most, 0)]
    return sorted({*chosen, int(solved[0]), int(solved[margins[solved].argmin()])})


def choose_failed(u: Array, margins: Array) -> list[int]:
    """Witnesses among the points that G could not solve."""
    failed = np.flatnonzero(np.isnan(margins))
    chosen = failed[:1].tolist()
    _extend(chosen, u, failed, _SAME_REGION, _MOST_FAILED_SOLVES)
    return chosen


def evenly(rows: Array) -> Array:
    """Few enough of the rows that work on all of them is cheap."""
    return rows[:: 1 + len(rows) // _MOST_CANDIDATES]


def _extend(chosen: list[int], u: Array, candidates: Array, same: float, most: int) -> None:
    """Add the candidate whose direction is farthest from all chosen, while there is a new one."""
    candidates = evenly(candidates)
    if not len(candidates):
        return
    directions = _directions(u[candidates])
    nearest = (directions @ _directions(u[chosen]).T).max(axis=1)
    nearest[~directions.any(axis=1)] = 1  # the origin has no direction
    while len(chosen) < most and nearest.min() < same:
        farthest = nearest.argmin()
        chosen.append(int(candidates[farthest]))
        nearest = np.maximum(nearest, directions @ directions[farthest])


def _extremes(u: Array, solved: Array, chosen: list[int]) -> list[int]:
    """Where each input is lowest and highest, if no witness goes as far; the farthest first."""
    points, known = u[solved], u[chosen]
    rows = solved[np.concatenate([points.argmin(axis=0), points.argmax(axis=0)])]
    reach = np.concatenate([-points.min(axis=0), points.max(axis=0)])
    gain = reach - np.concatenate([-known.min(axis=0), known.max(axis=0)])
    order = np.argsort(-reach)
    return rows[order[gain[order] > _NEARLY_AS_EXTREME]].tolist()


def _directions(u: Array) -> Array:
    return u / np.maximum(np.linalg.norm(u, axis=1, keepdims=True), 1e-300)


def typical_size(values: Array) -> Array:
    """For each column, the size of G against which a change near G = 0 is measured."""
    sizes = []
    for column in values.T:
        column = column[np.isfinite(column)]
        size = np.quantile(np.abs(column), 0.9) if len(column) else 0.0
        # A G that grows exponentially is far larger on its safe side than where it matters.
        sizes.append(min(size, -100 * column.min()) if (column < 0).any() else size)
    return np.array(sizes)


def change_in_g(
    x: Array, then: Array, solve: Callable[[Array], Array], size: Array, tolerance: float
) -> str | None:
    """How G at the witnesses `x` differs from its stored values, if it does."""
    now = solve(x)
    if now.shape != then.shape and not np.isnan(now).all():
        return f"G now has {now.shape[1]} components where it had {then.shape[1]}"
    now = np.broadcast_to(now, then.shape)
    changes = _relative_change(then, now, size)
    for row in np.argsort(-changes.max(axis=1)):
        column = changes[row].argmax()
        if changes[row, column] <= tolerance:
            break
        again = np.broadcast_to(solve(x[[row]])[0], then[row].shape)
        if np.isnan(now[row]).any() and _relative_change(then[row], again, size).max() <= tolerance:
            continue  # the solver crashed once, by chance
        text = f"G is now {now[row, column]:.9g} where it was {then[row, column]:.9g}"
        noise = _relative_change(now[row], again, size)[column]
        if changes[row, column] / 1000 < noise < np.inf:
            text += (
                f", and {again[column]:.9g} when solved once more. If G is only noisy, "
                f"set journal_tolerance={5 * max(noise, changes[row, column]):.1g} or more"
            )
        return text
    return None


def _relative_change(then: Array, now: Array, size: Array) -> Array:
    with np.errstate(all="ignore"):
        change = np.abs(now - then) / (np.abs(then) + size)
    change[np.isnan(change)] = np.inf
    return np.where((now == then) | (np.isnan(now) & np.isnan(then)), 0.0, change)
