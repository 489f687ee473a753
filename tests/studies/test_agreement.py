"""The criteria of `verify`, on runs that are made up."""

import numpy as np
import pytest

from replication.record.agreement import Pair, judge_exactly, judge_statistically
from replication.record.verification import _choose
from replication.runs.study import Study


def rows(estimate):
    return [{"variant": "", "estimate": f"{estimate:.9e}"}]


def pairs_of(recorded, recomputed):
    both = enumerate(zip(recorded, recomputed, strict=True))
    return [Pair({}, run, rows(old), rows(new)) for run, (old, new) in both]


def with_other_rounding(size, factor, seed):
    """Three runs in ten take another path, and the others change in the sixth digit."""
    rng = np.random.default_rng(seed)
    recorded, other = rng.lognormal(-10, 0.3, (2, size))
    rounded = recorded * (1 + 1e-6 * rng.standard_normal(size))
    return pairs_of(factor * recorded, np.where(rng.random(size) < 0.3, other, rounded))


def test_the_exact_comparison_notices_the_last_digit():
    assert judge_exactly(pairs_of([1, 2], [1, 2])).word == "confirmed"
    verdict = judge_exactly(pairs_of([1, 2], [1, 2 + 1e-9]))
    assert verdict.word == "different"
    assert "run 1: recorded" in verdict.fault


@pytest.mark.parametrize("size", [3, 10, 40, 200])
def test_other_rounding_is_no_fault_and_a_scaled_record_is_never_confirmed(size):
    for seed in range(30):
        sound = judge_statistically(with_other_rounding(size, 1, seed)).word
        assert sound == "confirmed" or (sound == "unchecked" and size < 200)
        for factor in (0, 0.99, 1.01, 2):
            edited = judge_statistically(with_other_rounding(size, factor, seed)).word
            assert edited == "different" or (edited == "unchecked" and size < 200)


def test_runs_that_found_no_failure_confirm_nothing():
    assert judge_statistically(pairs_of([0] * 50, [0] * 50)).word == "unchecked"


def test_a_bias_in_a_minority_of_the_runs_shows_as_a_drift():
    verdict = judge_statistically(pairs_of([1] * 100, [1] * 70 + [1.05] * 30))
    assert "drift by +5.5" in verdict.fault


@pytest.mark.parametrize("seed", range(10))
def test_a_sample_takes_settings_in_turn_and_holds_an_estimate_that_is_not_zero(seed):
    study = Study("a", "convex", "sis", runs=20, settings={"samples": [1, 2, 3, 4]})
    runs = [rows(task == 47) for task in range(80)]
    assert list(_choose(study, runs, 1, seed)) == [({"samples": 3}, 7, rows(1))]
    chosen = [(setting["samples"], run) for setting, run, _ in _choose(study, runs, 5, seed)]
    assert len(set(chosen)) == 5
    assert {samples for samples, _ in chosen} == {1, 2, 3, 4}
