"""The distributions that a problem file can name, and the parameters that define each."""

import math
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import stats

from rare_events._util import checks
from rare_events.problem_file._distributions import FAMILIES, SYNONYMS, _by_moments, uniform_between

Forms = dict[tuple[str, ...], Callable[..., Any]]

# Each is the same family under another name, never a similar one.
_SCIPY_NAME = {
    "normal": "norm",
    "lognormal": "lognorm",
    "gumbel": "gumbel_r",
    "gumbel_min": "gumbel_l",
    "weibull": "weibull_min",
    "exponential": "expon",
    "triangular": "triang",
    "frechet": "invweibull",
    "fréchet": "invweibull",
    "log_logistic": "fisk",
    "student_t": "t",
    "binomial": "binom",
    "geometric": "geom",
}


def family_of(name: str) -> str:
    """SciPy's name for the family, or "table"."""
    if (family := _spellings().get(_squeezed(name))) is None:
        raise ValueError(f"distribution {name!r:.60} is unknown; {_advice(name)}")
    return family


def forms_of(family: str) -> Forms:
    """Each set of parameters that defines the family, with the function that takes them."""
    forms: Forms = {}
    for name, by_moments in FAMILIES.items():
        if _SCIPY_NAME.get(name, name) == family:
            forms |= by_moments
    forms |= _FURTHER_FORMS.get(family, {})
    if family != "table":
        for form, build in _scipy_forms(getattr(stats, family)).items():
            forms.setdefault(form, build)
    return forms


def shapes_of(family: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", getattr(getattr(stats, family, None), "shapes", None) or ""))


@cache
def _spellings() -> dict[str, str]:
    kinds = stats.rv_continuous | stats.rv_discrete
    names = {name: name for name, member in vars(stats).items() if isinstance(member, kinds)}
    names |= _SCIPY_NAME | {name: _SCIPY_NAME[same] for name, same in SYNONYMS.items()}
    return {_squeezed(name): family for name, family in (names | {"table": "table"}).items()}


def _squeezed(name: str) -> str:
    return name.replace("_", "")


def _advice(name: str) -> str:
    """Only a slip of one key is corrected: a name that is merely alike is another distribution."""
    typed, spellings = _squeezed(name)[:40], _spellings()
    slips = [k for k in spellings if _is_slip(typed, k)]
    if len({spellings[slip] for slip in slips}) == 1:
        known = (*FAMILIES, *SYNONYMS, *_SCIPY_NAME, spellings[slips[0]])
        return f"did you mean {next(k for k in known if _squeezed(k) == slips[0])}?"
    return "give the name that the family has in scipy.stats, or see the list in the manual"


def _is_slip(typed: str, known: str) -> bool:
    """One letter is swapped, wrong, missing or too many. A prefix or a suffix is no slip."""
    if (
        len(known) < 5
        or typed[:1] != known[0]
        or typed.startswith(known)
        or known.startswith(typed)
    ):
        return False
    k = next(k for k, (a, b) in enumerate(zip(typed, known, strict=False)) if a != b)
    a, b = typed[k:], known[k:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or a[1::-1] + a[2:] == b


def _scipy_forms(family: Any) -> Forms:
    shapes = shapes_of(family.name)
    continuous = isinstance(family, stats.rv_continuous)
    extras = [(), ("scale",), ("loc",), ("loc", "scale")] if continuous else [(), ("loc",)]
    forms: Forms = {
        shapes + extra: partial(_frozen, family, shapes + extra)
        for extra in extras
        if shapes + extra  # a bare name is more likely an oversight than a standard variable
    }
    for moments in [("mean", "std"), ("mean", "cov")] if continuous else []:
        forms[shapes + moments] = partial(_with_moments, family, moments)
    return forms


def _frozen(family: Any, keys: tuple[str, ...], *values: Any) -> Any:
    parameters = dict(zip(keys, values, strict=True))
    with np.errstate(all="ignore"):
        distribution = family(**parameters)
        is_valid = not np.isnan(distribution.support()).any()
    if not is_valid:
        listed = ", ".join(f"{key} = {value}" for key, value in parameters.items())
        raise ValueError(f"scipy.stats.{family.name} does not allow {listed}")
    return distribution


def _with_moments(family: Any, moments: tuple[str, ...], *values: float) -> Any:
    """The member with these shapes, moved and stretched to have the mean and spread."""
    shapes = values[:-2]
    with np.errstate(all="ignore"):
        centre, variance = _frozen(family, shapes_of(family.name), *shapes).stats()
    if not 0 < variance < math.inf:
        raise ValueError(f"this {family.name} has no standard deviation; give loc and scale")

    def moved(mean: float, std: float) -> Any:
        scale = std / math.sqrt(variance)
        return family(*shapes, loc=mean - scale * centre, scale=scale)

    return _by_moments(moved)[moments](*values[-2:])


def _of_logarithm(log_mean: float, log_std: float) -> Any:
    return stats.lognorm(checks.positive("log_std", log_std), scale=math.exp(log_mean))


def _triangular(lower: float, mode: float, upper: float) -> Any:
    if not (lower <= mode <= upper and lower < upper):
        raise ValueError("lower, mode and upper must be in rising order")
    return stats.triang((mode - lower) / (upper - lower), lower, upper - lower)


def _beta(moments: tuple[str, ...], lower: float, upper: float, *values: float) -> Any:
    def between(mean: float, std: float) -> Any:
        size = (mean - lower) * (upper - mean) / std**2 - 1
        if not (lower < mean < upper and size > 0):
            raise ValueError("no distribution between lower and upper has this mean and spread")
        share = (mean - lower) / (upper - lower)
        return stats.beta(size * share, size * (1 - share), lower, upper - lower)

    return _by_moments(between)[moments](*values)


def _table(values: list[float], probabilities: list[float]) -> Any:
    if not len(values) == len(set(values)) == len(probabilities):
        raise ValueError("values must all differ, and have one probability each")
    if min(probabilities, default=0) < 0 or abs(sum(probabilities) - 1) > 1e-9:
        raise ValueError("probabilities must not be negative, and must add up to 1")
    return stats.rv_discrete(values=(values, probabilities))()


_FURTHER_FORMS: dict[str, Forms] = {
    "lognorm": {("log_mean", "log_std"): _of_logarithm},
    "uniform": {("a", "b"): uniform_between},
    "loguniform": {("lower", "upper"): partial(_frozen, stats.loguniform, ("a", "b"))},
    "triang": {("lower", "mode", "upper"): _triangular},
    "beta": {
        ("lower", "upper", *moments): partial(_beta, moments)
        for moments in [("mean", "std"), ("mean", "cov")]
    },
    "poisson": {("mean",): partial(_frozen, stats.poisson, ("mu",))},
    "table": {("values", "probabilities"): _table},
}
