"""Further inputs of the surrogate, from the user's gradients: an additive index and directions."""

from typing import NamedTuple

import numpy as np

from rare_events._util.types import Array

_DIRECTIONS = 6
_SWEEPS = 4
_RIDGE = np.diag([1e-9, 1.0, 10.0])  # holds the curvature of an input back until gradients show it
_LEAST_SHARE = 0.01  # of the gradients' variance, that a direction is expected to explain


class GradientModel(NamedTuple):
    """G as an increasing function of a sum of cubics, one in each input, and what that misses.

    Input i has the slope (1, uᵢ, uᵢ²) · `cubics[i]`. The rows of `directions` span the rest.
    """

    cubics: Array
    directions: Array

    @classmethod
    def fit(cls, points: Array, gradients: Array, last: "GradientModel | None") -> "GradientModel":
        """The later gradients lie nearer to failure, and count more."""
        n, weights = points.shape[1], np.arange(1, len(points) + 1) / len(points)
        gradients = gradients / np.linalg.norm(gradients, axis=1, keepdims=True)
        powers = points.T[..., None] ** np.arange(3)
        weighted = powers.swapaxes(1, 2) * weights
        fit = np.linalg.solve(weighted @ powers + _RIDGE, weighted)
        scaled = gradients
        for _ in range(_SWEEPS):  # the increasing function gives each gradient a length of its own
            cubics = (fit @ scaled.T[..., None])[..., 0]
            slopes = (powers @ cubics[..., None])[..., 0].T
            lengths = (slopes * gradients).sum(axis=1, keepdims=True)
            scaled = gradients * lengths / (np.sqrt(np.mean(lengths**2)) + 1e-300)
        residuals = (scaled - slopes) * np.sqrt(weights / weights.sum())[:, None]
        shares, axes = np.linalg.eigh(residuals.T @ residuals)
        directions = (axes * np.sqrt(np.maximum(shares, _LEAST_SHARE))).T[::-1][:_DIRECTIONS]
        # At this scale they are expected to explain more than all the inputs together.
        cubics, directions = 2 * np.sqrt(n) * cubics, 2 * np.sqrt(n) * directions
        if last is not None:  # the last fit's parameters should still apply
            directions[(directions * last.directions).sum(axis=1) < 0] *= -1
        return cls(cubics, directions)

    @property
    def columns(self) -> int:
        return 1 + len(self.directions)

    def __call__(self, u: Array) -> Array:
        """On a coarse level, `u` may lack the last inputs."""
        first, second, third = self.cubics[: u.shape[1]].T
        index = (u * (first + u * (second / 2 + u * third / 3))).sum(axis=1)
        return np.column_stack([index, u @ self.directions[:, : u.shape[1]].T])
