"""How a build tells Snakemake what is stale, and how a job's files take their place.

Snakemake's own metadata can be lost, and is wrong after a failed job. So a job that ends well
leaves a *receipt*, with the key of all that it depended on and the hash of each file that it wrote.
Each job also has a *stamp* among its inputs. Before Snakemake plans, the build writes every stamp
anew, and dates it long ago if the receipt still holds. Snakemake then reruns just the others.
"""

import hashlib
import json
import os
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from rare_events._files import write_whole
from rare_events.studies._cache.syntax import digest

_LONG_AGO = 1
_COARSEST_CLOCK = 2  # seconds, that of FAT file systems


def file_hash(path: Path | str) -> str | None:
    try:
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()
    except OSError:
        return None


@dataclass(frozen=True)
class Stamp:
    path: str
    receipt: str
    key: str

    def renew(self, outputs: list[str], code: dict[str, str]) -> None:
        """`code` has the digest of each file that the job's key was computed from."""
        # Snakemake ignores a newer input whose bytes it has seen before.
        content = {"key": self.key, "outputs": outputs, "code": code, "nonce": secrets.token_hex(8)}
        write_whole(Path(self.path), json.dumps(content).encode())
        now = Path(self.path).stat().st_mtime
        present = [file for file in map(Path, outputs) if file.exists()]
        for file in present:
            if file.stat().st_mtime >= now:
                os.utime(file, (now - _COARSEST_CLOCK,) * 2)
        # Snakemake sees for itself when a job whose files are all gone is needed.
        if not present or self.holds(outputs):
            os.utime(self.path, (_LONG_AGO,) * 2)

    def holds(self, outputs: list[str]) -> bool:
        with suppress(OSError):
            return Path(self.receipt).read_bytes() == self.receipt_for(outputs)
        return False

    def receipt_for(self, outputs: list[str]) -> bytes:
        files = {output: file_hash(output) for output in outputs}
        return json.dumps({"key": self.key, "files": files}, indent=1).encode()


class Transaction:
    """A job writes `drafts`, which become its outputs only if they are still what is wanted.

    They are not if the job has outlived a killed build, or if its code was edited while it ran.
    """

    def __init__(self, stamp: Stamp, outputs: dict[str, str]) -> None:
        self._stamp, self._outputs = stamp, outputs
        self._at_start = json.loads(Path(stamp.path).read_bytes())
        self.drafts = {kind: _draft(path) for kind, path in outputs.items()}
        self._check()

    def commit(self) -> None:
        self._check()
        if missing := [self._outputs[k] for k, v in self.drafts.items() if not Path(v).exists()]:
            raise RuntimeError(f"the script did not write {', '.join(missing)}")
        for kind, draft in self.drafts.items():
            Path(draft).replace(self._outputs[kind])
        write_whole(Path(self._stamp.receipt), self._stamp.receipt_for(self._at_start["outputs"]))

    def discard(self) -> None:
        for draft in self.drafts.values():
            Path(draft).unlink(missing_ok=True)

    def _check(self) -> None:
        stamp = json.loads(Path(self._stamp.path).read_bytes())
        if stamp != self._at_start or stamp["key"] != self._stamp.key:
            raise RuntimeError("the build that started this job has been replaced by another")
        for file, planned in stamp["code"].items():
            if digest(Path(file)) != planned:
                raise RuntimeError(f"{file} was edited during the build; start the build again")


def _draft(output: str) -> str:
    """Beside the output and with its suffix, which tells a library the format."""
    path = Path(output)
    for left_behind in path.parent.glob(f".draft-*-{path.name}"):
        left_behind.unlink(missing_ok=True)
    return str(path.with_name(f".draft-{secrets.token_hex(4)}-{path.name}"))
