"""Karhunen–Loève expansions of the kernel exp(−‖x − y‖₁/λ) on the unit interval and square."""

import numpy as np
from scipy.optimize import brentq

from rare_events._util import checks
from rare_events._util.types import Array


class IntervalExpansion:
    """The leading eigenpairs (ν_k, θ_k) on (0, 1), for unit variance."""

    def __init__(self, correlation_length: float, terms: int) -> None:
        self.correlation_length = length = checks.positive("correlation_length", correlation_length)

        def characteristic(w: float) -> float:
            # Multiplied out, so that it has no poles; one root lies in each ((k − 1)π, kπ).
            return (length**2 * w**2 - 1) * np.sin(w) - 2 * length * w * np.cos(w)

        self.frequencies = np.array(
            [
                brentq(characteristic, k * np.pi + 1e-12, (k + 1) * np.pi, xtol=1e-14)
                for k in range(checks.count("terms", terms))
            ]
        )
        self.eigenvalues = 2 * length / (1 + (length * self.frequencies) ** 2)

    @property
    def captured_variance(self) -> float:
        return float(self.eigenvalues.sum())

    def eigenfunctions(self, x: Array) -> Array:
        """θ_k(x), shape (terms, *x.shape)."""
        w = self.frequencies.reshape(-1, *[1] * np.ndim(x))
        scaled = self.correlation_length * w
        norm = np.sqrt((scaled**2 + 1) / 2 + self.correlation_length)
        return (np.sin(w * x) + scaled * np.cos(w * x)) / norm

    def modes(self, x: Array) -> Array:
        """√ν_k θ_k(x), shape (terms, *x.shape): the field is Σ u_k modes[k]."""
        return np.sqrt(self.eigenvalues).reshape(-1, *[1] * np.ndim(x)) * self.eigenfunctions(x)


class SquareExpansion:
    """The leading products θ_i(x) θ_j(y) on (0, 1)², by falling ν_i ν_j, ties by smaller i.

    Term k is `line` mode `x_index[k]` in x times `line` mode `y_index[k]` in y.
    """

    def __init__(self, correlation_length: float, terms: int) -> None:
        candidates = IntervalExpansion(correlation_length, terms).eigenvalues
        products = np.outer(candidates, candidates).ravel()
        # The papers' truncations cut through ties, so the sort must be stable.
        leading = np.argsort(-products, kind="stable")[: len(candidates)]
        self.x_index, self.y_index = np.divmod(leading, len(candidates))
        self.eigenvalues = products[leading]
        used = max(self.x_index.max(), self.y_index.max()) + 1
        self.line = IntervalExpansion(correlation_length, used)

    @property
    def captured_variance(self) -> float:
        return float(self.eigenvalues.sum())

    def modes(self, x: Array, y: Array) -> Array:
        """The terms at the points (x, y), shape (terms, *x.shape)."""
        return self.line.modes(x)[self.x_index] * self.line.modes(y)[self.y_index]
