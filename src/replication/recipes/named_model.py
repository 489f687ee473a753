"""Lets one study run on all the problems on which the estimators are compared."""

from collections.abc import Callable
from functools import partial

from rare_events.models._analytic import convex, series_system
from rare_events.models._diffusion import diffusion
from rare_events.models._heat_transfer import heat_transfer
from rare_events.models._oscillator import oscillator
from rare_events.problem import Hierarchy, Problem

_MODELS: dict[str, Callable[[], Problem | Hierarchy]] = {
    "convex": convex,
    "series_system": series_system,
    "oscillator": oscillator,
    "heat_transfer": partial(heat_transfer, dimension=5),
    "diffusion": diffusion,
}


def named_model(model: str) -> Problem | Hierarchy:
    return _MODELS[model]()
