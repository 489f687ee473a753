"""The importance density: a mixture of families, each learned from all samples so far."""

import math

import numpy as np
from scipy.special import softmax

from rare_events._adaptive.core.mixture import (
    FEWEST_TO_FIT,
    mode_parts,
    refit,
    shares_of,
    truncated_weights,
    with_wider_copies,
)
from rare_events._adaptive.sampled.cut_sets import cut_set_density
from rare_events._adaptive.sampled.facets import fit_facets
from rare_events._adaptive.sampled.product import Product
from rare_events._adaptive.sampled.rounds import ImportanceSample
from rare_events._adaptive.sampled.start import CHAIN_MEMORY, Start
from rare_events._steps.run import Run
from rare_events._steps.sampling.particles import Particles
from rare_events._steps.sampling.weights import effective_sample_size, normalised
from rare_events._util.types import Array
from rare_events.densities.base import Density, log_likelihood_ratio, standard_normal_log_pdf
from rare_events.densities.mixture import Mixture
from rare_events.densities.spiked import SpikedMixture

_FIRST_SHARE = 0.1  # stays with the first density, in case a fit forgets a region
_OUTLYING_SHARE = 0.05  # a single weight with this share of the estimate is worth a search
# No family falls below these, so that it can recover. The Gaussians alone know every mode.
_LEAST_SHARE, _LEAST_GAUSSIAN_SHARE = 0.03, 0.15
_LEAST_BESIDE_PLANES = 0.6  # for the Gaussians, since new planes are judged on their own data
_SAMPLES_PER_UNKNOWN = 10  # of a plane; with fewer, it would look better than it is
_SHARE_STEPS = 10  # of expectation–maximisation, which settles fast for so few shares


class SampledProposal:
    """A mixture that starts at the modes of a search and learns from every sample it is shown.

    Its families are Gaussian parts, the cut sets of planes that follow G or its components, and,
    once those prove too poor, products. Each has the share that it earned on the last sample.
    """

    def __init__(self, run: Run, start: Start) -> None:
        self._run, self._start, self._search = run, start, start.search
        self._failures = _Failures(run.dimension)
        self._failures.add(self._search.wide_density, start.checks)
        self.parts = [start.overall, *mode_parts(self._search.near_modes, 1 - start.overall.mass)]
        widened = [part.density.widened() for part in self.parts]
        self._first = SpikedMixture(shares_of(self.parts), widened)
        self._uses_products = False
        self._shares: dict[str, float] = {}
        self._families = self._fit_families()

    @property
    def density(self) -> Mixture:
        fitted = Mixture(self._current_shares(), list(self._families.values()))
        return Mixture([1 - _FIRST_SHARE, _FIRST_SHARE], [fitted, self._first])

    @property
    def probability(self) -> float:
        """From all samples so far, less their few largest weights: it errs on the low side."""
        weights = np.sort(np.exp(self._failures.log_weights))
        return float(weights[:-FEWEST_TO_FIT].sum())

    def learn(self, sample: ImportanceSample, *, is_poor: bool = False) -> None:
        """Refit to a sample of `density`. If that was poor, products join from now on."""
        self._uses_products |= is_poor
        self._judge_families(sample)  # before they are fitted to it, so overfitting earns nothing
        self._failures.add(sample.density, sample.kept)
        if self._start.linearised:
            self._start.linearised.learn(sample.kept.points, np.vstack(sample.components))
        if len(failures := self._failures.particles) >= FEWEST_TO_FIT:
            log_weights = self._failures.log_weights
            # A single heavy weight may be all that shows of a mode.
            heavy = normalised(log_weights) > _OUTLYING_SHARE / max(len(self._search.near_modes), 1)
            new = mode_parts(self._search.locate(failures[heavy], len(sample)), 2 * _OUTLYING_SHARE)
            self.parts = refit(self.parts + new, failures.points, log_weights)
        self._families = self._fit_families()
        if len(self._families) == 1 and not self._start.linearised:
            self._try_planes(sample)

    def _try_planes(self, sample: ImportanceSample) -> None:
        """Where G is nearly flat, a density that ends at its edge wastes fewer samples."""
        points = sample.kept.points
        if len(points) < _SAMPLES_PER_UNKNOWN * (self._run.dimension + 1):
            return
        if planes := cut_set_density(fit_facets(points, sample.kept.g[:, None]), 1):
            self._families["planes"], self._shares = planes, {}
            self._judge_families(sample, _LEAST_BESIDE_PLANES)
            if self._shares["planes"] <= _LEAST_SHARE:
                del self._families["planes"]

    def _fit_families(self) -> dict[str, Density]:
        families: dict[str, Density] = {"gaussians": SpikedMixture(*with_wider_copies(self.parts))}
        linearised = self._start.linearised
        if linearised and (cut_sets := linearised.density()):
            families["cut sets"] = cut_sets
        elif linearised and linearised.needed > 1:
            self._uses_products = True
        if self._uses_products and (failures := self._weighted_failures()):
            points, shares, size = failures
            families["product"] = Product.fit(points, shares, size)
            # Failures that descend from a few ancestors make similar inputs look different.
            honest = effective_sample_size(np.append(self._failures.log_weights, -np.inf))
            families["pooled product"] = Product.fit(points, shares, size, independent=honest)
            if linearised and (axes := linearised.axes()) is not None:
                families["product of components"] = Product.fit(points, shares, size, axes=axes)
        return families

    def _weighted_failures(self) -> tuple[Array, Array, float] | None:
        """Points, shares and effective size. The descent's count until the pool outweighs them."""
        points, descended = self._failures.particles.points, self._start.failures
        counts = np.zeros(len(points))
        if len(points):
            shares = truncated_weights(self._failures.log_weights)
            counts = shares / (shares @ shares)
        if not self._shares and len(descended):  # check points alone mislead
            counts[:] = 0
        counts = np.append(counts, np.full(len(descended), 1 / CHAIN_MEMORY))
        if not (size := float(counts.sum())):
            return None
        return np.vstack([points, descended]), counts / size, size

    def _current_shares(self) -> Array:
        """A newcomer gets as much as all the others, to show what it can do."""
        return np.array([self._shares.get(name, 1.0) for name in self._families])

    def _judge_families(
        self, sample: ImportanceSample, least: float = _LEAST_GAUSSIAN_SHARE
    ) -> None:
        """By how well each explains the sample's failures. The Gaussians keep about `least`."""
        shares, points = self._current_shares(), sample.kept.points[sample.kept.g <= 0]
        if len(shares) > 1 and len(points) >= FEWEST_TO_FIT:
            weights = truncated_weights(log_likelihood_ratio(sample.density, points))
            log_pdfs = np.array([family.log_pdf(points) for family in self._families.values()])
            for _ in range(_SHARE_STEPS):
                shares = softmax(log_pdfs + np.log(shares)[:, None], axis=0) @ weights
                shares = np.maximum(shares, _LEAST_SHARE)
            shares[0] = max(shares[0], least)
        self._shares = dict(zip(self._families, shares / shares.sum(), strict=True))


class _Failures:
    """Every failure drawn so far, weighted as if all had come from one mixture."""

    def __init__(self, dimension: int) -> None:
        self.particles = Particles(np.empty((0, dimension)), np.empty((0, 1)))
        self._sources: list[tuple[Density, int]] = []
        self._log_intensity = np.empty(0)  # log Σ size · density, over the sources

    @property
    def log_weights(self) -> Array:
        """The weights sum to an estimate of the probability."""
        return standard_normal_log_pdf(self.particles.points) - self._log_intensity

    def add(self, density: Density, drawn: Particles) -> None:
        new = drawn[drawn.g <= 0]
        self._sources.append((density, len(drawn)))
        at_old = math.log(len(drawn)) + density.log_pdf(self.particles.points)
        at_new = [math.log(size) + source.log_pdf(new.points) for source, size in self._sources]
        self._log_intensity = np.concatenate(
            [np.logaddexp(self._log_intensity, at_old), np.logaddexp.reduce(at_new)]
        )
        self.particles = Particles.join([self.particles, new])
