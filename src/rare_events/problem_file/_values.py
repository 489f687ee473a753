"""Single values of a problem file, which arrive as the text that was typed."""

import re
import unicodedata
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from rare_events._util import checks
from rare_events._util.spelling import suggestion
from rare_events._util.yaml_file import _BACKSLASH_ADVICE

_PLACE: ContextVar[str] = ContextVar("place", default="")
_TRUTH = dict.fromkeys(["true", "yes", "on", "1"], True)
_TRUTH |= dict.fromkeys(["false", "no", "off", "0"], False)


@contextmanager
def at(place: Any) -> Iterator[None]:
    """Errors and warnings from within name this file or key."""
    token = _PLACE.set(f"{_PLACE.get()}{place}: ")
    try:
        yield
    except (ValueError, OSError) as error:
        raise ValueError(f"{place}: {error}") from None
    except ArithmeticError:
        raise ValueError(f"{place}: a number is too large or too small") from None
    finally:
        _PLACE.reset(token)


def warn(doubt: str) -> None:
    warnings.warn(_PLACE.get() + doubt, UserWarning, stacklevel=2)


def settings_of(content: Any) -> dict[str, Any]:
    """A mapping whose keys are the format's own words, in any capitals."""
    if not isinstance(content, dict):
        raise ValueError(f"expected entries of the form `key: value`, not {content!r:.60}")
    settings = {}
    for key, value in content.items():
        if typed(value) is None:
            hint = "; write numbers without commas" if is_number(key) else ""
            hint = "; put a space after the colon" if ":" in str(key) else hint
            hint = "; write a colon in place of =" if "=" in str(key) else hint
            raise ValueError(f"{key!r} has no value{hint}")
        if word(key) in settings:
            raise ValueError(f"{word(key)} is given twice")
        settings[word(key)] = value
    return settings


def check_keys(settings: dict[str, Any], known: Collection[str]) -> None:
    for key in settings:
        if key not in known:
            raise ValueError(f"the key {key!r} is unknown; {suggestion(key, known)}")


def typed(content: Any) -> Any:
    """What YAML itself makes of the content, for values that are only passed on."""
    if isinstance(content, dict):
        return {str(key): typed(value) for key, value in content.items()}
    if isinstance(content, list):
        return [typed(value) for value in content]
    return getattr(content, "value", content)


def text(key: str, value: Any) -> str:
    if not isinstance(value, str) or not value:
        hint = '; a placeholder needs quotes: "{{load}}"' if isinstance(value, dict) else ""
        raise ValueError(f"{key} must be text, not {value!r:.60}{hint}")
    return str(value)


def name(value: Any) -> str:
    """An input's name, the same however its accents are stored."""
    return unicodedata.normalize("NFC", text("a name", value))


def word(value: Any) -> str:
    return re.sub(r"[\s-]+", "_", str(value).strip().lower())


def truth(key: str, value: Any) -> bool:
    if word(value) not in _TRUTH:
        raise ValueError(f"{key} must be true or false, not {value!r:.60}")
    return _TRUTH[word(value)]


def as_number(value: Any) -> Any:
    """Text in quotes, with a typeset minus sign or with Fortran's exponent still counts."""
    if isinstance(value := typed(value), str):
        with suppress(ValueError):
            return float(re.sub(r"(?<=[\d.])[dD]", "e", re.sub("[−–]", "-", value)))
    return value


def is_number(value: Any) -> bool:
    return type(as_number(value)) in (int, float)


def is_percentage(value: Any) -> bool:
    return isinstance(value, str) and value.rstrip().endswith("%")


def number(key: str, value: Any) -> float:
    if isinstance(value, str) and re.fullmatch(r"[-+−]?\d+[,\s'][\d,.\s'eE+%-]+", value):
        raise ValueError(
            f"{key} is {value!r:.60}; write numbers without commas or spaces, with a decimal point"
        )
    return checks.finite(key, as_number(value))


def ratio(key: str, value: Any) -> float:
    """A number without a unit, which may be written as a percentage."""
    if not is_percentage(value):
        return number(key, value)
    # Shifting the decimal point keeps 7% equal to 0.07 in every bit; dividing may not.
    mantissa, _, exponent = repr(number(key, value.rstrip()[:-1].strip())).partition("e")
    return float(f"{mantissa}e{int(exponent or 0) - 2}")


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def path_text(key: str, value: Any) -> str:
    """A path, refused if YAML or a word processor has changed it."""
    path = text(key, value)
    if any(unicodedata.category(character) in ("Cc", "Zl", "Zp") for character in path):
        raise ValueError(f"{path!r:.80} holds a control character: {_BACKSLASH_ADVICE}")
    if path[0] in "“”„‘’«":
        raise ValueError(f"{path:.80} is in typographic quotation marks; use plain ones, or none")
    return path.replace("\\", "/")


def path_in(folder: Path, key: str, value: Any) -> Path:
    try:
        return folder / Path(path_text(key, value)).expanduser()
    except RuntimeError:
        raise ValueError(f"{value!r:.80} starts with ~, but names no home folder") from None
