"""What goes to standard output, what goes to standard error, and the exit status."""

import json
import math
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from enum import IntEnum
from pathlib import Path
from typing import Any


class Exit(IntEnum):
    CONVERGED = 0
    NOT_CONVERGED = 1
    BAD_INPUT = 2
    MODEL_FAILED = 3
    NOT_WRITTEN = 4


def say(message: str) -> None:
    with suppress(OSError):  # the terminal may be gone
        print(f"rare-events: {message}", file=sys.stderr)


def refuse(message: str, status: int) -> int:
    say(message)
    return status


def show(text: str) -> bool:
    """Print to standard output, or failing that to standard error; whether the first worked."""
    encoding = sys.stdout.encoding or "utf-8"  # a legacy console must not cost the result
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except OSError as error:
        with Path(os.devnull).open("w") as nowhere:  # Python would flush again as it exits
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        say(f"cannot write to standard output: {error.strerror}\n{text}")
        return False
    return True


def as_json(content: Any) -> str:
    return json.dumps(_finite(content), indent=2, allow_nan=False)


def _finite(content: Any) -> Any:
    """JSON has no infinity and no NaN."""
    if isinstance(content, dict):
        return {key: _finite(value) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return [_finite(value) for value in content]
    if hasattr(content, "tolist"):
        return _finite(content.tolist())
    return None if isinstance(content, float) and not math.isfinite(content) else content


@contextmanager
def stdout_to_stderr() -> Iterator[None]:
    """Keep what the model prints, from Python or from a solver it starts, out of the result."""
    sys.stdout.flush()
    original = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        os.dup2(original, 1)
        os.close(original)


@contextmanager
def warnings_said() -> Iterator[list[str]]:
    """Print each warning at once, and collect them for the summary."""
    said: list[str] = []

    def show_warning(message: Warning | str, category: type, file: str, line: int, *_: Any) -> None:
        text = str(message)
        if category is not UserWarning and not category.__module__.startswith("rare_events"):
            text = f"{Path(file).name}, line {line}: {text}"
        if text not in said:
            said.append(text)
            say(f"warning: {text}")

    with warnings.catch_warnings():
        warnings.filterwarnings("always", category=UserWarning, module="rare_events.problem_file")
        warnings.showwarning = show_warning  # type: ignore[assignment]
        yield said
