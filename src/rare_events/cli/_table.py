"""Small tables, which the terminal and the report both show."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

MISSING = "-"
_WIDTH = 96


@dataclass(frozen=True)
class TextTable:
    """The first column names the row. `shares`, one a row, are drawn as bars in the report."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    shares: Sequence[float] = ()
    is_whole: bool = False  # so that the terminal shows every row
    key: str = ""  # what the columns mean, for the report's reader

    def as_text(self, most_rows: int | None = None) -> str:
        shown = [self.header, *self.rows[:most_rows]] if self.rows else []
        cells = [[printable(cell) for cell in row] for row in shown]
        widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
        lines = []
        for name, *values in cells:
            padded = (value.rjust(width) for value, width in zip(values, widths[1:], strict=True))
            lines.append("   ".join([name + " " * (widths[0] - _width(name)), *padded]))
        if most_rows is not None and len(self.rows) > most_rows:
            lines.append(f"and {len(self.rows) - most_rows:,} more, which --json lists")
        lines += map(paragraph, self.notes)
        return textwrap.indent("\n".join(lines), "  ")


def paragraph(text: str) -> str:
    return textwrap.fill(printable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)


def printable(text: str) -> str:
    """A name must not move the terminal's cursor."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def figure(value: float | None, digits: int = 6) -> str:
    return MISSING if value is None or math.isnan(value) else f"{value:.{digits}g}"


def span(interval: Sequence[float] | None, digits: int = 3) -> str:
    return MISSING if interval is None else " to ".join(figure(end, digits) for end in interval)


def with_error(value: float, error: float | None) -> str:
    """Both to the error's second digit, but to four digits at most."""
    if not (error and math.isfinite(error) and math.isfinite(value)):
        return figure(value, 3)
    first = math.floor(math.log10(max(abs(value), error)))
    last = max(math.floor(math.log10(error)) - 1, first - 3)
    exponent = 0 if -2 <= first <= 3 else first
    decimals, unit = max(exponent - last, 0), 10.0**exponent
    shown_error = max(error, 10.0**last)  # an error must not be rounded to nothing
    pair = f"{value / unit:.{decimals}f} ± {shown_error / unit:.{decimals}f}"
    return f"({pair})e{exponent:+03d}" if exponent else pair


def duration(seconds: float) -> str:
    for unit, length, until in (
        ("ms", 1e-3, 1),
        ("s", 1, 100),
        ("min", 60, 6000),
        ("h", 3600, 2e5),
    ):
        if seconds < until:
            return f"{float(f'{seconds / length:.2g}'):g} {unit}"
    return f"{float(f'{seconds / 86400:.2g}'):g} days"
