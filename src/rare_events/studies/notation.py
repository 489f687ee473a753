"""Numbers as a reader expects them on a page."""

import math

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_WITHOUT_EXPONENT = (5e-3, 1e6)


def number(value: float, digits: int = 4, *, percent: bool = False) -> str:
    """At most so many significant digits: 0.87, 87% or 1.524 × 10⁻⁴."""
    if not math.isfinite(value):
        return "" if math.isnan(value) else "∞" if value > 0 else "−∞"
    value = float(f"{value * 100 if percent else value:.{digits}g}")
    exponent = 0 if percent else _exponent(value)
    return _unit(f"{value / 10.0**exponent:,.{max(digits, 6)}g}", exponent, percent)


def rounded(value: float, digits: int) -> str:
    """Exactly so many significant digits, as in a column: 9.90 × 10⁻⁵."""
    value = float(f"{value:.{digits}g}")
    return (
        _together([value], "", 5 * 10.0 ** (_magnitude(value) + 1 - digits), False)
        if value
        else "0"
    )


def with_error(value: float, error: float, *, percent: bool = False) -> str:
    """Both to the error's last digit: 4.203 ± 0.008, or (1.5495 ± 0.0013) × 10⁻⁴."""
    if not (math.isfinite(value) and 0 < error < math.inf):
        return number(value, percent=percent)
    return _together([value, error], " ± ", error, percent)


def to_error(value: float, error: float, *, percent: bool = False) -> str:
    """The value alone, with the digits that its error supports."""
    if not (math.isfinite(value) and 0 < error < math.inf):
        return number(value, percent=percent)
    return _together([value], "", error, percent)


def span(lower: float, upper: float, error: float = math.nan, *, percent: bool = False) -> str:
    """A range, to the digits of `error`, or else to two digits of its half-width."""
    if math.isnan(lower) or math.isnan(upper):
        return ""
    if math.isinf(lower):
        return f"at most {number(upper, percent=percent)}"
    if math.isinf(upper):
        return f"at least {number(lower, percent=percent)}"
    if lower == upper:
        return number(lower, percent=percent)
    if 0 < error < math.inf:
        return _together([lower, upper], " to ", error, percent)
    return _together([lower, upper], " to ", (upper - lower) / 2, percent, limits=True)


def _exponent(value: float) -> int:
    smallest, largest = _WITHOUT_EXPONENT
    return 0 if value == 0 or smallest <= abs(value) < largest else _magnitude(value)


def _magnitude(value: float) -> int:
    return int(f"{value:.12e}".partition("e")[2])


def _together(
    values: list[float], joint: str, error: float, percent: bool, *, limits: bool = False
) -> str:
    """An error keeps two digits if it begins with 1 or 2, and else one. Limits lose end zeros."""
    exponent = 0 if percent else _exponent(max(map(abs, values)))
    scale = 100 if percent else 10.0**-exponent
    second_digit = limits or f"{error:.12e}"[0] in "12"
    decimals = min(second_digit - _magnitude(error * scale), 12)
    shown = [round(value * scale, decimals) + 0.0 for value in values]
    while limits and decimals > 0 and all(round(x, decimals - 1) == x for x in shown):
        decimals -= 1
    texts = [f"{value:,.{max(decimals, 0)}f}" for value in shown]
    if percent:
        return joint.join(_unit(text, 0, percent) for text in texts)
    text = joint.join(texts)
    return _unit(f"({text})" if exponent and len(texts) > 1 else text, exponent, percent)


def _unit(text: str, exponent: int, percent: bool) -> str:
    power = f" × 10{str(exponent).translate(_SUPERSCRIPTS)}" if exponent else ""
    return text.replace("-", "−") + power + ("%" if percent else "")
