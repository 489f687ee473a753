"""How the inputs' joint density changes with the mean and the standard deviation of each."""

from functools import cache, cached_property
from typing import Any

import numpy as np

from rare_events._util.types import Array
from rare_events.inputs._copula import Expansion, normal_correlation
from rare_events.inputs._flow import Flow
from rare_events.inputs._flow import NoDerivative as NoDerivative
from rare_events.inputs.marginal import Marginal
from rare_events.inputs.nataf import Nataf

# Exponential families in their one free parameter: the score of the mean is (x − mean) / variance.
_COUNTS = {"bernoulli", "binom", "Binomial", "geom", "poisson"}


class Variations:
    """Derivatives in two columns, for the mean and the standard deviation of input k.

    `transform` is a `Nataf`, or anything else for independent standard normal inputs.
    """

    def __init__(self, transform: Any, dimension: int) -> None:
        nataf = transform if isinstance(transform, Nataf) else Nataf((), (), None)
        self._dimension, self._marginals = dimension, nataf._marginals
        self._pearson, self._factor = nataf.correlation, nataf.factor
        self._flow, self._expansion = cache(Flow), cache(Expansion)

    def z_and_t(self, u: Array) -> tuple[Array, Array]:
        """The correlated normal variables z = Lu, and t = R⁻¹z."""
        if self._factor is None:
            return u, u
        z = u @ self._factor.T
        return z, z @ self._precision

    @cached_property
    def variance_of_t(self) -> Array:
        return np.ones(self._dimension) if self._factor is None else np.diag(self._precision)

    def velocity(self, k: int, z: float) -> Array:
        """How fast the input's value at z moves, measured in z."""
        if std := self._normal_std(k):
            return np.array([1, z]) / std
        if self._marginals[k].discrete:
            raise NoDerivative("it is discrete")
        return self._flow(self._marginals[k]).velocity(np.array([z]))[0]

    def scores(self, k: int, z: Array, t: Array, weights: Array) -> Array:
        """The derivatives of the joint log density at weighted failures."""
        if std := self._normal_std(k):
            return np.column_stack([t[:, k], z[:, k] * t[:, k] - 1]) / std
        if self._marginals[k].discrete:
            return self._scores_of_count(k, z[:, k])
        flow = self._flow(self._marginals[k])
        velocity, scores = flow.velocity_and_score(z[:, k], weights)
        if len(self._partners(k)):
            # The copula's density is singular at the bound, so no extrapolation to it holds.
            if flow.fails_at_a_jump(z[:, k], weights):
                raise NoDerivative("it is correlated and fails near a bound; try `form`")
            scores += velocity * (t[:, [k]] - z[:, [k]])
            scores += (t[:, [k]] * t - self._precision[k]) @ self.correlation_rates(k)
        return scores

    def correlation_rates(self, k: int) -> Array:
        """The change in row k of R that keeps the inputs' correlation as their shape changes."""
        rates, partners = np.zeros((self._dimension, 2)), self._partners(k)
        if self._pearson is None or not len(partners) or self._normal_std(k):
            return rates
        flow, others = self._flow(self._marginals[k]), [self._marginals[j] for j in partners]
        target = np.eye(len(others) + 1)
        target[0, 1:] = self._pearson[k, partners]
        for neighbour, stencil in zip(flow.neighbours, flow.stencil, strict=True):
            marginals: list[Marginal] = [neighbour, *others]
            try:
                row = normal_correlation(target, marginals, [""] * len(target), self._expansion)[0]
            except ValueError:
                raise NoDerivative("its correlation is at the limit of what is possible") from None
            rates[partners] += np.outer(row[1:], stencil)
        return rates

    @cached_property
    def _precision(self) -> Array:
        assert self._factor is not None
        inverse = np.linalg.inv(self._factor)
        return inverse.T @ inverse

    def _normal_std(self, k: int) -> float | None:
        return self._marginals[k]._normal_std if self._marginals else 1.0

    def _partners(self, k: int) -> Array:
        correlated = np.flatnonzero([] if self._pearson is None else self._pearson[k])
        return correlated[correlated != k]

    def _scores_of_count(self, k: int, z: Array) -> Array:
        marginal = self._marginals[k]
        if marginal._family.scipy_name not in _COUNTS or not marginal.has_variance():
            raise NoDerivative("it is discrete, with no parameter that sets its mean")
        if len(self._partners(k)):
            raise NoDerivative("it is discrete and correlated")
        score = (marginal(z) - marginal.mean) / marginal.std**2
        return np.column_stack([score, np.full(len(z), np.nan)])
