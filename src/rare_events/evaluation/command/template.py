"""Text in which `{{name}}` stands for an input's value. Everything else stays as it is."""

import codecs
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Self

from rare_events.evaluation.errors import LimitStateError

_PLACEHOLDER = re.compile(
    r"\{\{[ \t]*(?:'\{\{'[ \t]*|(?P<name>[^{}:\s][^{}:\r\n]*)(?::(?P<format>[^{}\r\n]*))?)\}\}"
)
# Nested braces such as {{1, 2}} are plain text, unless they hold an input's very name.
_STARTS_LIKE_A_NAME = re.compile(r"[^\W\d]")
_WIDTH = re.compile(r"(?:.?[<>=^])?[-+ ]?z?#?0?(\d*)")
_ONLY_A_WIDTH = re.compile(r"(?:.?[<>^])?(?:[1-9]\d*)?")
_MOST_CHARACTERS = 20  # CalculiX and Abaqus read no more of a number
_WIDE_ENCODINGS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def encoding_of(content: bytes) -> tuple[str, str]:
    """The codec and error handler with which these bytes decode, and encode to the same again."""
    if (wide := _WIDE_ENCODINGS.get(content[:2])) and len(content) % 2 == 0:
        return wide, "surrogatepass"
    return "utf-8", "surrogateescape"


@dataclass(frozen=True)
class _Placeholder:
    name: str
    format: str
    otherwise: str | None = None  # the text that stays if no input has this name

    def __str__(self) -> str:
        return "{{" + ":".join(filter(None, [self.name, self.format])) + "}}"

    def fill(self, value: float) -> str:
        text = self.written(value)
        if self.width and len(text) > self.width:
            raise LimitStateError(f"{text} is too wide for {self}, and would shift the next field")
        return text

    @property
    def width(self) -> int | None:
        match = _WIDTH.match(self.format)
        return int(match[1]) if match and match[1] else None

    def written(self, value: float) -> str:
        if self.format.endswith("d"):
            if not float(value).is_integer():
                raise LimitStateError(f"{self} needs a whole number, not {value!r}")
            return format(int(value), self.format)
        if isinstance(value, float) and _ONLY_A_WIDTH.fullmatch(self.format):
            text = _real(value, min(self.width or _MOST_CHARACTERS, _MOST_CHARACTERS))
            return format(text, f">{self.format}" if self.format.isdigit() else self.format)
        # A whole number takes no precision.
        return format(float(value) if "." in self.format else value, self.format)


def _real(value: float, width: int) -> str:
    """With a decimal point, and exact if that fits the width; else with as many digits as do."""
    forms = (form for digits in range(16, 0, -1) for form in (f".{digits}g", f".{digits - 1}e"))
    rounded = (format(value, form) for form in forms)
    for text in chain([repr(float(value))], rounded):
        text = re.sub(r"^(-?\d+)(?=e|$)", r"\1.0", text)
        if len(text) <= width:
            break
    return text


@dataclass(frozen=True)
class Template:
    where: str  # for messages
    parts: tuple[str | _Placeholder, ...]

    @classmethod
    def parse(cls, text: str, where: str) -> Self:
        parts: list[str | _Placeholder] = []
        end = 0
        for match in _PLACEHOLDER.finditer(text):
            parts.append(text[end : match.start()])
            parts.append("{{" if match["name"] is None else _checked(match, where))
            end = match.end()
        return cls(where, (*parts, text[end:]))

    def names(self, inputs: Collection[str]) -> list[str]:
        """The names of the placeholders, in a problem with these inputs."""
        return [placeholder.name for placeholder in self._placeholders(inputs)]

    def fill(self, inputs: Mapping[str, float]) -> str:
        parts = self._resolved(inputs)
        return "".join(p if isinstance(p, str) else p.fill(inputs[p.name]) for p in parts)

    def _placeholders(self, inputs: Collection[str]) -> list[_Placeholder]:
        return [part for part in self._resolved(inputs) if isinstance(part, _Placeholder)]

    def _resolved(self, inputs: Collection[str]) -> Iterator[str | _Placeholder]:
        for part in self.parts:
            yield part if isinstance(part, str) or part.name in inputs else part.otherwise or part


def _checked(match: re.Match[str], where: str) -> str | _Placeholder:
    otherwise = None if _STARTS_LIKE_A_NAME.match(match["name"]) else match[0]
    placeholder = _Placeholder(match["name"].rstrip(), (match["format"] or "").rstrip(), otherwise)
    try:
        format(0 if placeholder.format.endswith("d") else 0.0, placeholder.format)
    except ValueError:
        if otherwise:
            return otherwise
        raise ValueError(
            f"{where}: {placeholder} has no valid format; examples are .12e, 10.4f and 5d"
        ) from None
    return placeholder
