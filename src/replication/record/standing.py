"""For which code the record holds, and where today's project departs from it.

`confirmed.csv` has a line for each study and each samples entry, with hashes of its `code`, of its
`entry` in config/ and of its `result`. The lines on single files only serve to name an edit.
"""

import csv
import fcntl
import io
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rare_events.studies._hashes import short_hash
from replication.catalogue.catalogue import Catalogue, code_file
from replication.keys.fingerprint import SOURCE, digest, used_files
from replication.record.published import is_as_published, published_study, read_manifest
from replication.runs.files import visible, write_whole
from replication.runs.study import Study

_FILE = "confirmed.csv"
_SIMULATION = SOURCE / "replication" / "runs" / "simulation.py"


class Line(NamedTuple):
    kind: str  # study, samples or file
    name: str
    code: str = ""
    entry: str = ""
    result: str = ""


class Standing:
    """Nothing here depends on the machine, or on the versions of Python and the libraries."""

    def __init__(self, record: Path, catalogue: Catalogue, seed: int) -> None:
        self.record, self.catalogue, self.seed = record, catalogue, seed
        self._confirmed = _read(record)
        self._digests, self._has_runs = cache(self._read_digests), cache(self._finds_runs)

    @property
    def entries(self) -> list[tuple[str, str]]:
        """The kind and name of all that belongs in the record."""
        studies = [name for name in self.catalogue.studies if not self.catalogue.is_own(name)]
        return [*(("study", n) for n in studies), *(("samples", n) for n in self.catalogue.samples)]

    def code_of(self, kind: str, name: str) -> list[Path]:
        if kind == "samples":
            return [self.catalogue.samples_script(name)]
        study = self.catalogue.study(name)
        return [_SIMULATION, code_file(study, "model"), code_file(study, "estimator")]

    def holds(self, name: str) -> bool:
        """Whether the record has runs of this study that today's code would give."""
        return self._has_runs(name) and not self.is_unconfirmed("study", name)

    def is_unconfirmed(self, kind: str, name: str) -> bool:
        """Whether the record has it, but is not known to hold what today's code gives."""
        if kind == "study" and not self._has_runs(name):
            return False
        confirmed, today = self.confirmed(kind, name), self.today(kind, name)[0]
        return confirmed.code != today.code or (
            kind == "study" and confirmed.result != today.result
        )

    def edited_files(self, kind: str, name: str) -> list[str]:
        digests = self._digests(kind, name)
        return [
            file for file in digests if self.confirmed("file", file).code not in ("", digests[file])
        ]

    def edits(self, kind: str, name: str) -> list[str]:
        """How a study or a samples entry departs from the record, apart from any override."""
        if self.catalogue.scale not in ("paper", "published"):
            return []
        if kind == "study" and self.catalogue.is_own(name):
            return []
        found = []
        if self.is_unconfirmed(kind, name):
            found = [f"{file} was edited" for file in self.edited_files(kind, name)]
            found = found or ["the record is not confirmed for today's code"]
        if not self._is_entry_as_published(kind, name):
            found.append(f"the entry {name} of config/ is not as in the record")
        return found

    def confirmed(self, kind: str, name: str) -> Line:
        return self._confirmed.get((kind, name), Line(kind, name))

    def today(self, kind: str, name: str) -> list[Line]:
        """The line that today's project would get, and then the lines of its files."""
        digests = self._digests(kind, name)
        if kind == "study":
            entry, result = self.catalogue.studies[name].get("reference"), self.checksum(name)
        else:
            entry, result = [self.catalogue.samples[name].get("settings"), self.seed], ""
        line = Line(kind, name, short_hash(digests), short_hash(entry), result)
        return [line, *(Line("file", file, code) for file, code in digests.items())]

    def checksum(self, name: str) -> str:
        return read_manifest(self.record, name)["sha256"][:16] if self._has_runs(name) else ""

    def seconds_a_run(self, name: str) -> float | None:
        if self.catalogue.is_own(name) or not (self.record / f"{name}.json").exists():
            return None
        manifest = read_manifest(self.record, name)
        return manifest["core_seconds"] / Study(**manifest["study"]).size

    def studies_left_out(self) -> list[str]:
        names = (file.stem for file in visible(self.record, "*.json"))
        return [name for name in names if name not in self.catalogue.studies]

    def _finds_runs(self, name: str) -> bool:
        if self.catalogue.is_own(name):
            return False
        return published_study(self.record, self.catalogue.study(name), self.seed) is not None

    def _is_entry_as_published(self, kind: str, name: str) -> bool:
        if self.catalogue.changes("studies" if kind == "study" else kind, name):
            return True  # the override is named instead
        if kind == "study" and not is_as_published(
            self.record, self.catalogue.study(name), self.seed
        ):
            return False
        return self.confirmed(kind, name).entry in ("", self.today(kind, name)[0].entry)

    def _read_digests(self, kind: str, name: str) -> dict[str, str]:
        root = f"{self.catalogue.root}/"
        return {
            str(file).removeprefix(root): digest(file)
            for file in used_files(*self.code_of(kind, name))
        }


def confirm(record: Path, lines: Iterable[Line]) -> None:
    """Put these lines in the place of those on the same things."""
    record.mkdir(parents=True, exist_ok=True)
    folder = os.open(record, os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)  # studies are published side by side
        merged, text = _read(record) | {line[:2]: line for line in lines}, io.StringIO()
        kept = [x for x in merged.values() if x.kind != "file" or (SOURCE.parent / x.name).exists()]
        csv.writer(text, lineterminator="\n").writerows([Line._fields, *sorted(kept)])
        write_whole(record / _FILE, text.getvalue().encode())
    finally:
        os.close(folder)


def _read(record: Path) -> dict[tuple[str, str], Line]:
    if not (file := record / _FILE).exists():
        return {}
    rows = [*filter(None, csv.reader(file.read_text("utf-8").splitlines()))][1:]
    if any(len(row) != len(Line._fields) for row in rows):
        raise ValueError(f"{file} is damaged; restore it with `git restore`")
    return {(kind, name): Line(kind, name, *hashes) for kind, name, *hashes in rows}
