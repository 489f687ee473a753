"""Recompute a sample of the published runs, and compare it with the record."""

import io
import multiprocessing
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from rare_events.studies._seeds import stable_seed
from replication.record import agreement
from replication.record.agreement import Pair
from replication.record.published import read_manifest, read_runs_by_task
from replication.runs.arithmetic import pinned_children
from replication.runs.machine import describe_machine, rounding_differences
from replication.runs.rows import Row
from replication.runs.simulation import simulate
from replication.runs.study import Setting, Study

_MOST_RUNS = 200
_FEWEST_INEXACT_RUNS = 3  # or one run that takes another path would leave its study unchecked


@dataclass
class Outcome:
    """A line on each study, what differs, and the studies whose sample proved nothing."""

    lines: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    inexact_because: list[str] = field(default_factory=list)
    recomputed: int = 0
    equal: int = 0

    def report(self) -> str:
        doubts = (f"The bits may differ: {reason}." for reason in self.inexact_because)
        return "\n".join([*doubts, *self.lines, *(f"DIFFERENT: {fault}" for fault in self.faults)])


@dataclass(frozen=True)
class _Sample:
    study: Study
    pairs: list[Pair]
    inexact_because: list[str]


def verify(
    folder: Path,
    studies: Sequence[Study],
    root_seed: int,
    *,
    sample_seed: int,
    seconds: float,
    workers: int,
    every_setting: bool = False,
) -> Outcome:
    """Check every study's checksum and layout, and recompute about `seconds` worth of runs."""
    sampling = sample_seed, seconds, workers, every_setting
    return _judge(*_recompute_samples(folder, studies, root_seed, *sampling))


def _recompute_samples(
    folder: Path,
    studies: Sequence[Study],
    root_seed: int,
    sample_seed: int,
    seconds: float,
    workers: int,
    every_setting: bool = False,
) -> tuple[list[_Sample], list[str]]:
    """A sample of each study whose files are intact, and what is wrong with those of the others."""
    pending, faults = [], []
    spawn = multiprocessing.get_context("spawn")
    with pinned_children(), ProcessPoolExecutor(workers, spawn) as pool:
        here = describe_machine()
        for study in studies:
            try:
                manifest = read_manifest(folder, study.name)
                runs = read_runs_by_task(folder, study, root_seed)
            except (ValueError, OSError) as error:
                faults.append(str(error))
                continue
            reasons = [
                r for there in manifest["machines"] for r in rounding_differences(there, here)
            ]
            share = seconds / len(studies) / max(manifest["core_seconds"], 1.0)
            size = max(
                min(int(share * len(runs)), _MOST_RUNS), _FEWEST_INEXACT_RUNS if reasons else 1
            )
            if every_setting:
                size = max(size, len(study.grid()) + 1)  # the first pick may be out of turn
            picks = [
                (setting, run, rows, pool.submit(_recompute, study, setting, run, root_seed))
                for setting, run, rows in _choose(study, runs, size, sample_seed)
            ]
            pending.append((study, picks, reasons))
        return [
            _Sample(study, [Pair(*pick[:3], pick[3].result()) for pick in picks], reasons)
            for study, picks, reasons in pending
        ], faults


def _judge(samples: Sequence[_Sample], faults: Sequence[str] = ()) -> Outcome:
    reasons = dict.fromkeys(reason for sample in samples for reason in sample.inexact_because)
    outcome = Outcome(faults=list(faults), inexact_because=list(reasons))
    # A small bias in shared code shows in the runs of all its studies together.
    shared: dict[str, list[float]] = defaultdict(list)
    for sample in samples:
        study = sample.study
        outcome.recomputed += len(sample.pairs)
        outcome.equal += sum(pair.recorded == pair.recomputed for pair in sample.pairs)
        if sample.inexact_because:
            verdict = agreement.judge_statistically(sample.pairs)
            for group in (f"model {study.model}", f"estimator {study.estimator}"):
                shared[group] += agreement.relative_changes(sample.pairs)
        else:
            verdict = agreement.judge_exactly(sample.pairs)
        outcome.lines.append(f"{study.name}: {verdict.evidence}: {verdict.word}")
        if verdict.fault:
            outcome.faults.append(f"{study.name}: {verdict.fault}")
        elif verdict.word == "unchecked":
            outcome.unchecked.append(study.name)
    for group, changes in shared.items():
        if fault := agreement.drift_fault(changes):
            outcome.faults.append(f"{group}: {fault}")
    return outcome


def _choose(
    study: Study, runs: list[list[Row]], size: int, seed: int
) -> Iterator[tuple[Setting, int, list[Row]]]:
    """Random runs, from one setting after another. The first is not 0, which no factor changes."""
    rng = np.random.default_rng(stable_seed(seed, study.name, {}, 0))
    grid = study.grid()
    by_setting = rng.permuted(np.arange(len(runs)).reshape(len(grid), study.runs), axis=1)
    order = rng.permutation(by_setting).T.ravel().tolist()
    first = next((task for task in order if float(runs[task][0]["estimate"])), order[0])
    order.remove(first)
    for task in sorted([first, *order][:size]):
        index, run = divmod(task, study.runs)
        yield grid[index], run, runs[task]


def _recompute(study: Study, setting: Setting, run: int, root_seed: int) -> list[Row]:
    """Without the reasons of unconverged runs, which would read like faults of the record."""
    with redirect_stderr(io.StringIO()):
        return simulate(study, setting, run, root_seed)
