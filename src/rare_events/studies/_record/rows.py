"""Run records on disk: gzipped CSV, one row a run, the same bytes for the same rows."""

import csv
import gzip
import io
from collections.abc import Sequence
from pathlib import Path

Row = dict[str, str]
MEASUREMENTS = ("estimate", "cov", "cost", "evaluations", "steps", "level_steps", "converged")


def write_rows(path: Path, rows: Sequence[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_whole(path, gzip.compress(text.getvalue().encode(), mtime=0))


def read_rows(path: Path) -> list[Row]:
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_whole(path: Path, content: bytes) -> None:
    """Write so that a kill leaves the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes(content)
    draft.replace(path)
