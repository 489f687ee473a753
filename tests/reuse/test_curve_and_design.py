"""`curve` and `design`, against a closed form."""

import numpy as np
import pytest
from matplotlib import pyplot
from reuse_helpers import Bar, assert_meets, bar, exact
from scipy import stats

from rare_events import ConvergenceWarning, Hierarchy, Problem, curve, design, estimate, plot

pytestmark = pytest.mark.filterwarnings("error")
AREA = np.exp(3.8 * np.hypot(0.2, 0.1))  # whose reliability index is 3.8


@pytest.mark.parametrize(
    ("name", "values", "seed"), [("area", [2, 0.9, 3], 1), ("limit", [0.7, 0.9, 1.1], 2)]
)
def test_each_value_of_a_curve_meets_the_closed_form(name, values, seed):
    found = curve(bar(g := Bar()), name, values, budget=70, seed=seed)
    assert found.values == tuple(values)
    for value, result in zip(values, found.results, strict=True):
        assert_meets(result, exact(**{name: value}))
        assert set(result.solves[name]) == {value}
    assert g.solves == found.cost == sum(result.cost for result in found.results) <= 70
    assert len(found.solves["G"]) == g.solves
    (bars,) = plot(found).axes[0].containers
    assert list(bars[0].get_xdata()) == sorted(values)
    pyplot.close("all")


def test_a_stopped_curve_continues_from_its_journal(tmp_path):
    def run(g):
        return curve(bar(g, journal=tmp_path / "bar.journal"), "area", [2, 3], budget=50)

    with pytest.raises(KeyboardInterrupt):
        run(first := Bar(stops_after=25))
    resumed = run(second := Bar())
    straight = curve(bar(), "area", [2, 3], budget=50, seed=0)
    assert [r.interval for r in resumed.results] == [r.interval for r in straight.results]
    assert sum(result.reused_solves for result in resumed.results) == first.solves
    assert first.solves + second.solves <= 50 + 10  # with the witnesses of one value
    with pytest.raises(ValueError, match="G is now"):
        run(Bar(1.1))


@pytest.mark.parametrize(("seed", "bounds"), [(1, (1.5, 4)), (2, (10, 0.5))])
def test_a_design_meets_its_target(seed, bounds):
    sized = design(bar(g := Bar()), "area", bounds, reliability_index=3.8, budget=70, seed=seed)
    assert stats.norm.isf(exact(area=sized.value)) == pytest.approx(3.8, abs=0.03)
    low, high = sized.interval
    assert low <= sized.value <= high < 1.02 * low
    assert abs(sized.value - AREA) < high - low
    assert_meets(sized.result, exact(area=sized.value))
    assert g.solves == sized.cost <= 70
    assert plot(sized).axes[0].get_xlabel() == "area"
    pyplot.close("all")


@pytest.mark.parametrize(
    ("bounds", "answer"),
    [
        ((1.2, 2), "no area from 1.2 to 2 is as safe as"),
        ((3, 4), "every area from 3 to 4 is safer"),
    ],
)
def test_a_target_outside_the_range_is_said_to_be(bounds, answer):
    with pytest.warns(ConvergenceWarning, match=answer):
        sized = design(bar(), "area", bounds, probability=1e-4, budget=50, seed=1)
    assert (sized.value, sized.interval, sized.converged) == (None, None, False)
    assert_meets(sized.result, exact(area=np.clip(AREA, *bounds)), most_cov=0.15)


@pytest.mark.slow
def test_levels_and_known_solves_serve_a_curve():
    levels = Hierarchy([bar(Bar(0.9)), bar()], costs=[1, 8])
    first = estimate(levels, budget=40, seed=1)
    found = curve(levels, "area", [2, 3], budget=90, known=first, seed=1)
    for area, result in zip(found.values, found.results, strict=True):
        assert_meets(result, exact(area=area))
    assert found.cost <= 90


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda p: curve(p, "aera", [1], budget=99), "no constant aera; did you mean area"),
        (lambda p: curve(p, "load", [1], budget=99), "load is a random input"),
        (lambda p: curve(p, "area", [], budget=99), "at least one number"),
        (lambda p: curve(p, "area", [np.nan], budget=99), "each of values must be a finite"),
        (lambda p: curve(p, "area", range(1, 10), budget=99), "needs at least 108"),
        (lambda p: design(p, "area", (1, 1), probability=0.1, budget=99), "two different"),
        (lambda p: design(p, "area", (1, 2), budget=99), "either reliability_index or"),
        (lambda p: design(p, "area", (1, 2), probability=2, budget=99), "probability must lie"),
    ],
)
def test_a_mistake_is_named_before_any_solve(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(bar(Bar(stops_after=0)))


@pytest.mark.parametrize("bounds", [(0, 1e4), (0, 1e5), (-1e9, 1e9)])
def test_a_design_is_found_within_very_wide_bounds(bounds):
    problem = Problem(lambda load, limit: limit - load, inputs={"load": stats.norm(), "limit": 1.0})
    sized = design(problem, "limit", bounds, reliability_index=3.3, budget=60, seed=1)
    assert sized.value == pytest.approx(3.3, abs=0.02)
    assert sized.result.interval[0] <= sized.target <= sized.result.interval[1]


def test_a_design_is_found_where_g_levels_off_over_most_of_the_range():
    sized = design(bar(), "area", (1e-3, 1e6), reliability_index=3.8, budget=150, seed=1)
    assert stats.norm.isf(exact(area=sized.value)) == pytest.approx(3.8, abs=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_a_design_learns_from_the_deep_failures_at_its_unsafe_bound(seed):
    spreads = np.linspace(0.03, 0.15, 17)
    inputs = {f"x{k}": stats.lognorm(spread) for k, spread in enumerate([0.1, *spreads])}
    problem = Problem(
        lambda x, width: 300 * x[:, 0] - 2e4 * x[:, 1:].prod(axis=1) / width**3,
        inputs=inputs | {"width": 5.0},
    )
    sized = design(problem, "width", (2, 40), reliability_index=3.8, budget=150, seed=seed)
    width = (2e4 / 300 * np.exp(3.8 * np.linalg.norm([0.1, *spreads]))) ** (1 / 3)
    low, high = sized.interval
    assert abs(sized.value - width) < high - low < 0.05 * width
