"""One view of SciPy's two generations of distributions, and of objects that imitate them."""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from rare_events._util.types import Array

# Their quantile functions are closed forms or special functions that hold in both tails.
_EXACT = {"norm", "lognorm", "gumbel_r", "gumbel_l", "weibull_min", "uniform", "expon", "logistic"}
_EXACT_CLASSES = tuple(
    getattr(stats, n) for n in ("Normal", "Uniform", "Logistic") if hasattr(stats, n)
)
# These search for each quantile, from ten to ten thousand times slower than a table.
_SLOW = {"ncf", "nct", "ncx2", "norminvgauss", "ksone"}
_SLOW |= {"Ncf", "NoncentralT", "NoncentralChiSquared", "NormalInverseGaussian", "KSOneSided"}
# SciPy integrates even their densities, slowly and to an absolute error that swamps the tails.
_UNUSABLE = {"levy_stable", "studentized_range", "StudentizedRange"}
# Its density is a difference quotient of the distribution function.
_NO_DENSITY = {"kstwo", "KSTwoSided"}


@contextmanager
def quietly() -> Iterator[None]:
    """SciPy warns when it is asked far out in a tail; its answers are checked instead."""
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        yield


def private_hint(owner: Any, name: str) -> Any:
    """A private attribute of SciPy's, or None. No quantile may be wrong for the lack of one."""
    return getattr(owner, name, None)


class Family:
    """The functions of a distribution before its `loc` and `scale`, and which of them it defines.

    SciPy fills in whatever a family leaves out with generic numerical code, which is slow and
    fails in the tails. The `has_` flags say what is the family's own.
    """

    ppf: Callable[[Any], Array]
    isf: Callable[[Any], Array]
    cdf: Callable[[Any], Array]
    sf: Callable[[Any], Array]
    density: Callable[[Any], Array]  # the probability mass function if `discrete`

    def __init__(self, name: str, distribution: Any) -> None:
        self.name = name
        self.distribution = distribution
        self.classic: Any = getattr(distribution, "dist", distribution)
        self.scipy_name = ""
        self.shapes: dict[str, Any] = {}
        self.loc, self.scale = 0.0, 1.0
        self.has_cdf = self.has_inverse = True
        try:
            with quietly():
                if isinstance(self.classic, stats.rv_continuous | stats.rv_discrete):
                    support = self._read_classic()
                else:
                    self.classic = None
                    support = self._read_other()
        except (AttributeError, TypeError):
            raise ValueError(
                f"inputs: {name} must be a SciPy distribution with its parameters, "
                f"such as scipy.stats.norm(5, 1), not {distribution!r}"
            ) from None
        single = not any(map(np.ndim, (*support, self.loc, self.scale)))
        if not (single and support[0] <= support[1] and abs(self.loc) + self.scale < math.inf):
            raise self.invalid()
        self.lower, self.upper = map(float, support)
        if self.scipy_name == "vonmises":  # its density repeats, and its quantiles lie in one turn
            self.lower, self.upper = -math.pi, math.pi
        if self.scipy_name in _UNUSABLE:
            raise self.refusal("SciPy cannot compute its tails; choose another family")
        self.exact = self.scipy_name in _EXACT or self._is_exact_class()
        self.has_inverse &= self.scipy_name not in _SLOW
        self.has_density &= self.scipy_name not in _NO_DENSITY

    def invalid(self) -> ValueError:
        return ValueError(f"inputs: the parameters of {self.name} must be valid, single numbers")

    def refusal(self, reason: str) -> ValueError:
        return ValueError(f"inputs: the distribution of {self.name} cannot be used: {reason}")

    def tail(self, side: int) -> Callable[[Any], Array]:
        return self.sf if side > 0 else self.cdf

    def inverse(self, side: int) -> Callable[[Any], Array]:
        return self.isf if side > 0 else self.ppf

    def defines(self, *methods: str) -> bool:
        """Whether a classic family has its own code for any of these methods."""
        base = stats.rv_discrete if self.discrete else stats.rv_continuous
        return self.classic is not None and any(
            getattr(type(self.classic), name, None) is not getattr(base, name, None)
            for method in methods
            for name in (method, f"_{method}")
        )

    def _is_exact_class(self) -> bool:
        is_scipys = type(self.distribution).__module__.startswith("scipy.")
        return is_scipys and isinstance(self.distribution, _EXACT_CLASSES)

    def _read_classic(self) -> tuple[Any, Any]:
        family = self.classic
        self.discrete = isinstance(family, stats.rv_discrete)
        name = str(family.name)
        if hasattr(stats, name) and type(family) is type(getattr(stats, name)):
            self.scipy_name = name
        order = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
        self.shapes = dict(zip(order, getattr(self.distribution, "args", ()), strict=False))
        self.shapes |= getattr(self.distribution, "kwds", {})
        self.loc, self.scale = self.shapes.pop("loc", 0.0), self.shapes.pop("scale", 1.0)
        density = "pmf" if self.discrete else "pdf"
        self.ppf, self.isf, self.cdf, self.sf, self.density = (
            partial(getattr(family, method), **self.shapes)
            for method in ("ppf", "isf", "cdf", "sf", density)
        )
        self.has_density = self.defines(density) or (self.discrete and self.defines("cdf"))
        self.has_cdf, self.has_inverse = self.defines("cdf"), self.defines("ppf")
        valid = np.all(np.greater(self.scale, 0))
        return family.support(**self.shapes) if valid else (math.nan, math.nan)

    def _read_other(self) -> tuple[Any, Any]:
        distribution = self.distribution
        newer = not hasattr(distribution, "ppf")
        methods = ("icdf", "iccdf", "cdf", "ccdf") if newer else ("ppf", "isf", "cdf", "sf")
        self.ppf, self.isf, self.cdf, self.sf = (getattr(distribution, m) for m in methods)
        kinds = {base.__name__ for base in type(distribution).__mro__}
        only_mass = hasattr(distribution, "pmf") and not hasattr(distribution, "pdf")
        self.discrete = only_mass or "DiscreteDistribution" in kinds
        density = "pmf" if self.discrete else "pdf"
        self.has_density = hasattr(distribution, density)
        if self.has_density:
            self.density = getattr(distribution, density)
        if newer and type(distribution).__module__.startswith("scipy."):
            self._read_formulas()
        if hasattr(distribution, "support"):
            return distribution.support()
        return -math.inf, math.inf

    def _read_formulas(self) -> None:
        """A newer distribution may wrap another, which holds the formulas and shows in its name."""
        shown = set(re.findall(r"(\w+)\(", str(self.distribution)))
        for names in ({"Binomial"}, _NO_DENSITY, _SLOW, _UNUSABLE):  # the gravest last
            self.scipy_name = min(shown & names, default=self.scipy_name)
        core = self.distribution
        while (inner := private_hint(core, "_dist")) is not None:
            core = inner
        # Unless SciPy says that it has a formula, the density is integrated, which is only slower.
        overrides = None if isinstance(core, stats.Mixture) else private_hint(core, "_overrides")
        self.has_inverse = bool(overrides and overrides("_icdf_formula")) and "abs" not in shown
        if overrides:
            self.has_cdf = any(overrides(f"_{f}_formula") for f in ("cdf", "ccdf", "logcdf"))
