"""The one YAML reader: tolerant of how editors save a file, strict about what it says."""

import os
import re
import unicodedata
from pathlib import Path
from typing import Any

import yaml

from rare_events._util.yaml_file._loader import MAX_DEPTH as MAX_DEPTH
from rare_events._util.yaml_file._loader import MAX_VALUES as MAX_VALUES
from rare_events._util.yaml_file._loader import Loader, VerbatimLoader, check_limits
from rare_events._util.yaml_file._text import MAX_BYTES as MAX_BYTES
from rare_events._util.yaml_file._text import UNREADABLE, read_text

_BACKSLASH_ADVICE = (
    "in double quotes a backslash starts an escape; write a path with / or in single quotes"
)


def read_yaml(path: str | os.PathLike[str], *, verbatim: bool = False) -> Any:
    """The content of a YAML file in Unicode or the western Windows code page, with any line ends.

    Numbers are decimal and read as people write them: `1e-4` is a float, `010` is ten. A key
    such as `on` or `no` stays text. Comments may be in any encoding.

    Args:
        path: The file.
        verbatim: Return every single value as the text that was typed. Where YAML would have
            made something else of it, the text has that as its attribute `value`.

    Returns:
        Nested dictionaries and lists, or None for an empty file.

    Raises:
        ValueError: For any fault. The message names the file, the line and the cause.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "settings.yaml")
        ...     _ = file.write_text("tolerance: 1e-4", encoding="utf-16")
        ...     read_yaml(file)
        {'tolerance': 0.0001}
    """
    try:
        text = read_text(Path(path))
        check_limits(text)
        _check_readable(text)
        if verbatim:
            return yaml.load(text, VerbatimLoader)
        return yaml.load(unicodedata.normalize("NFC", text), Loader)
    except OSError as error:
        cause = error.strerror or str(error)
    except yaml.MarkedYAMLError as error:
        cause = _describe(error, text)
    except yaml.reader.ReaderError as error:
        cause = (
            f"the control character U+{error.character:04X} is not allowed; is this a text file?"
        )
    except ValueError as error:
        cause = str(error)
    raise ValueError(f"{path}: {cause}")


def _check_readable(text: str) -> None:
    """Which code page a file is in cannot be known, so only comments may depend on it."""
    for event in yaml.parse(text, Loader) if UNREADABLE in text else ():
        if isinstance(event, yaml.ScalarEvent) and UNREADABLE in event.value and event.start_mark:
            raise ValueError(
                f"line {event.start_mark.line + 1}: not valid utf-8 in {event.value!r:.60}; "
                "save the file as UTF-8"
            )


def _describe(error: yaml.MarkedYAMLError, text: str) -> str:
    cause = ", ".join(filter(None, [error.context, error.problem]))
    if error.problem_mark is None:
        return cause
    lines, index = text.split("\n"), error.problem_mark.line
    line = lines[index] if index < len(lines) else ""
    fences = [k for k, other in enumerate(lines) if other.lstrip().startswith(("```", "~~~"))]
    if fences and fences[0] <= index:
        index = fences[0]
        cause = "a Markdown code fence is not YAML; remove the lines that start with ``` or ~~~"
    elif re.match(r" *\t", line):
        cause = "YAML is indented with spaces, not tabs"
    elif "\\" in line and re.search("escape|hex", cause):
        cause = _BACKSLASH_ADVICE
    elif UNREADABLE in line.partition("#")[0]:
        cause = "not valid utf-8; save the file as UTF-8"
    elif "{{" in line and re.search("unhashable|flow", cause):
        cause = 'text with a {{placeholder}} needs quotes, as in "{{load}}"'
    elif index and re.match(r"\s*\w+:[^\s/]", lines[index - 1]):
        index, cause = index - 1, "put a space after the colon"
    elif index and re.match(r"\s*\w+\s*=", lines[index - 1]):
        index, cause = index - 1, "write `key: value`, with a colon in place of ="
    return f"line {index + 1}: {cause}"
