"""The study of truncated Karhunen–Loève expansions, against closed forms and an exact field."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.special import ndtr
from statistics_helpers import STANDARD_ERRORS, assert_unbiased, repeat

from rare_events import Problem, line_sampling, models
from replication.analysis.outlook.intervals import columns
from replication.analysis.outlook.truncation import BENCHMARKS, Doublings, by_mesh
from replication.recipes.halved_truncation import halved_truncation

DIFFUSION = BENCHMARKS["diffusion_truncation"]


def test_both_truncations_of_a_plane_have_their_exact_probability():
    slopes = 1 / np.arange(1, 10)
    plane = Problem(lambda u: 3.5 - u @ slopes, dimension=9)
    runs = repeat(halved_truncation, plane, 40, samples=200)
    for variant, terms in (("halved", 4), ("whole", 9)):
        truth = ndtr(-3.5 / np.linalg.norm(slopes[:terms]))
        assert np.mean([run[variant].probability for run in runs]) == pytest.approx(
            truth, rel=1e-6 if variant == "halved" else 0.02
        )
    assert_unbiased([run["whole"] for run in runs], truth, control=1.05)


def test_the_ratio_is_far_sharper_than_either_probability():
    runs = repeat(halved_truncation, models.flow_rate(levels=8, dimension=40), 20, samples=50)
    halved, whole = (np.log([run[name].probability for run in runs]) for name in runs[0])
    assert np.std(whole - halved) < np.std(whole) / 20


def with_order(order, slope=-1.0):
    """Doublings of log P = −9 + slope · lostᵒʳᵈᵉʳ, whose replicates have a little noise."""
    lost = 0.4 / 1.9 ** np.arange(7)
    exact = (-9 + slope * lost**order)[:, None]
    noise = 1e-8 * np.random.default_rng(0).standard_normal((6, 20))
    return Doublings(10 * 2 ** np.arange(6), lost[:-1], lost[1:], exact[:-1] + noise, exact[1:])


@pytest.mark.parametrize("slope", [-1.0, 0.3])
@pytest.mark.parametrize("order", [0.5, 1, 2])
def test_the_order_is_measured_and_not_assumed(order, slope):
    assert with_order(order, slope).order()[0] == pytest.approx(order, abs=0.003)


def test_the_order_is_in_doubt_if_no_single_power_fits():
    first, second = with_order(1, 0.1), with_order(2)
    mixed = replace(
        first,
        log_halved=first.log_halved + second.log_halved,
        log_whole=first.log_whole + second.log_whole,
    )
    assert first.order_error < 0.003 < 0.1 < mixed.order_error


@pytest.mark.parametrize("order", [1, 1.2, 2, 3])
def test_the_extrapolation_is_within_its_error(order):
    doublings = with_order(order)
    assert abs(doublings.log_untruncated()[0] + 9) <= doublings.extrapolation_error + 1e-7
    assert (doublings.extrapolation_error < 1e-6) == (order == 1)


def diffusion_runs(dimensions, runs, samples):
    rows = []
    for dimension in dimensions:
        model = models.diffusion(11, False, dimension=dimension)[-1]
        for run in range(runs):
            results = halved_truncation(model, samples=samples, seed=100 * dimension + run)
            rows += [(dimension, name, result.probability) for name, result in results.items()]
    table = pd.DataFrame(rows, columns=["dimension", "variant", "estimate"])
    return table.assign(levels=11, correlation_length=0.01, cost=0, steps=0)


def exact_field_limit_state(u):
    """The diffusion problem whose log a is drawn exactly at the midpoints, as a Markov chain."""
    h, variance = 1 / u.shape[1], math.log(1.01)
    memory = math.exp(-h / 0.01)
    shocks = u * np.where(np.arange(u.shape[1]), math.sqrt(1 - memory**2), 1)
    field = math.sqrt(variance) * lfilter([1], [1, -memory], shocks) - variance / 2
    return 0.535 - np.exp(-field) @ (h * (1 - h * (np.arange(u.shape[1]) + 0.5)))


def test_the_untruncated_diffusion_agrees_with_a_field_that_has_no_expansion():
    runs = diffusion_runs([150, 300], runs=20, samples=100)
    (doublings,) = by_mesh(runs, DIFFUSION, lambda terms, **_: terms).values()
    exact = line_sampling(Problem(exact_field_limit_state, 1000), samples=2000, check=False, seed=0)
    untruncated = doublings.log_untruncated()
    tolerance = STANDARD_ERRORS * math.hypot(untruncated.std(), exact.cov)
    assert abs(untruncated[0] - math.log(exact.probability)) < tolerance
    assert abs(doublings.log_probability(300)[0] - math.log(exact.probability)) > tolerance


@pytest.mark.parametrize("dimensions", [[150], [150, 400], [40, 80]])
def test_dimensions_that_do_not_double_through_the_papers_are_refused(dimensions):
    with pytest.raises(ValueError, match="must double from each to the next, and include 150"):
        by_mesh(pd.DataFrame({"dimension": dimensions}), DIFFUSION, lambda **_: 0)


@pytest.mark.parametrize(
    ("study", "model"),
    [
        ("diffusion_truncation", models.diffusion),
        ("flow_rate_truncation", lambda levels: models.flow_rate(0.3, levels)),
        ("rough_flow_rate_truncation", lambda levels: models.flow_rate(0.1, levels)),
        ("flow_cell_truncation", models.flow_cell),
    ],
)
def test_each_benchmark_describes_its_model(study, model):
    levels, benchmark = model(5), BENCHMARKS[study]
    assert (levels.dimension, 1 / levels.mesh_sizes[-1]) == (benchmark.terms, benchmark.elements(5))


def test_an_interval_leaves_out_the_value_and_counts_nan_against_itself():
    replicates = np.array([500.0, *range(201)])
    assert columns("x", replicates, margin=1) == {"x": 500, "x_lower": 4, "x_upper": 196}
    replicates[-10:] = np.nan
    assert columns("x", replicates) == {"x": 500, "x_lower": -math.inf, "x_upper": math.inf}
