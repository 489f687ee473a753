"""Run records on disk: gzipped CSV, one row a run, the same bytes for the same rows."""

import csv
import gzip
import io
from collections.abc import Sequence
from pathlib import Path

from rare_events._util.csv_file import escape_cell, unescape_cell
from replication.runs.files import write_whole as write_whole

Row = dict[str, str]
MEASUREMENTS = ("estimate", "cov", "cost", "evaluations", "steps", "level_steps", "converged")


def write_rows(path: Path, rows: Sequence[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: escape_cell(cell) for name, cell in row.items()} for row in rows)
    write_whole(path, gzip.compress(text.getvalue().encode(), mtime=0))


def read_rows(path: Path) -> list[Row]:
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        text = file.read()
    names, *lines = csv.reader(io.StringIO(text, newline=""))
    if "'" in text:
        lines = [list(map(unescape_cell, cells)) for cells in lines]
    return [dict(zip(names, cells, strict=True)) for cells in lines]
