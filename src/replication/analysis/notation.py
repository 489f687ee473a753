"""Numbers with the digits that their errors support."""

import math

from rare_events.studies._number import exponent_of, magnitude, number, with_unit


def rounded(value: float, digits: int) -> str:
    """Exactly so many significant digits, as in a column: 9.90 × 10⁻⁵."""
    value = float(f"{value:.{digits}g}")
    return (
        _together([value], "", 5 * 10.0 ** (magnitude(value) + 1 - digits), False) if value else "0"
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


def _together(
    values: list[float], joint: str, error: float, percent: bool, *, limits: bool = False
) -> str:
    """An error keeps two digits if it begins with 1 or 2, and else one. Limits lose end zeros."""
    exponent = 0 if percent else exponent_of(max(map(abs, values)))
    scale = 100 if percent else 10.0**-exponent
    second_digit = limits or f"{error:.12e}"[0] in "12"
    decimals = min(second_digit - magnitude(error * scale), 12)
    shown = [round(value * scale, decimals) + 0.0 for value in values]
    while limits and decimals > 0 and all(round(x, decimals - 1) == x for x in shown):
        decimals -= 1
    texts = [f"{value:,.{max(decimals, 0)}f}" for value in shown]
    if percent:
        return joint.join(with_unit(text, 0, percent) for text in texts)
    text = joint.join(texts)
    return with_unit(f"({text})" if exponent and len(texts) > 1 else text, exponent, percent)
