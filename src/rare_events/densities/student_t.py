"""The multivariate Student's t density: a Gaussian with heavy tails."""

import math

import numpy as np
from numpy.typing import ArrayLike

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.densities.gaussian import Gaussian


class StudentT:
    """mean + N(0, shape) / √(χ²_ν / ν), with ν degrees of freedom.

    Args:
        mean: n numbers.
        shape: a number, or a positive definite n × n matrix.
        degrees_of_freedom: ν; the smaller it is, the heavier the tails.

    Example:
        >>> import numpy as np
        >>> from rare_events.densities import StudentT
        >>> StudentT([3.0, 0.0], 1.0, 5).sample(4, np.random.default_rng(0)).shape
        (4, 2)
    """

    def __init__(self, mean: ArrayLike, shape: ArrayLike, degrees_of_freedom: float) -> None:
        self.gaussian = Gaussian(mean, shape)
        self.degrees_of_freedom = checks.positive("degrees_of_freedom", degrees_of_freedom)

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        nu, mean = self.degrees_of_freedom, self.gaussian.mean
        stretch = np.sqrt(nu / rng.chisquare(nu, (size, 1)))
        return mean + stretch * (self.gaussian.sample(size, rng) - mean)

    def log_pdf(self, points: Array) -> Array:
        nu, n = self.degrees_of_freedom, self.gaussian.dimension
        constant = math.lgamma((nu + n) / 2) - math.lgamma(nu / 2) - n / 2 * math.log(nu * math.pi)
        decay = (nu + n) / 2 * np.log1p(self.gaussian.squared_distances(points) / nu)
        return constant - self.gaussian.log_determinant / 2 - decay
