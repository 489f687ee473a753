"""A solver's output: its text, its end, and the last numbers in it."""

import math
import os
import re
from collections.abc import Sequence
from pathlib import Path

from rare_events.evaluation.command._numbers import Unclear, values_on
from rare_events.evaluation.command.template import encoding_of

_COLOUR_CODE = re.compile(r"\x1b(?:\[[0-9;?]*[A-Za-z]|\(B)")
_ASTERISKS = re.compile(r"\*{3,}")
_WIDEST_FIELD = 30  # more asterisks than this are a ruled line
_LINES_SHOWN = 15
_BYTES_SHOWN = 2000


class _UnclearOutput(ValueError):
    """The solve may have gone well, but its result could be read in more than one way."""


def text_of(path: Path) -> str:
    content = path.read_bytes()
    text = content.decode(encoding_of(content)[0], errors="replace")
    return text.removeprefix("\ufeff").replace("\r\n", "\n")


def end_of(path: Path) -> str:
    """The last lines of a file that may be huge."""
    try:
        with path.open("rb") as file:
            file.seek(max(file.seek(0, os.SEEK_END) - _BYTES_SHOWN, 0))
            text = file.read(_BYTES_SHOWN).decode(errors="replace")
    except OSError:
        return ""
    return "\n".join(_COLOUR_CODE.sub("", text).rstrip().splitlines()[-_LINES_SHOWN:])


def last_numbers(text: str, *, system: bool = False) -> list[float]:
    """The numbers on the last line that has any; a ValueError says why there are none to trust.

    A missing value is NaN. The last number must be clear, and for a `system` all of them.
    """
    lines = text.splitlines()
    while lines:
        line = _COLOUR_CODE.sub("", lines.pop())
        if _has_overflowed(line.strip()):
            raise ValueError(
                f"a number was too wide for its Fortran format in {line.strip()!r:.80}"
            )
        if values := values_on(line):
            _check_clear(values if system else values[-1:], line)
            numbers = [value for value in values if isinstance(value, float)]
            return [*numbers, math.nan] if _ends_in_an_empty_field(line, lines) else numbers
    raise ValueError("it holds no number")


def as_number(text: str) -> float:
    """The one number that a `read` function returned as text."""
    values = values_on(text.strip())
    _check_clear(values, text)
    if len(values) > 1:
        raise _UnclearOutput(f"read returned {text!r:.80}, which is not one number")
    if not values or not isinstance(values[0], float):
        raise ValueError(f"read returned {text!r:.80}, which is no number")
    return values[0]


def _has_overflowed(line: str) -> bool:
    runs = _ASTERISKS.findall(line)
    is_banner = line[:3] == line[-3:] and any(map(str.isalpha, line))
    return bool(runs) and not is_banner and min(map(len, runs)) <= _WIDEST_FIELD


def _check_clear(values: Sequence[float | Unclear], line: str) -> None:
    for value in values:
        if isinstance(value, Unclear):
            raise _UnclearOutput(
                f"{value.text!r:.80} in {line.strip()[-200:]!r} may hold {value.doubt}; "
                "give a read function that returns the number"
            )


def _ends_in_an_empty_field(line: str, before: list[str]) -> bool:
    """Some programs end every row with a separator. The table's other rows tell, if it has any."""
    mark = line.rstrip(" ")[-1]
    if mark not in ",;\t" or re.search("[:=]", line):
        return False
    if rows := [row for row in before if row.count(mark) == line.count(mark)]:
        return not all(row.rstrip(" ").endswith(mark) for row in rows)
    return bool(re.fullmatch(r"[\s\d]*,[\s,]*", line))  # only a step's number
