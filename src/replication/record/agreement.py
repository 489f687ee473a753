"""Whether recomputed runs agree with the recorded ones; docs/reviewing.md gives the criteria."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from scipy.special import bdtr

from replication.runs.rows import Row
from replication.runs.study import Setting

_ROUNDING = 1e-3  # relative; single-precision models and iterative searches reach 1e-4
# Other rounding sends some runs down another path, but leaves at least this share on theirs.
_LEAST_SHARE = 0.25
_FALSE_ALARM = 1e-4
# By Hoeffding's inequality a sound group of runs passes this in all but 1 of 12,000 checks.
_DRIFT_LIMIT = 4.5


@dataclass(frozen=True)
class Pair:
    """The rows of one run, from the record and from this machine."""

    setting: Setting
    run: int
    recorded: list[Row]
    recomputed: list[Row]


class Verdict(NamedTuple):
    word: Literal["confirmed", "different", "unchecked"]
    evidence: str
    fault: str | None = None


def judge_exactly(pairs: Sequence[Pair]) -> Verdict:
    """For a machine that computes the record's bits."""
    unequal = [pair for pair in pairs if pair.recorded != pair.recomputed]
    evidence = f"{len(pairs) - len(unequal)} of {len(pairs)} runs equal; compared exactly"
    if unequal:
        return Verdict("different", evidence, _describe(unequal[0]))
    return Verdict("confirmed", evidence)


def judge_statistically(pairs: Sequence[Pair]) -> Verdict:
    """For a machine that rounds otherwise, where most runs still agree to several digits."""
    changes = relative_changes(pairs)
    agreeing = changes.count(0.0)
    evidence = f"{agreeing} of {len(changes)} runs agree to 0.1%; compared statistically"
    for pair in pairs:
        if _variants(pair.recorded) != _variants(pair.recomputed):
            return Verdict("different", evidence, _describe(pair))
    if changes and bdtr(agreeing, len(changes), _LEAST_SHARE) < _FALSE_ALARM:
        return Verdict("different", evidence, "too few runs agree for rounding to be the cause")
    if fault := drift_fault(changes):
        return Verdict("different", evidence, fault)
    return Verdict("confirmed" if 2 * agreeing > len(changes) else "unchecked", evidence)


def relative_changes(pairs: Sequence[Pair]) -> list[float]:
    """Each run's largest, or 0 if within rounding. Runs that are 0 on both sides say nothing."""
    changes = []
    for pair in pairs:
        rows = zip(pair.recorded, pair.recomputed, strict=False)
        estimates = [(float(old["estimate"]), float(new["estimate"])) for old, new in rows]
        if own := [2 * (b - a) / (abs(a) + abs(b)) for a, b in estimates if a or b]:
            largest = max(own, key=abs)
            changes.append(0.0 if abs(largest) <= _ROUNDING else largest)
    return changes


def drift_fault(changes: Sequence[float]) -> str | None:
    """Where only rounding differs, each change is as likely up as down."""
    drift = sum(changes) / (math.hypot(*changes) or 1.0)
    if abs(drift) <= _DRIFT_LIMIT:
        return None
    return f"the estimates drift by {drift:+.1f} standard errors"


def _variants(rows: list[Row]) -> list[str]:
    return [row["variant"] for row in rows]


def _describe(pair: Pair) -> str:
    return f"{pair.setting}, run {pair.run}: recorded {pair.recorded}, recomputed {pair.recomputed}"
