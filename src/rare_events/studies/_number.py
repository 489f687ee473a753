"""A number as a reader expects it on a page."""

import math

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_WITHOUT_EXPONENT = (5e-3, 1e6)


def number(value: float, digits: int = 4, *, percent: bool = False) -> str:
    """At most so many significant digits: 0.87, 87% or 1.524 × 10⁻⁴."""
    if not math.isfinite(value):
        return "" if math.isnan(value) else "∞" if value > 0 else "−∞"
    value = float(f"{value * 100 if percent else value:.{digits}g}")
    exponent = 0 if percent else exponent_of(value)
    return with_unit(f"{value / 10.0**exponent:,.{max(digits, 6)}g}", exponent, percent)


def exponent_of(value: float) -> int:
    smallest, largest = _WITHOUT_EXPONENT
    return 0 if value == 0 or smallest <= abs(value) < largest else magnitude(value)


def magnitude(value: float) -> int:
    return int(f"{value:.12e}".partition("e")[2])


def with_unit(text: str, exponent: int, percent: bool) -> str:
    power = f" × 10{str(exponent).translate(_SUPERSCRIPTS)}" if exponent else ""
    return text.replace("-", "−") + power + ("%" if percent else "")
