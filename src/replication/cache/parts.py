"""Where a study's runs are found: in the record, or in the parts that jobs have computed.

A run is known by its setting and its index. All parts whose names hold the same key have the same
code and seed, so any of them may supply it.
"""

import gzip
import json
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from replication.record.published import published_study, read_runs_by_task
from replication.runs.files import write_whole
from replication.runs.rows import MEASUREMENTS, Row
from replication.runs.study import Setting, Study


@dataclass
class Part:
    """`runs` has the `rows` and `seconds` of each run, and `origins` their machines and commits."""

    runs: dict[str, dict[str, Any]] = field(default_factory=dict)
    origins: list[dict[str, Any]] = field(default_factory=list)

    @classmethod
    def read(cls, files: Iterable[Path], wanted: set[str] | None = None) -> "Part":
        merged = cls()
        for file in files:
            try:
                part = cls(**json.loads(gzip.decompress(file.read_bytes())))
            except (ValueError, EOFError, gzip.BadGzipFile, zlib.error):
                raise ValueError(f"{file} is damaged; delete it, and build again") from None
            if runs := {k: run for k, run in part.runs.items() if wanted is None or k in wanted}:
                merged.add(cls(runs, part.origins))
        return merged

    def add(self, other: "Part") -> None:
        self.runs |= other.runs
        self.origins += [origin for origin in other.origins if origin not in self.origins]

    def write(self, file: Path) -> None:
        write_whole(file, gzip.compress(json.dumps(vars(self)).encode(), compresslevel=3))


def named_runs(study: Study) -> Iterator[tuple[str, Setting, int]]:
    """Each run's name, setting and index, in the order of the study's record."""
    for setting in study.grid():
        identity = study.identity(setting)
        yield from ((f"{identity}/{run}", setting, run) for run in range(study.runs))


def gathered_rows(
    study: Study, root_seed: int, record: Path | None, parts: Iterable[Path]
) -> list[Row]:
    """All rows of the study, with its settings as it spells them."""
    found: dict[str, list[Row]] = {}
    if record and (published := published_study(record, study, root_seed)):
        names = (name for name, _, _ in named_runs(published))
        found.update(zip(names, read_runs_by_task(record, published, root_seed), strict=True))
    found |= {name: run["rows"] for name, run in Part.read(parts).runs.items()}
    return [
        study.columns(setting) | {key: row[key] for key in ("run", "variant", *MEASUREMENTS)}
        for name, setting, _ in named_runs(study)
        for row in found[name]
    ]
