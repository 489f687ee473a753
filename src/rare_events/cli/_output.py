"""The files that a run writes besides its journal. It replaces only files of its own making."""

import csv
import io
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from rare_events._util.csv_file import unescape_cell

_FOOTER = re.compile(rb"<footer>Started [^<]* with\nrare-events [^<]*</footer>\n</body>\n</html>\n")


def check_writable(
    option: str, path: Path, in_use: Iterable[Path], is_ours: Callable[[bytes], bool]
) -> None:
    """Before the run, while a mistake costs nothing. `in_use` are the run's other files."""
    if path.resolve() in map(Path.resolve, in_use):
        raise ValueError(f"{option} would replace {path}, which this run uses; name a new file")
    if os.path.lexists(path) and not (path.is_file() and is_ours(path.read_bytes())):
        raise ValueError(f"{option} would replace {path}, which it did not write; name a new file")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise ValueError(f"{option} cannot write in {path.parent}: {error.strerror}") from None


def is_report(content: bytes) -> bool:
    return not content or bool(_FOOTER.search(content))


def is_table_of_solves(inputs: Sequence[str], content: bytes) -> bool:
    """Whether it begins with these inputs, and has every digit and line end as `--solves` does."""
    if not content:
        return True
    try:
        header, *rows = csv.reader(io.StringIO(content.decode(), newline=""))
        numbers = [
            [cell and (int if cell.isdigit() else float)(cell) for cell in row] for row in rows
        ]
    except (ValueError, csv.Error):
        return False
    csv.writer(rewritten := io.StringIO()).writerows([header, *numbers])
    names = list(map(unescape_cell, header))
    has_level = any(name.rstrip("_") == "level" for name in names[len(inputs) :])
    is_same = rewritten.getvalue().encode() == content
    return names[: len(inputs)] == list(inputs) and has_level and is_same


def replace(path: Path, text: str) -> None:
    draft = path.with_name(f".{os.getpid()}{path.suffix}")  # a full disk must not cost the last one
    try:
        draft.write_text(text, "utf-8", "backslashreplace", "")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
