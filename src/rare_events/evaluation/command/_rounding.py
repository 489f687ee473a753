"""Whether a placeholder's format keeps enough digits of its input."""

import warnings
from collections.abc import Iterable, Mapping

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.arguments import _RandomInput
from rare_events.evaluation.command.template import Template, _Placeholder
from rare_events.evaluation.errors import LimitStateError

# Of a standard deviation. At a reliability index of 4, such a shift changes P by 4%.
_MOST_ROUNDING = 0.01
_GRID = np.linspace(-2, 2, 38)  # in standard normal space; no step is a round number


def warn_of_rounding(
    templates: Iterable[Template],
    random: Mapping[str, _RandomInput],
    constants: Mapping[str, float],
) -> None:
    names = random.keys() | constants.keys()
    places = {p: t.where for t in templates for p in t._placeholders(names) if p.format}
    for placeholder, where in places.items():
        name = placeholder.name
        if name in constants:
            x = np.array([constants[name]], dtype=float)
            scale, what = np.abs(x), "its value"
        else:
            x, what = random[name].from_normal(_GRID), "its spread"
            scale = np.ptp(x) / np.ptp(_GRID) if random[name].discrete else np.gradient(x, _GRID)
        errors = np.abs(_as_read(placeholder, x) - x)
        if (too_coarse := errors > np.maximum(_MOST_ROUNDING * scale, 1e-12 * np.abs(x))).any():
            worst = float(x[np.where(too_coarse, errors, 0).argmax()])
            warnings.warn(
                f"{where}: {placeholder} rounds {name} by more than {_MOST_ROUNDING:.0%} of "
                f"{what}: {worst:.6g} is written as {placeholder.written(worst).strip()}. The "
                "probability will be that of the rounded input; give the format more digits, or "
                "leave it out",
                stacklevel=2,
            )


def _as_read(placeholder: _Placeholder, x: Array) -> Array:
    try:
        return np.array([float(placeholder.written(value)) for value in x.tolist()])
    except (ValueError, LimitStateError):  # no plain number; or an error that the solve will raise
        return x
