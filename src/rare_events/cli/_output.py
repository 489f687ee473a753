"""The files that a run writes besides its journal."""

import os
import tempfile
from pathlib import Path


def check_writable(option: str, path: Path, suffixes: tuple[str, ...]) -> None:
    """Before the run, while a mistake costs nothing."""
    if path.exists() and not (path.is_file() and path.suffix.lower() in suffixes):
        kind = "an .html" if suffixes[0] == ".html" else f"a {suffixes[0]}"
        raise ValueError(f"{option} would replace {path}, which is not {kind} file")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise ValueError(f"{option} cannot write in {path.parent}: {error.strerror}") from None


def replace(path: Path, text: str) -> None:
    draft = path.with_name(f".{os.getpid()}{path.suffix}")  # a full disk must not cost the last one
    try:
        draft.write_text(text, "utf-8", "backslashreplace", "")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
