"""A Gaussian for each part of the failure domain, fitted to weighted failures."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, softmax

from rare_events._estimate.direct.design_points import Mode
from rare_events._types import Array
from rare_events.densities.base import standard_normal_log_pdf
from rare_events.densities.mixture import Mixture
from rare_events.densities.spiked import SpikedGaussian, SpikedMixture
from rare_events.sampling.weights import effective_sample_size, normalised

FEWEST_TO_FIT = 4  # effective samples; fewer give no usable spread
_DEFENSIVE_SHARE = 0.25  # goes to widened copies, whose tails keep the weights bounded
_EVEN_SHARE = 0.15  # is spread evenly, so that a part whose mass was underrated can recover
_EM_STEPS = 4  # for each pilot; the next pilot carries on from there
_NEW_PARTS = 3  # for each pilot, so that one pilot's accidents cannot take over the mixture
_NEW_MASS, _NEW_VARIANCE = 0.05, 0.5  # small and narrow, so that it takes only nearby failures
_SAMPLES_PER_INPUT = 8  # effective ones for each free part; with fewer, its fit is mostly noise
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


def defensive_mixture(parts: Sequence[Part]) -> Mixture:
    return SpikedMixture(*with_wider_copies(parts))


def refit(
    parts: list[Part], points: Array, log_weights: Array, steps: int = _EM_STEPS
) -> list[Part]:
    """Add parts where the weights are worst, then run weighted expectation–maximisation."""
    weights = truncated_weights(log_weights)
    parts = parts + _new_parts(parts, points, weights)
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


def _new_parts(parts: list[Part], points: Array, weights: Array) -> list[Part]:
    """Parts at the points that add most to the variance, as far as the samples can feed them."""
    affordable = 1 / (weights @ weights) / (_SAMPLES_PER_INPUT * points.shape[1])
    room = math.ceil(affordable) - sum(not part.is_mode for part in parts)
    if room <= 0:
        return []
    log_density, new = defensive_mixture(parts).log_pdf(points), []
    with np.errstate(divide="ignore"):
        need = np.log(weights) + standard_normal_log_pdf(points)
    for _ in range(min(room, _NEW_PARTS)):
        worst = points[np.argmax(need - log_density)]
        nearest = max(parts, key=lambda part: part.density.log_pdf(worst[None])[0])
        new.append(Part(SpikedGaussian.round(worst, _NEW_VARIANCE), nearest.hints, _NEW_MASS))
        log_density = np.logaddexp(
            log_density, math.log(_NEW_MASS) + new[-1].density.log_pdf(points)
        )
    return new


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
