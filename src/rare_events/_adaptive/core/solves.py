"""The solves of one level."""

from dataclasses import dataclass, field, replace

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.components import kth_smallest
from rare_events.problem import Problem


@dataclass(frozen=True)
class Solves:
    """Of one level: standard normal `points` (N, n), and G (N, 1) or its components (N, m).

    The `gradients` (K, 2, n) pair some points with the direction of G's standard normal gradient.
    """

    points: Array
    values: Array
    gradients: Array = field(default_factory=lambda: np.empty((0, 0)))

    @classmethod
    def none(cls, columns: int) -> "Solves":
        return cls(np.empty((0, columns)), np.empty((0, 1)))

    def __len__(self) -> int:
        return len(self.points)

    def __add__(self, other: "Solves") -> "Solves":
        if not len(self):
            return other
        # Until one solve has succeeded, a system's failed solves have a single column.
        width = max(self.values.shape[1], other.values.shape[1])
        values = [np.broadcast_to(part.values, (len(part), width)) for part in (self, other)]
        gradients = np.array([*self.gradients, *other.gradients])
        return Solves(np.vstack([self.points, other.points]), np.vstack(values), gradients)

    def at(self, constants: Array) -> "Solves":
        """With these values as further columns of each point."""
        if not len(constants):
            return self
        return replace(self, points=np.hstack([self.points, np.tile(constants, (len(self), 1))]))

    def find(self, points: Array) -> Array:
        """The row of each point, or −1."""
        rows = {point.tobytes(): row for row, point in enumerate(self.points)}
        return np.array([rows.get(point.tobytes(), -1) for point in points], dtype=int)

    def g(self, problem: Problem) -> Array:
        width = self.values.shape[1]
        return kth_smallest(self.values, 1 if width == 1 else problem.failures_needed(width))
