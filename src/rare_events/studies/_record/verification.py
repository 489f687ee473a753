"""Recompute a sample of the published runs and compare; docs/reviewing.md gives the criteria."""

import io
import math
import multiprocessing
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

import numpy as np

from rare_events.studies._record.machine import describe_machine
from rare_events.studies._record.published import read_manifest, read_record
from rare_events.studies._record.rows import Row
from rare_events.studies.simulation import identify, simulate
from rare_events.studies.study import Setting, Study, stable_seed

_MOST_RUNS = 200
_ROUNDING = 1e-3  # relative; single-precision models and iterative searches reach 1e-4
_RANGE_WIDTHS = 10
# By Hoeffding's inequality a sound group of runs passes this in all but 1 of 12,000 checks.
_DRIFT_LIMIT = 4.5


@dataclass
class Outcome:
    lines: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Pick:
    """A run chosen from the record: its rows, and all rows of its setting."""

    setting: Setting
    run: int
    rows: list[Row]
    peers: list[Row]


def verify(
    folder: Path,
    studies: Sequence[Study],
    root_seed: int,
    *,
    sample_seed: int,
    seconds: float,
    workers: int,
) -> Outcome:
    """Check every study's checksum and layout, and recompute about `seconds` worth of runs."""
    outcome, pending = Outcome(), []
    drifts: dict[str, list[float]] = defaultdict(list)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        for study in studies:
            try:
                manifest = read_manifest(folder, study.name)
                runs = _runs_of(study, read_record(folder, study, root_seed))
            except (ValueError, OSError) as error:
                outcome.faults.append(str(error))
                continue
            share = seconds / len(studies) / max(manifest["core_seconds"], 1.0)
            picks = _choose(study, runs, share, sample_seed)
            futures = [pool.submit(_recompute, study, p.setting, p.run, root_seed) for p in picks]
            pending.append((study, manifest["machines"] == [describe_machine()], picks, futures))

        for study, exact, picks, futures in pending:
            same = 0
            for pick, future in zip(picks, futures, strict=True):
                rows = future.result()
                same += rows == pick.rows
                if fault := _fault(pick, rows, exact):
                    outcome.faults.append(f"{study.name}, {pick.setting}, run {pick.run}: {fault}")
                for group in (f"study {study.name}", f"model {study.model}", study.estimator):
                    drifts[group].append(_relative_change(pick.rows[0], rows[0]))
            mode = "exactly" if exact else "statistically, as this machine may round differently"
            outcome.lines.append(
                f"{study.name}: {same} of {len(picks)} runs equal; compared {mode}"
            )

    for group, changes in drifts.items():
        if abs(drift := _drift(changes)) > _DRIFT_LIMIT:
            outcome.faults.append(f"{group}: the estimates drift by {drift:+.1f} standard errors")
    return outcome


def _runs_of(study: Study, rows: list[Row]) -> list[list[Row]]:
    """The rows of each task, if the record holds every task and no other."""
    names = [*study.setting_names, "run"]
    runs = [list(group) for _, group in groupby(rows, lambda row: [row.get(n) for n in names])]
    found = [{name: run[0].get(name) for name in names} for run in runs]
    if found != [identify(study, *task) for task in study.tasks()]:
        raise ValueError(f"the record of {study.name} does not hold exactly the study's runs")
    return runs


def _choose(study: Study, runs: list[list[Row]], share: float, seed: int) -> list[_Pick]:
    rng = np.random.default_rng(stable_seed(seed, study.name, {}, 0))
    size = min(max(int(share * len(runs)), 1), len(runs), _MOST_RUNS)
    grid, picks = study.grid(), []
    for task in sorted(rng.choice(len(runs), size, replace=False)):
        index, run = divmod(int(task), study.runs)
        peers = [row for rows in runs[task - run : task - run + study.runs] for row in rows]
        picks.append(_Pick(grid[index], run, runs[task], peers))
    return picks


def _fault(pick: _Pick, rows: list[Row], exact: bool) -> str | None:
    if rows == pick.rows:
        return None
    if exact or len(rows) != len(pick.rows):
        return f"recorded {pick.rows}, recomputed {rows}"
    for old, new in zip(pick.rows, rows, strict=True):
        peers = [float(row["estimate"]) for row in pick.peers if row["variant"] == old["variant"]]
        lowest, highest, own_error = min(peers), max(peers), float(old["cov"] or 0)
        margin = _RANGE_WIDTHS * max(highest - lowest, own_error * highest) + _ROUNDING * highest
        if not lowest - margin <= float(new["estimate"]) <= highest + margin:
            return f"{new['estimate']} is far outside the recorded {lowest:.4g} to {highest:.4g}"
    return None


def _relative_change(old: Row, new: Row) -> float:
    before, after = float(old["estimate"]), float(new["estimate"])
    change = 2 * (after - before) / (after + before) if after != before else 0.0
    return change if abs(change) > _ROUNDING else 0.0


def _drift(changes: list[float]) -> float:
    """Where only rounding differs, each change is as likely up as down, and this is below 4.5."""
    return sum(changes) / (math.hypot(*changes) or 1.0)


def _recompute(study: Study, setting: Setting, run: int, root_seed: int) -> list[Row]:
    """Without the reasons of unconverged runs, which would read like faults of the record."""
    with redirect_stderr(io.StringIO()):
        return simulate(study, setting, run, root_seed)
