"""The journal on disk: a header with the format's version, then one checksummed line an entry.

docs/journal.md describes the keys of formats 1 to 3. A line that fails its checksum was torn by
a crash or a full disk, and is skipped. No entry is ever overwritten.
"""

import base64
import json
import os
import stat
import time
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from rare_events._util.types import Array
from rare_events.journal.index import KEY_SIZE

_FORMAT = b"rare-events journal "
_HEADER = _FORMAT + b"3\n"
_OLD_HEADERS = (_FORMAT + b"1", _FORMAT + b"2")
_OPTIONAL = ("names", "constants", "components", "question")

# A write survives the end of the process at once. Only a power cut needs the slow fsync.
_SECONDS_BETWEEN_SYNCS = 1.0


@dataclass(frozen=True)
class Entry:
    """The solves of one task. Of many points, only the `rows` are kept whole, as `u` and `x`."""

    batch: str  # a hash of all their physical inputs
    values: Array
    u: Array
    x: Array
    rows: Array
    keys: Array | None = None  # of all points; absent if all are kept whole, and in format 1
    constants: Mapping[str, float] = field(default_factory=dict)
    version: int = 3
    names: tuple[str, ...] = ()  # of the columns of `x`; absent before format 3
    components: tuple[str, ...] = ()  # of the columns of `values`, if G names them
    question: str = ""  # the hash of a call that varies the problem, such as `curve`


class JournalFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._synced = -np.inf
        self._is_old = False

    def read(self, level: int) -> list[Entry]:
        """The entries of one level; a file that does not exist is started."""
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if self._path.exists() and not stat.S_ISREG(self._path.stat().st_mode):
                raise ValueError(f"journal {self._path} cannot be used: it is not a plain file")
            # Opened for writing, so that a read-only place is found before the first costly solve.
            with self._path.open("ab+") as file:
                file.write(self._check_header(file))
                return [entry for _, entry in self._entries(file, level)]
        except OSError as error:
            raise ValueError(f"journal {self._path} cannot be used: {error.strerror}") from None

    def _read_all(self) -> list[tuple[int, Entry]]:
        """Each entry with its level. The file is left as it is, and may be read-only."""
        with self._path.open("rb") as file:
            self._check_header(file)
            return list(self._entries(file, None))

    def append(self, entry: Entry, level: int) -> None:
        text = json.dumps({"level": level, **_encoded(entry)}).encode()
        try:
            if self._is_old:
                self._raise_version()
            with self._path.open("ab+") as file:
                file.seek(max(file.tell() - 1, 0))
                start = {b"": _HEADER, b"\n": b""}.get(file.read(1), b"\n")  # close a torn line
                file.write(b"%s%08x %s\n" % (start, zlib.crc32(text), text))
                file.flush()
                if time.monotonic() - self._synced >= _SECONDS_BETWEEN_SYNCS:
                    os.fsync(file.fileno())
                    self._synced = time.monotonic()
        except OSError as error:
            raise OSError(
                error.errno,
                f"journal {self._path} cannot be written: {error.strerror}. It keeps the solves "
                "up to here, and the same call continues from them once it can be written",
            ) from None

    def _check_header(self, file: BinaryIO) -> bytes:
        """Returns what a new file's header still lacks."""
        file.seek(0)
        header = file.readline(2 * len(_HEADER))
        self._is_old = header.rstrip() in _OLD_HEADERS
        if _HEADER.startswith(header):
            return _HEADER[len(header) :]
        if not header.startswith(_FORMAT):
            raise ValueError(f"journal {self._path} is some other file; it was left as it is")
        if not self._is_old and header.rstrip() != _HEADER.rstrip():
            version = header.removeprefix(_FORMAT).strip().decode(errors="replace")
            raise ValueError(
                f"journal {self._path} has format version {version}, "
                "but this release reads versions 1 to 3"
            )
        return b""

    def _raise_version(self) -> None:
        """So that an older release refuses the file, and does not misread it."""
        with self._path.open("rb+") as file:
            file.write(_HEADER.rstrip())
        self._is_old = False

    def _entries(self, file: BinaryIO, level: int | None) -> Iterator[tuple[int, Entry]]:
        for number, line in enumerate(file, 2):
            checksum, _, text = line.rstrip().partition(b" ")
            if not text or checksum != b"%08x" % zlib.crc32(text):
                continue
            try:
                record = json.loads(text)
                if level is None or record["level"] == level:
                    yield int(record["level"]), _decoded(record)
            except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
                raise ValueError(
                    f"journal {self._path}: line {number} is no entry of a journal; "
                    "remove that line to use the others"
                ) from None


def _is_journal(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_FORMAT)) == _FORMAT


def _encoded(entry: Entry) -> dict[str, Any]:
    record: dict[str, Any] = {"batch": entry.batch, "values": entry.values.tolist()}
    record |= {"u": entry.u.tolist(), "x": entry.x.tolist()}
    record |= {key: value for key in _OPTIONAL if (value := getattr(entry, key))}
    if entry.keys is not None:
        record["rows"] = entry.rows.tolist()
        record["keys"] = base64.b64encode(entry.keys.astype("<f8").tobytes()).decode()
    return record


def _decoded(record: dict[str, Any]) -> Entry:
    values = np.array(record["values"], dtype=float)
    keys, version = None, 3 if "names" in record else 2
    if "witness" in record:  # format 1 kept the point with the lowest G
        u, x = (np.array([record["witness"][key]], dtype=float) for key in "ux")
        rows, version = np.argsort(values)[:1], 1
    else:
        u, x = (np.array(record[key], dtype=float) for key in "ux")
        rows = np.arange(len(values))
        if "keys" in record:
            rows = rows[np.array(record["rows"])]
            keys = np.frombuffer(base64.b64decode(record["keys"]), "<f8")
            keys = keys.reshape(len(values), KEY_SIZE)
    constants = {name: float(value) for name, value in dict(record.get("constants", {})).items()}
    sound = values.ndim in (1, 2) and values.size and rows.ndim == 1 and u.ndim == 2 and u.size
    if not (sound and u.shape == x.shape and len(u) == len(rows) and np.isfinite(u).all()):
        raise ValueError
    names, components = (tuple(map(str, record.get(key, ()))) for key in ("names", "components"))
    if len(names) not in (0, x.shape[1]) or len(components) not in (0, values[0].size):
        raise ValueError
    batch, question = str(record["batch"]), str(record.get("question", ""))
    return Entry(batch, values, u, x, rows, keys, constants, version, names, components, question)
