"""`estimate(known=...)`."""

import pickle
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from reuse_helpers import Bar, assert_meets, bar, exact
from scipy import stats

from rare_events import (
    ConvergenceWarning,
    Hierarchy,
    JournalWarning,
    Problem,
    estimate,
    monte_carlo,
)

DATA = Path(__file__).parents[1] / "data"
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def first():
    return estimate(bar(), budget=50, seed=1)


def test_the_solves_are_named_columns(first):
    table = pd.DataFrame(pickle.loads(pickle.dumps(first)).solves)
    assert list(table) == ["load", "area", "limit", "strength", "level", "G"]
    assert len(table) == first.evaluations
    assert np.allclose(table.G, Bar()(table.load, table.strength, 2.5, 1), rtol=0, atol=1e-12)


@pytest.mark.parametrize(("seed", "change"), [(1, {"scatter": 0.25}), (2, {"area": 2.2})])
def test_a_few_new_solves_answer_another_question(first, seed, change):
    result = estimate(bar(g := Bar(), **change), budget=30, known=first, seed=seed)
    assert_meets(result, exact(**change))
    assert g.solves == result.evaluations == len(result.solves["G"]) <= 30
    assert result.known_solves == 50


def test_a_result_passes_on_what_it_knew_and_nothing_counts_twice(first):
    second = estimate(bar(), budget=14, known=first, seed=1)
    third = estimate(bar(), budget=14, known=[second, pd.DataFrame(first.solves)], seed=1)
    assert third.known_solves == 50 + 14 - 3  # three of the new solves repeated known ones


def test_the_checks_count_among_the_rounds(first):
    assert_meets(estimate(bar(g := Bar()), budget=40, rounds=2, known=first, seed=1), exact())
    assert g.batches == 2


@pytest.mark.parametrize("error", [1.02, 1.3])
def test_a_table_of_another_model_is_set_aside(first, error):
    with pytest.warns(ConvergenceWarning, match="contradict the known"):
        result = estimate(bar(Bar(error)), budget=45, known=first, seed=1)
    assert_meets(result, exact(area=2.5 / error))
    assert result.known_solves == 0


def test_solves_that_cannot_occur_are_left_out(first):
    inputs = {"load": stats.uniform(1000, 1800), "strength": stats.lognorm(0.1, scale=1200)}
    problem = Problem(Bar(), inputs=inputs | {"area": 2.5, "limit": 1})
    result = estimate(problem, budget=20, known=first, seed=1)
    outside = np.count_nonzero(abs(first.solves["load"] - 1900) > 900)
    assert result.known_solves == 50 - outside < 50
    assert f"{outside} of the 50 solves" in result.message


def test_each_level_keeps_its_own_solves():
    def levels(scatter):
        return Hierarchy([bar(Bar(0.9), scatter), bar(scatter=scatter)], costs=[1, 8])

    first = estimate(levels(0.2), budget=40, seed=1)
    assert set(first.solves["level"]) == {0, 1}
    assert_meets(estimate(levels(0.22), budget=30, known=first, seed=1), exact(0.22))
    alone = estimate(bar(), budget=14, known=first, seed=1)
    assert alone.known_solves == first.solves["level"].sum()


@pytest.mark.parametrize(
    ("known", "cause"),
    [
        (3, "known must be"),
        ("absent.csv", "absent.csv cannot be read"),
        ({"load": [1.0], "strenght": [1.0], "G": [0]}, "strength; did you mean strenght"),
        ({"load": [1.0], "strength": [1.0]}, "no column for G"),
        ({"load": [1.0], "strength": [1.0], "G": [None]}, "no value for G"),
        ({"load": [1.0, 2.0], "strength": [1.0], "G": 0}, "column strength has the shape"),
        ({"load": [np.nan], "strength": [1.0], "G": [0]}, "row 0 has no finite value for load"),
        (monte_carlo(bar(area=1), samples=200, seed=1), "Only estimate, curve and design keep"),
    ],
)
def test_a_mistake_is_named_before_any_solve(known, cause):
    with pytest.raises(ValueError, match=cause):
        estimate(bar(Bar(stops_after=0)), budget=20, known=known)


def test_a_journal_serves_another_distribution_and_that_call_can_be_repeated(tmp_path):
    path = tmp_path / "bar.journal"
    first = estimate(bar(journal=path), budget=40)
    with pytest.raises(ValueError, match=r"other distributions; to build on its solves.*known="):
        estimate(bar(scatter=0.25, journal=path), budget=20)
    wider, again = (estimate(bar(scatter=0.25, journal=path), budget=20, known=path) for _ in "12")
    assert_meets(wider, exact(0.25))
    assert (wider.known_solves, wider.reused_solves) == (40, 0)
    assert (again.probability, again.reused_solves) == (wider.probability, 20)
    assert estimate(bar(journal=path), budget=40).probability == first.probability

    with pytest.raises(JournalWarning, match="known="):  # and not after a solve, which would stop
        estimate(bar(Bar(stops_after=0), journal=path), budget=200)


def test_a_system_journal_that_release_0_2_wrote_is_known_whole(tmp_path):
    def g(strength, load, area):
        return {"yielding": area * strength - load, "cracking": 30 - 1.2 * load}

    inputs = {"strength": stats.lognorm(0.1, scale=12), "load": stats.gumbel_r(8, 1.6), "area": 2.0}
    path = Path(shutil.copy(DATA / "format2_system.journal", tmp_path))  # as bf220f6 wrote it
    result = estimate(Problem(g, inputs=inputs, system="series"), budget=20, known=path, seed=1)
    assert result.known_solves == 40
    capacity = inputs["strength"].expect(lambda s: inputs["load"].sf(min(2 * s, 25)))
    assert_meets(result, capacity)
    assert path.read_bytes() == (DATA / "format2_system.journal").read_bytes()


def test_a_noisy_model_does_not_contradict_itself():
    rng = np.random.default_rng(0)
    problem = Problem(lambda u: 3 - u[:, 0] + 0.05 * rng.standard_normal(len(u)), 2)
    u = rng.normal([3, 0], size=(40, 2))
    table = {"U1": u[:, 0], "u2": u[:, 1], "g": problem(u)}
    with warnings.catch_warnings(action="ignore"):
        assert estimate(problem, budget=20, known=table, seed=1).known_solves == 40


def test_a_coarse_level_may_lack_an_input_and_a_lone_problems_result_is_of_the_finest():
    coarse = Problem(lambda u: 3.5 - u[:, 0], 1)
    fine = Problem(lambda u: 3.5 - u[:, 0] - 0.3 * u[:, 1], 2)
    levels, truth = Hierarchy([coarse, fine], costs=[1, 10]), stats.norm.sf(3.5 / 1.09**0.5)
    for problem in (levels, fine):
        first = estimate(problem, budget=40, seed=1)
        assert np.array_equal(
            np.isnan(first.solves["u2"]), first.solves["level"] < (problem is levels)
        )
        result = estimate(levels, budget=40, known=first, seed=1)
        assert_meets(result, truth)
        assert result.known_solves >= 0.9 * first.evaluations
