"""Problems as engineers state them: inputs by name, constants, labels and systems."""

import functools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.special import ndtr

from rare_events import Hierarchy, LimitStateError, Problem, form, line_sampling, monte_carlo
from rare_events._steps.run import Run

INPUTS = {"strength": stats.norm(10, 1), "area": 2.0, "load": stats.norm(5, 2)}
U = np.random.default_rng(0).standard_normal((30, 2))
MARGINS = (10 + U[:, 0]) * 2 - (5 + 2 * U[:, 1])


def margin(load, area, strength):
    return strength * area - load


class Beam:
    def __call__(self, load, area, strength):
        return margin(load, area, strength)


@functools.wraps(margin)
def forwarded(*args, **kwargs):
    return margin(*args, **kwargs)


@functools.wraps(margin)
def unpacked(x):
    return margin(*x.T[::-1])


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize(
    "g",
    [
        margin,
        Beam(),
        forwarded,
        unpacked,
        np.vectorize(margin),
        functools.partial(lambda factor, load, strength: strength * factor - load, 2),
        lambda *, load, area, strength: strength * area - load,
        lambda load, area, /, strength: strength * area - load,
        lambda **inputs: margin(**inputs),
        lambda load, **rest: margin(load, **rest),
        lambda load, area=7, strength=7, factor=1: factor * strength * area - load,
        lambda x: x[..., 0] * x[..., 1] - x[..., 2],
        lambda x, area: x[..., 0] * area - x[..., 1],
    ],
)
def test_g_gets_its_inputs_as_its_signature_asks(g, vectorized):
    assert np.allclose(Problem(g, inputs=INPUTS, vectorized=vectorized)(U), MARGINS)


@pytest.mark.parametrize(
    ("g", "names", "vectorized"),
    [
        (lambda x: 3 - x[:, 0], "x", True),
        (lambda x: 3 - x[0], "x", False),
        (lambda x: 3 - x, "x", True),
        (lambda x: math.fsum([3, -x]), "x", False),
        (lambda x: 3 - x[:, 0], "xy", True),
        (lambda x, y=3: y - x[:, 0], "xy", True),
        (lambda u, y=3: y - u[:, 0], "xy", True),
        (lambda x, y=0: 3 - x + 0 * y, "xy", True),
        (lambda *args: 3 - args[0][:, 0], "xy", True),
        (lambda x, **options: 3 - x[:, 0], "xy", True),
    ],
)
def test_a_function_of_one_array_keeps_it_whatever_its_parameter_is_called(g, names, vectorized):
    problem = Problem(g, inputs=dict.fromkeys(names, stats.norm()), vectorized=vectorized)
    assert np.array_equal(problem(U[:, : len(names)]), 3 - U[:, 0])


@pytest.mark.parametrize(
    ("g", "inputs", "cause"),
    [
        (lambda laod, strength: 1, INPUTS, "laod is not an input; did you mean load"),
        (lambda load, strength, aera=1: 1, INPUTS, "default of its parameter aera"),
        (margin, INPUTS | {"area": math.nan}, "constant area"),
        (margin, INPUTS | {"area": True}, "constant area"),
        (margin, {"area": 1.0}, "only constants"),
        (sum, {1: stats.norm(), "1": stats.norm()}, "2 entries named 1"),
    ],
)
def test_names_that_do_not_fit_are_refused(g, inputs, cause):
    with pytest.raises(ValueError, match=cause):
        Problem(g, inputs=inputs)


def test_an_input_that_g_does_not_take_is_pointed_out():
    with pytest.warns(UserWarning, match="no parameter for strength"):
        Problem(lambda load, area: area - load, inputs=INPUTS)


def test_constants_are_no_coordinates():
    problem = pickle.loads(pickle.dumps(Problem(margin, inputs=pd.Series(INPUTS))))
    assert (problem.names, problem.dimension) == (("strength", "load"), 2)
    assert (problem.constants, problem.discrete_inputs) == ({"area": 2.0}, ())
    assert problem.to_physical([1, 1]).tolist() == [11, 7]
    counted = Problem(sum, inputs={"cells": np.int64(8), "cracks": stats.poisson(2)})
    assert (repr(counted.constants), counted.discrete_inputs) == ("{'cells': 8}", ("cracks",))


def test_labelled_points_are_read_by_label():
    problem = Problem(margin, inputs=INPUTS)
    frame = pd.DataFrame({"load": U[:, 1], "note": "a", "strength": U[:, 0]})
    for points in (frame, frame.to_dict("list"), frame.to_records()):
        assert np.allclose(problem(points), MARGINS)
    assert problem.to_physical(pd.Series({"load": 1, "strength": 0})).tolist() == [10, 7]
    assert np.allclose(problem(pd.DataFrame(U)), MARGINS)
    with pytest.raises(ValueError, match="lacks strength"):
        problem(frame.rename(columns={"strength": "R"}))


@pytest.mark.parametrize("size", [3, 30])
def test_a_sorted_pandas_result_is_read_by_its_index(size):
    problem = Problem(lambda x: pd.Series(x[:, 0]).sort_values(ascending=False), 2)
    assert np.array_equal(problem(U[:size]), U[:size, 0])


def test_the_index_of_a_table_lookup_is_no_order_of_rows():
    capacity = pd.Series([10.0, 20.0])
    problem = Problem(lambda u: capacity.loc[(u[:, 0] > 0).astype(int)], 1)
    assert problem([[1], [-1]]).tolist() == [20, 10]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.permutations("abcd"), st.integers(1, 4))
def test_levels_share_their_inputs_by_name(order, size):
    marginals = {name: stats.norm(10 * k, 1 + k) for k, name in enumerate("abcd")}
    coarse = Problem(lambda x: x[:, 0], inputs={name: marginals[name] for name in order[:size]})
    levels = Hierarchy([coarse, Problem(lambda x: x[:, "abcd".index(order[0])], inputs=marginals)])
    u = np.random.default_rng(1).standard_normal((5, 4))
    run = Run("test", levels, 0, 100, False)
    assert np.array_equal(run.evaluate(u, 0), run.evaluate(u, 1))
    assert coarse.names == tuple(order[:size])


def test_a_reordered_level_keeps_its_correlation():
    def level(names, correlation):
        inputs = {name: stats.lognorm(0.2 * ord(name) / 97) for name in names}
        return Problem(lambda a, b, c: a - 2 * b + 3 * c, inputs=inputs, correlation=correlation)

    coarse = level("cab", [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]])
    fine = level("abc", [[1, 0, 0.5], [0, 1, 0], [0.5, 0, 1]])
    u = np.random.default_rng(1).standard_normal((5, 3))
    assert np.allclose(Hierarchy([coarse, fine])[0](u), fine(u))


@pytest.mark.parametrize(("system", "k"), [("series", 1), (2, 2), ("parallel", 3)])
def test_systems_against_the_binomial_law(system, k):
    problem = Problem(lambda u: 0.5 - u, 3, system=system)
    result = monte_carlo(problem, seed=1, samples=50_000)
    assert problem.failures_needed(3) == k
    truth = stats.binom(3, ndtr(-0.5)).sf(k - 1)
    assert result.probability == pytest.approx(truth, rel=4 * result.cov)


@pytest.mark.parametrize("workers", [0, 2])
@pytest.mark.parametrize(
    ("g", "vectorized"),
    [
        (lambda u1, u2: (1 - u1, 2 - u2), True),
        (lambda u1, u2: {"shear": 1 - u1, "bending": 2 - u2}, True),
        (lambda u1, u2: pd.DataFrame({"shear": 1 - u1, "bending": 2 - u2}), True),
        (lambda u1, u2: [1 - u1, 2 - u2], False),
    ],
)
def test_components_come_in_any_container(g, vectorized, workers):
    with ThreadPoolExecutor(2) as pool:
        options = {"vectorized": vectorized, "executor": pool if workers else None}
        run = Run("test", Problem(g, 2, system="series", **options), 0, 100, False)
        assert np.array_equal(run.evaluate_components(U), [1, 2] - U)
    fails = ([1, 2] - U).min(axis=1) <= 0
    assert run.evaluations == len(U)
    assert 0 < fails.sum() < len(U)
    assert np.array_equal(run.components_at(U)[fails], ([1, 2] - U)[fails])
    assert np.isnan(run.components_at(U)[~fails]).all()


def test_labelled_components_keep_their_columns():
    def worst_first(u1, u2):
        return pd.Series({"a": u1, "b": u2}).sort_values()

    problem = Problem(worst_first, 2, system="series", vectorized=False)
    components = Run("test", problem, 0, 100, False).evaluate_components(U)
    assert np.array_equal(components[:, np.argsort(problem.component_names)], U)


@pytest.mark.parametrize(("on_nan", "values"), [("fail", [-np.inf, 1]), ("safe", [2, 1])])
def test_a_component_that_is_nan_counts_alone(on_nan, values):
    problem = Problem(lambda u: np.where(u < 0, np.nan, u), 2, system="series", on_nan=on_nan)
    assert problem([[-1, 2], [1, 2]]).tolist() == values


def test_a_system_that_does_not_fit_is_refused():
    for system in ("serial", 0, 1.5, True):
        with pytest.raises(ValueError, match="system"):
            Problem(sum, 2, system=system)
    with pytest.raises(ValueError, match="system is 3, but G returns 2 components"):
        Problem(lambda u: u, 2, system=3)(U)
    for size in (2, 30):
        with pytest.raises(LimitStateError, match=r"\(N, m\)"):
            Problem(lambda u1, u2: np.array([u1, u2]), 2, system="series")(U[:size])
    with pytest.raises(LimitStateError, match="set system="):
        Problem(lambda u: u, 2)(U)


def margin_by_name(load, area, strength):
    return strength * area - load


@pytest.mark.parametrize(
    "gradient",
    [
        lambda x: [x[1], x[0], -1],
        lambda x, area: [area, -1],
        lambda x: pd.Series({"load": -1, "strength": x[1]}),
        lambda area, strength: {"load": -1, "area": strength, "strength": area},
    ],
)
def test_a_gradient_takes_names_and_constants_as_g_does(gradient):
    result = form(Problem(margin_by_name, inputs=INPUTS), gradient=gradient)
    assert result.reliability_index == pytest.approx(15 / math.sqrt(8))


@pytest.mark.parametrize("labelled", [dict, pd.Series])
def test_the_labels_of_a_start_and_of_a_direction_win(labelled):
    two_modes = Problem(lambda u1, u2: np.minimum(3 - u1, 4 - u2), 2)
    start = labelled({"u2": 4, "u1": 0})
    assert form(two_modes, start=start, check=False).reliability_index == pytest.approx(4)
    plane = Problem(lambda u: 3 - u[:, 0], 2)
    result = line_sampling(plane, direction=labelled({"u2": 0, "u1": 1}), samples=10, seed=0)
    assert result.probability == pytest.approx(ndtr(-3), rel=1e-3)
    with pytest.raises(ValueError, match=r"start is labelled .* but lacks u1"):
        form(plane, start=labelled({"u2": 4}))
