"""A finished run leaves no arrays for the garbage collector, which counts objects and not bytes."""

import gc
import weakref

import pytest

import rare_events
from rare_events import models

SAMPLERS = [
    *("sis", "mlsis", "subset_simulation", "multilevel_subset_simulation", "enkf", "cbree"),
    *("cross_entropy", "importance_sampling", "line_sampling", "monte_carlo", "estimate"),
]


@pytest.fixture
def no_collector():
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize("name", SAMPLERS)
def test_samples_go_with_their_result(name, no_collector):
    result = getattr(rare_events, name)(models.linear(2, 2.0), seed=1)
    samples = weakref.ref(result.samples)
    del result
    assert samples() is None
