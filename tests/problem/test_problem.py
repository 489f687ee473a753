import itertools
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from rare_events import Hierarchy, LimitStateError, Problem, form, models, monte_carlo
from rare_events._steps.run import Run
from rare_events.evaluation import evaluate

POINTS = np.random.default_rng(0).standard_normal((200, 2))


def margin(x):
    return 3 - x[..., 0]


def unsolved_above_one(x):
    return np.where(x[..., 0] > 1, np.nan, 5.0)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({}, "dimension"),
        ({"dimension": 0}, "dimension"),
        ({"dimension": 2, "inputs": [stats.norm()]}, "dimension is 2"),
        ({"inputs": []}, "inputs"),
        ({"inputs": stats.norm()}, "inputs"),
        ({"dimension": 1, "vectorized": "no"}, "vectorized"),
        ({"dimension": 1, "executor": 4}, "executor"),
        ({"dimension": 1, "executor": ThreadPoolExecutor}, "executor"),
        ({"dimension": 1, "journal": True}, "journal"),
        ({"dimension": 1, "journal": "a", "journal_tolerance": -1}, "journal_tolerance"),
        ({"dimension": 1, "tasks": 0}, "tasks"),
        ({"dimension": 1, "on_nan": "ignore"}, "on_nan"),
    ],
)
def test_a_bad_argument_is_named(arguments, named):
    with pytest.raises(ValueError, match=named):
        Problem(margin, **arguments)


def test_points_of_the_wrong_shape_are_refused():
    with pytest.raises(ValueError, match=r"shape \(N, 3\)"):
        Problem(margin, 3)(POINTS)


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize(
    "g",
    [lambda x: None, lambda x: x, lambda x: margin(x) > 0, lambda x: 1j * margin(x), str],
    ids=["None", "shape", "bool", "complex", "text"],
)
def test_what_is_no_real_number_for_each_point_is_refused(g, vectorized):
    with pytest.raises(LimitStateError):
        Problem(g, 2, vectorized=vectorized, on_nan="fail")(POINTS)


def test_nan_raises_with_the_physical_input():
    inputs = {"load": stats.norm(10, 2), "width": stats.norm(5, 1)}
    with pytest.raises(LimitStateError, match="load = 12, width = 5") as caught:
        Problem(unsolved_above_one, inputs=inputs)([[-9, 0], [1, 0]])
    assert caught.value.point.tolist() == [12, 5]


@pytest.mark.parametrize(("on_nan", "value"), [("fail", -np.inf), ("safe", np.inf)])
def test_nan_can_be_counted(on_nan, value):
    values, failed = Problem(unsolved_above_one, 1, on_nan=on_nan)._evaluate([[0], [2], [3]])
    assert (values.tolist(), failed) == ([5, value, value], 2)


@pytest.mark.parametrize("vectorized", [True, False])
def test_g_may_overwrite_its_argument(vectorized):
    def overwriting(x):
        x *= 2
        return x[..., 0]

    points = POINTS.copy()
    assert np.array_equal(Problem(overwriting, 2, vectorized=vectorized)(points), 2 * POINTS[:, 0])
    assert np.array_equal(points, POINTS)


def test_an_exception_from_one_point_keeps_its_type_and_gains_the_input():
    with pytest.raises(ZeroDivisionError) as caught:
        Problem(lambda x: 1 / float(x[0]), 1, vectorized=False)([[1.0], [0.0]])
    assert "[0.0]" in caught.value.__notes__[0]


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize("workers", [1, 3])
def test_threads_give_the_serial_values(workers, vectorized):
    with ThreadPoolExecutor(workers) as pool:
        problem = Problem(margin, 2, vectorized=vectorized, executor=pool)
        assert np.array_equal(problem(POINTS), margin(POINTS))


def test_processes_give_the_serial_values_and_pass_errors_back():
    linear = models.linear()
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert np.array_equal(Problem(linear.limit_state, 2, executor=pool)(POINTS), linear(POINTS))
        with pytest.raises(LimitStateError) as caught:
            Problem(np.negative, 2, vectorized=False, executor=pool)(POINTS)
    assert np.array_equal(caught.value.point, POINTS[0])


def test_a_standard_normal_problem_does_not_import_scipy():
    code = "import sys, rare_events; rare_events.Problem(sum, 2); sys.exit('scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_hierarchy_rescales_its_costs_and_slices():
    levels = Hierarchy([Problem(margin, n) for n in (1, 2, 3)], costs=[1, 4, 16])
    assert (levels.costs, levels.dimension) == ((1 / 16, 1 / 4, 1), 3)
    assert (levels[:2].costs, levels[:2].dimension) == ((1 / 4, 1), 2)
    with pytest.raises(ValueError, match="coarse to fine"):
        levels[::-1]


@pytest.mark.parametrize(
    ("g", "vectorized"),
    [
        (lambda u: np.ma.sqrt(u[:, 0]), True),
        (lambda u: np.ma.sqrt(u), True),
        (lambda u: list(np.ma.sqrt(u[:, 0])), True),
        (lambda u: pd.array([None, 2], dtype="Float64"), True),
        (lambda u: [pd.NA, 2], True),
        (lambda u: np.ma.sqrt(u)[0], False),
    ],
)
def test_masked_values_are_failed_solves(g, vectorized):
    values, failed = Problem(g, 1, vectorized=vectorized, on_nan="safe")._evaluate([[-1], [4]])
    assert (values.tolist(), failed) == ([np.inf, 2], 1)
    with pytest.raises(LimitStateError, match="u1 = -1"):
        Problem(g, 1, vectorized=vectorized)([[-1], [4]])


@pytest.mark.parametrize("kind", [bool, object, "boolean"])
def test_truth_values_are_refused_in_any_wrapping(kind):
    with pytest.raises(LimitStateError, match="real numbers"):
        Problem(lambda u: pd.Series([True, False], dtype=kind), 1)([[0], [1]])


@pytest.mark.parametrize("size", [1, 2, 5])
@pytest.mark.parametrize("wrap", [np.squeeze, lambda v: v[:, None], pd.DataFrame, pd.Series, list])
def test_one_value_for_each_point_in_any_wrapping(wrap, size):
    points = POINTS[:size]
    assert np.array_equal(Problem(lambda x: wrap(margin(x)), 2)(points), margin(points))


@pytest.mark.parametrize("size", [1, 2, 3, 4, 128])
@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("workers", [0, 2])
def test_g_of_one_point_is_caught_at_every_batch_size(size, dimension, workers):
    with ThreadPoolExecutor(2) as pool:
        problem = Problem(
            lambda x: x[0] - x[dimension - 1], dimension, executor=pool if workers else None
        )
        with pytest.raises(LimitStateError, match="vectorized=False"):
            problem(np.ones((size, dimension)))


@pytest.mark.parametrize("method", [form, lambda problem: monte_carlo(problem, samples=2)])
def test_an_estimator_reports_the_wrong_shape(method):
    with pytest.raises(LimitStateError, match="vectorized=False"):
        method(Problem(lambda x: 3 + x[0] - x[1], 2))


@pytest.mark.parametrize(("tasks", "calls"), [(None, 64), (3, 3), (150, 150), (1000, 200)])
def test_the_split_can_be_set(tasks, calls):
    sizes = []
    with ThreadPoolExecutor(2) as pool:
        problem = Problem(
            lambda x: sizes.append(len(x)) or margin(x), 2, executor=pool, tasks=tasks
        )
        assert np.array_equal(problem(POINTS), margin(POINTS))
    assert (len(sizes), sum(sizes)) == (calls, 200)


def test_a_dask_client_is_an_executor():
    distributed = pytest.importorskip("distributed", reason="needs Dask")
    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(n_workers=1, processes=False, **loopback) as client:
        problem = Problem(lambda x: 3 - x[:, 0], 2, executor=client, tasks=4)
        assert np.array_equal(problem(POINTS), margin(POINTS))


def test_jobs_without_callbacks_are_polled():
    class Job:
        def __init__(self, function, argument):
            self.result = lambda: function(argument)
            self.done = lambda: True

    class Scheduler:
        submit = Job

    assert np.array_equal(evaluate(margin, POINTS, True, Scheduler()), margin(POINTS))


@pytest.mark.parametrize("on_nan", ["raise", "fail"])
def test_a_probe_forgives_only_what_it_is_asked_to(on_nan, tmp_path):
    def g(u):
        return np.nan if u[0] > 1 else 1 / float(u[0])

    problem = Problem(g, 1, vectorized=False, on_nan=on_nan, journal=tmp_path / "journal")
    points, counted = np.array([[2.0], [0.0], [0.5]]), np.nan if on_nan == "raise" else -np.inf
    values = Run("test", problem, 0, 10, False).probe(points, forgiving=True)
    assert np.array_equal(values, [counted, np.nan, 2], equal_nan=True)
    with pytest.raises(ZeroDivisionError):
        Run("test", problem, 0, 10, False).probe(points)


def test_too_many_inputs_are_refused_with_the_limit():
    assert Problem(np.sum, 100_000).dimension == 100_000
    with pytest.raises(ValueError, match="limit is 100,000 inputs"):
        Problem(np.sum, 10**12)
    with pytest.raises(ValueError, match="limit of 100,000"):
        Problem(np.sum, inputs=itertools.repeat(stats.norm()))
