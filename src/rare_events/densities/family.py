"""The family 𝒬 in which the cross-entropy method looks for its densities."""

from dataclasses import dataclass

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.densities.base import Density, standard_normal, standard_normal_log_pdf
from rare_events.densities.gaussian import Gaussian
from rare_events.densities.mixture import FAMILIES, Mixture, fit_mixture
from rare_events.densities.student_t import StudentT
from rare_events.densities.vmfn import VonMisesFisherNakagami


class Family:
    """Mixtures whose components may not grow too narrow. One run uses one instance."""

    def __init__(
        self,
        name: str,
        components: int,
        variance_floor: float,
        floor_rule: str,
        degrees_of_freedom: float | None,
    ) -> None:
        self.name = checks.choice("family", name, FAMILIES)
        self.components = checks.count("components", components)
        self.floor = checks.finite("variance_floor", variance_floor)
        self.holds = checks.choice("floor_rule", floor_rule, ("clip", "hold")) == "hold"
        self.degrees_of_freedom = degrees_of_freedom
        self._held = np.empty((0, 0))
        if not 0 <= self.floor <= 1:
            raise ValueError(f"variance_floor must lie in [0, 1], not {variance_floor!r}")
        if self.holds and (name, components) != ("gaussian", 1):
            raise ValueError('floor_rule="hold" needs family="gaussian" and components=1')
        if degrees_of_freedom is not None:
            if checks.finite("degrees_of_freedom", degrees_of_freedom) < 1:
                raise ValueError(f"degrees_of_freedom must be at least 1, not {degrees_of_freedom}")
            if name != "gaussian":
                raise ValueError('degrees_of_freedom needs family="gaussian"')

    def fit(self, points: Array, weights: Array, rng: np.random.Generator) -> Density:
        """The weighted maximum likelihood fit, widened where it is too narrow."""
        mixture = fit_mixture(self.name, points, weights, self.components, rng)
        parts = [self._widened(part) for part in mixture.components]
        return parts[0] if len(parts) == 1 else Mixture(mixture.shares, parts)

    def _widened(self, fitted: Density) -> Density:
        if isinstance(fitted, VonMisesFisherNakagami):
            # The radius has a variance near γ/4s; the fit bounds the concentration itself.
            shape = fitted.shape
            if self.floor:
                shape = np.minimum(shape, max(fitted.spread / (4 * self.floor), 0.5))
            return VonMisesFisherNakagami(
                fitted.direction, fitted.concentration, shape, fitted.spread
            )
        assert isinstance(fitted, Gaussian)
        self._held = covariance = self._floored(fitted.covariance)
        if self.degrees_of_freedom is not None:
            return StudentT(fitted.mean, covariance, self.degrees_of_freedom)
        return fitted if covariance is fitted.covariance else Gaussian(fitted.mean, covariance)

    def _floored(self, covariance: Array) -> Array:
        variances, axes = np.linalg.eigh(covariance)
        if variances[0] >= self.floor:
            return covariance
        if self.holds:
            previous = np.eye(len(covariance))
            previous[: len(self._held), : len(self._held)] = self._held
            return previous
        # Raising the eigenvalues gives the most likely covariance among those allowed.
        return (axes * np.maximum(variances, self.floor)) @ axes.T


@dataclass(frozen=True)
class Padded:
    """A density of the leading inputs, with standard normal ones appended for a finer level."""

    leading: Density
    added: int

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        return np.hstack([self.leading.sample(size, rng), standard_normal(size, self.added, rng)])

    def log_pdf(self, points: Array) -> Array:
        leading, added = points[:, : -self.added], points[:, -self.added :]
        return self.leading.log_pdf(leading) + standard_normal_log_pdf(added)
