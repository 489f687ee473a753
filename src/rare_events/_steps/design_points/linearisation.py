"""The tangent plane of the surface G = 0, as seen from one point."""

from dataclasses import dataclass

from numpy.linalg import norm

from rare_events._util.types import Array


@dataclass(frozen=True)
class Linearisation:
    """G and ∇G at a standard normal point."""

    point: Array
    value: float
    gradient: Array

    @property
    def slope(self) -> float:
        return float(norm(self.gradient))

    @property
    def direction(self) -> Array:
        """The unit vector α along which G falls."""
        return -self.gradient / self.slope

    @property
    def offset(self) -> float:
        """How far along α the tangent plane G = 0 lies."""
        return self.value / self.slope

    @property
    def beta(self) -> float:
        """The tangent plane's distance from the origin, negative if the origin fails."""
        return float(self.direction @ self.point) + self.offset

    @property
    def hlrf_step(self) -> Array:
        """From here to the tangent plane's point nearest to the origin."""
        return self.beta * self.direction - self.point

    @property
    def beta_error(self) -> float:
        """To leading order: a miss along the surface changes β only by its square."""
        return abs(self.offset) + float(norm(self.hlrf_step)) ** 2 / (2 * max(abs(self.beta), 1))
