"""The numbers on one line of a solver's output.

A line is cut into words. A word with a digit is either clearly a name, such as `step2`, or clearly
numbers, perhaps with a unit. Anything else is `Unclear`, and is never guessed at.
"""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple


class Unclear(NamedTuple):
    text: str
    doubt: str = "more than one number, or a part of one"


_LETTER = r"[^\W\d⁰¹²³⁴-⁹]"
_REAL = r"(?:[0-9]+\.[0-9]*|\.[0-9]+)"
_EXPONENT = r"[eEdDqQ][-+]?(?:[0-9]{1,3}|00[0-9]{2})"
# Fortran leaves out the E before three digits, and Nastran always.
_NUMBER = re.compile(
    rf"(?P<digits>[-+]?(?:{_REAL}|[0-9]+))"
    rf"(?:(?P<exponent>{_EXPONENT})|(?P<bare>[-+][0-9]{{1,3}}))?"
)
_NOT_FINITE = re.compile(r"([-+]?)\.?(?:(inf(?:inity)?|∞)|nan[qs]?)", re.IGNORECASE)
_NASTRAN_FIELD = re.compile(rf"[-+]?{_REAL}[-+][0-9]{{1,2}}")
_NASTRAN_WIDTH = 8

_ORNAMENT = r"""[*'`‘’“”$€£#@~≈≤≥→%!?\\\x00\u3001-\u9fff]"""
_UNIT = rf"(?![ij]\b|[eEDQ](?!{_LETTER})){_LETTER}|[‰°./…\ufffd]|{_ORNAMENT}"  # its start
# What may stand around the digits: a label that ends at a sign or an ornament, and a unit.
_WORD = re.compile(
    rf"(?:(?P<label>{_LETTER}++)(?=[-+]|\.\.|{_ORNAMENT}))?"
    rf"(?:\.{{2,}}(?=[-+]))?{_ORNAMENT}*"
    r"(?P<numbers>[-+]?\.?[0-9](?:[0-9]|\.(?![.])|[eEdDqQ]?[-+](?=\.?[0-9])|[eEdDqQ](?=[0-9]))*+)"
    rf"(?:(?:{_UNIT})(?:\D|(?<={_LETTER})(?<![0-9][xX])[1-4](?![0-9]))*)?"
)
_CLEAR_OF_A_LABEL = re.compile(r"[-+]?[0-9]+\.[0-9eEdD]|[-+]\.")
_NAME = re.compile(rf"(?:{_ORNAMENT}|[./\\]|-+(?={_LETTER}))*{_LETTER}|[/\\]")
_ENDS_IN_A_REAL = re.compile(rf"(?<![0-9])(?<![0-9]\.)(?<!\b[vV])[0-9]+\.[0-9]+(?:{_EXPONENT})?$")

# Where a number is not at its end: in 1 234 as typeset, and in 2.5 E-3, 2.5 ± 0.1, 2.5(1) and
# 12:30. What these join is then no number.
_JOINT = (
    r"(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}(?![0-9]))"
    r"|(?<=[0-9.])\s+(?=[eEdD][-+][0-9]|±|\+/?-\s)"
    r"|(?:(?<=±)|(?<=\+/-)|(?<=\+-))\s+"
    r"|(?<=[0-9])\((?=[0-9]+\))"
    r"|(?<=[0-9]):(?=[0-9]{2}(?![0-9.]))"
)
_PARTING = r"""\s\x01-\x1f\ufeff;:=|&"()\[\]{}<>：＝，；│┃║"""
# These may be negative: "= - 2.5", and a table's (2.5) as an accountant writes it.
_SIGN_APART = rf"""(?:^|(?<=[=:]))\s*-\s+[0-9.][^{_PARTING}]*|(?<=[,;\t])"?\([0-9.]+\)"""
_WORDS = re.compile(rf"{_SIGN_APART}|(?:[^{_PARTING}]|{_JOINT})+")
_COMMAS_INSIDE = {
    "a comma between thousands": re.compile(
        r"[^0-9,]*[1-9][0-9]{0,2}(?:,[0-9]{2,3})*,[0-9]{3}(?:\.[0-9]*)?[^0-9,]*"
    ),
    "a decimal comma": re.compile(
        r"(?:[^0-9,]*[1-9][0-9]{0,2}(?:\.[0-9]{3})+|(?:[^,.]*[0-9])|[-+]),[0-9][^,.]*\.?"
    ),
}

_MISSING = r"""null|NULL|None|nil|NA|N/A|n/a|\#N/A|\#[A-Z/0]+[!?]|""|''"""
_MISSING_AFTER_A_MARK = r"-{1,3}|\?+|\#{3,}|\*\*|missing|undefined"
_REMARKS = "error|warning|message|note|comment|reason|exception|failed|failure"
_END_OF_FIELD = r"""(?=["'>]?\s*(?:[,;|)\]}]|\.?$)|\s+[-+]?\.?[0-9]|\s+(?:NA|null|None)\b)"""
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"[−–‐‑‒－]", "-"),
        (r"1\.#(?:IND|[QS]NAN)\w*", "nan"),  # old Windows
        (r"1\.#INF\w*", "inf"),
        (r"(\.[0-9]*[ED]) (?=[0-9]{2})", r"\1+"),  # old Fortran
        (r"(?i)(?<=[0-9.])(?<![-+\s]\.)(?=[-+]?(?:nan|inf|infinity)\b)", " "),
        # The exponents of units: m^2, m**(-2), s-1 and 1/s.
        (rf"(?<={_LETTER})(?:\^|\*\*)[({{]?[-+]?[0-9.]+", ""),
        (rf"(?<={_LETTER})(?<![0-9.][edqEDQ])(?<!\s[eED])-[1-9](?![\w.])", ""),
        (rf"(?<=[0-9.]\s|[\s0-9][(\[])1/(?={_LETTER})", "/"),
        # That there is no error is not a missing value.
        (rf"(?i)(?:{_REMARKS})s?[\"']?\s*[:=]\s*(?:{_MISSING}|$)", ""),
        (rf"(?<![\w/.-])(?:{_MISSING}){_END_OF_FIELD}", " nan "),
        (rf"(?<=[,;:=])\s*(?:{_MISSING_AFTER_A_MARK})(?=\s*(?:[,;]|$))", " nan "),
        (r"""(?<=[\w"')\]])\s*[=:]\s*(?=[,;}]|$)""", " nan "),
        (r"(?<=[0-9.][,;])(?=\s*[,;][\s,;]*[-+]?\.?[0-9])", " nan "),
    ]
]


def values_on(line: str) -> list[float | Unclear]:
    """The line's numbers from left to right. A missing value is NaN."""
    for spelling, plain in _SPELLINGS:
        line = spelling.sub(plain, line)
    return [value for word in _WORDS.findall(line) for value in _values_in(word.strip())]


def _values_in(word: str) -> Iterator[float | Unclear]:
    for doubt, pattern in _COMMAS_INSIDE.items():
        if pattern.fullmatch(word.removesuffix(",")):
            yield Unclear(word, doubt)
            return
    for field in word.split(","):
        yield from _field(field)


def _field(text: str) -> Sequence[float | Unclear]:
    if match := _NOT_FINITE.fullmatch(text.rstrip(".!").strip("'*")):
        return [float(f"{match[1]}inf") if match[2] else math.nan]
    if not any(map(str.isdecimal, text)):
        return []
    match = _WORD.fullmatch(text)
    touches_label = match and match.end("label") == match.start("numbers")
    if match and (not touches_label or _CLEAR_OF_A_LABEL.match(match["numbers"])):
        numbers = match["numbers"]
        return _touching(numbers) or _one(numbers.removesuffix(".")) or [Unclear(text)]
    # In STRESS12.5 and in case-25, a number may have run into its label.
    if _NAME.match(text) and not _ENDS_IN_A_REAL.search(text):
        return [Unclear(text)] if match and match.end("numbers") == len(text) else []
    return [Unclear(text)]


def _touching(text: str) -> list[float]:
    """One number, or fixed fields that only their signs keep apart; nothing if that is in doubt."""
    parts = filter(None, re.split(r"(?<![eEdDqQ])(?=[-+][0-9]*\.)", text))
    matches = [_NUMBER.fullmatch(part) for part in parts]
    fields = [match for match in matches if match and ("." in match[0] or not match["bare"])]
    if len(fields) < len(matches) or any(_may_be_an_exponent(*pair) for pair in pairwise(fields)):
        return []
    fills_fields = len(text) % _NASTRAN_WIDTH == 0 and _NASTRAN_FIELD.fullmatch(
        text[:_NASTRAN_WIDTH]
    )
    if fills_fields and len(fields) > 1 and len(fields[0][0]) < _NASTRAN_WIDTH:
        return []
    return [_value(field) for field in fields]


def _one(text: str) -> list[float]:
    """A number before a full stop."""
    return numbers if len(numbers := _touching(text)) == 1 else []


def _may_be_an_exponent(left: re.Match[str], right: re.Match[str]) -> bool:
    """Whether the right field's sign could belong to the left, as in Nastran's 1.2345-32.500000."""
    if left["exponent"] or left["bare"] or "." not in left[0]:
        return False
    if right["exponent"]:
        return right[0].index(".") > len("-1")
    return len(left[0].partition(".")[2]) != len(right[0].partition(".")[2]) or bool(right["bare"])


def _value(field: re.Match[str]) -> float:
    exponent = field["exponent"][1:] if field["exponent"] else field["bare"] or "0"
    return float(f"{field['digits']}e{exponent}")
