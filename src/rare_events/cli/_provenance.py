"""What a checker needs to repeat a solve: the criterion, the decks, and the hash of each file."""

import hashlib
import os
import platform
import sys
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from rare_events.evaluation.command.template import encoding_of
from rare_events.evaluation.model_file import FileFunction
from rare_events.problem_file._description import Description

_MOST_BYTES = 100_000  # of one file's text


class Provenance(NamedTuple):
    texts: dict[str, str]  # by file
    hashes: dict[str, str]
    versions: dict[str, str]
    started: str


def files_of(description: Description, known: Iterable[str]) -> dict[Path, bool]:
    """The files that a run reads, each with whether the report shows its text."""
    shown = dict.fromkeys([description.path, *map(Path, known)], False)
    for level in description.levels:
        shown |= _files_of(level.model)
    return shown


def provenance_of(description: Description, known: Iterable[str]) -> Provenance:
    folder, texts, hashes = description.path.resolve().parent, {}, {}
    for path, is_shown in files_of(description, known).items():
        place = path.resolve()
        name = str(place.relative_to(folder) if place.is_relative_to(folder) else place)
        if path.is_file() and os.access(path, os.R_OK):
            with path.open("rb") as file:
                hashes[name] = hashlib.file_digest(file, "sha256").hexdigest()
            if is_shown:
                texts[name] = _text(path)
    versions = {name: version(name) for name in ("rare-events", "numpy", "scipy")}
    versions |= {"Python": platform.python_version(), platform.system(): platform.machine()}
    return Provenance(texts, hashes, versions, f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC")


def _files_of(model: Any) -> Iterator[tuple[Path, bool]]:
    """Each with whether its text is shown: Python files and templates are, meshes are not."""
    if deck := getattr(model, "_deck", None):
        if Path(deck._executable).is_absolute():
            yield Path(deck._executable), False
        for source in deck._files.values():
            paths = sorted(source.rglob("*")) if source.is_dir() else [source]
            yield from ((path, path.suffix == ".py") for path in paths)
        yield from ((file.source, True) for file in deck._templates.values())
    function = reader._function if (reader := getattr(model, "_reader", None)) else model
    if isinstance(function, FileFunction):
        yield function.path, True
        loaded = (
            vars(module).get("__file__")
            for module in list(sys.modules.values())
            if hasattr(module, "__dict__")
        )
        paths = [Path(file) for file in loaded if isinstance(file, str) and file.endswith(".py")]
        yield from ((path, True) for path in paths if path.parent == function.path.parent)


def _text(path: Path) -> str:
    with path.open("rb") as file:
        content = file.read(_MOST_BYTES)
        rest = f"\n[cut after {_MOST_BYTES:,} bytes]" if file.read(1) else ""
    return content.decode(encoding_of(content)[0], "replace") + rest
