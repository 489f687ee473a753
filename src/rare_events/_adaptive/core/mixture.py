"""A Gaussian for each part of the failure domain, fitted to weighted failures."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, softmax

from rare_events._steps.design_points.from_inside import Mode
from rare_events._steps.sampling.weights import effective_sample_size, normalised
from rare_events._util.types import Array
from rare_events.densities.spiked import SpikedGaussian, SpikedMixture

FEWEST_TO_FIT = 4  # effective samples; fewer give no usable spread
_DEFENSIVE_SHARE = 0.25  # goes to widened copies, whose tails keep the weights bounded
_EVEN_SHARE = 0.15  # is spread evenly, so that a part whose mass was underrated can recover
_EM_STEPS = 4  # for each pilot; the next pilot carries on from there
_FAINT_CLAIM = 1e-4  # of a part's strongest: fainter points would only slow its fit
_LEAST_MASS = 1e-6  # keeps the logarithm of a share finite
_WEIGHTY_MASS = 0.01  # dropping such a part would show in the estimate


class Part(NamedTuple):
    """A component. `hints` are directions known to matter; a mode's part is never dropped."""

    density: SpikedGaussian
    hints: Array
    mass: float
    is_mode: bool = False


def mode_parts(modes: Sequence[Mode], total_mass: float) -> list[Part]:
    """A unit Gaussian at each design point, with FORM's idea of their relative masses."""
    masses = total_mass * softmax(log_ndtr([-mode.beta for mode in modes])) if modes else []
    return [
        Part(SpikedGaussian.round(mode.centre), mode.planes.normals, mass, is_mode=True)
        for mode, mass in zip(modes, masses, strict=True)
    ]


def shares_of(parts: Sequence[Part]) -> Array:
    masses = np.array([part.mass for part in parts])
    return (1 - _EVEN_SHARE) * masses / masses.sum() + _EVEN_SHARE / len(parts)


def with_wider_copies(parts: Sequence[Part]) -> tuple[Array, list[SpikedGaussian]]:
    shares, fitted = shares_of(parts), [part.density for part in parts]
    shares = np.concatenate([(1 - _DEFENSIVE_SHARE) * shares, _DEFENSIVE_SHARE * shares])
    return shares, fitted + [density.widened() for density in fitted]


def refit(
    parts: list[Part], points: Array, log_weights: Array, steps: int = _EM_STEPS
) -> list[Part]:
    """Weighted expectation–maximisation."""
    weights = truncated_weights(log_weights)
    for _ in range(steps):
        mixture = SpikedMixture([part.mass for part in parts], [part.density for part in parts])
        claims = softmax(mixture.joint_log_pdf(points), axis=0) * weights
        updated = [_updated(part, points, claim) for part, claim in zip(parts, claims, strict=True)]
        parts = [part for part in updated if part is not None] or parts
    return parts


def truncated_weights(log_weights: Array) -> Array:
    """Normalised weights; if a handful carry everything, the largest are capped (Ionides, 2008)."""
    count = int(math.sqrt(len(log_weights)))
    if effective_sample_size(log_weights) < count:
        log_weights = np.minimum(log_weights, np.sort(log_weights)[-count])
    return normalised(log_weights)


def _updated(part: Part, points: Array, claim: Array) -> Part | None:
    mass = float(claim.sum())
    own = claim > _FAINT_CLAIM * claim.max()
    shares = claim[own] / claim[own].sum()
    if mass > _LEAST_MASS and (size := 1 / (shares @ shares)) >= FEWEST_TO_FIT:
        density = SpikedGaussian.fit(points[own], shares, size, part.hints)
        return part._replace(density=density, mass=mass)
    # Too few samples to fit: keep it if it is a mode, or the only cover of weighty points.
    is_needed = part.is_mode or mass > _WEIGHTY_MASS
    return part._replace(mass=max(mass, _LEAST_MASS)) if is_needed else None
