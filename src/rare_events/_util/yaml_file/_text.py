"""From a file's bytes to the text that its author saw."""

import re
from pathlib import Path

from rare_events._util.text import decoded

MAX_BYTES = 1_000_000
UNREADABLE = "\N{REPLACEMENT CHARACTER}"  # stands for bytes of another encoding

_WIDE = "\u00a0\u2000-\u200a\u202f\u205f\u3000"  # no-break, thin and ideographic spaces
_INVISIBLE = "\u200b\u2060\ufeff"
_QUOTED_OR_GAP = re.compile(
    r"""(?<![\w'"\\])("(?:[^"\\\n]|\\.)*"|'[^'\n]*')""" f"|[ {_WIDE}{_INVISIBLE}]+"
)
_PUNCTUATION = "\n:,[]{}#-"
# Nobody types these, but letters of another encoding can spell them, and they would end a comment.
_MISREAD = re.compile("[\x80-\x9f\u2028\u2029\ufffe\uffff]")


def read_text(path: Path) -> str:
    """The text with plain line ends and spaces, and `UNREADABLE` for a misread letter."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
    text = re.sub(r"\r\n?", "\n", decoded(data))
    return _QUOTED_OR_GAP.sub(_plain_gap, _MISREAD.sub(UNREADABLE, text))


def _plain_gap(match: re.Match[str]) -> str:
    """Web pages and word processors leave unusual spaces. Within a phrase they are meant."""
    text, (start, end) = match.string, match.span()
    before, after = text[max(start - 1, 0) : start], text[end : end + 1]
    if match[1] or not (before in _PUNCTUATION or after in _PUNCTUATION):
        return match[0]
    return " " * sum(character not in _INVISIBLE for character in match[0])
