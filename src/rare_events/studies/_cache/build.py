"""All that each job of a build depends on, and the key that stands for it."""

import compileall
import hashlib
import json
import platform
import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from rare_events._files import write_whole
from rare_events.studies._cache import lock
from rare_events.studies._cache.fingerprint import SOURCE, library_versions, used_files
from rare_events.studies._cache.stamps import Stamp, file_hash
from rare_events.studies._cache.syntax import digest
from rare_events.studies._record.arithmetic import unpinned_because

_BY_STUDY = [("parts",), ("timings",)]  # these have a folder for each study


@dataclass
class Task:
    """A job as it is planned. It runs `code`, and reads `inputs` and the committed `files`."""

    name: str
    code: list[Path]
    settings: dict[str, Any] = field(default_factory=dict)
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    root_seed: int = 0
    changes: list[str] = field(default_factory=list)  # from the published configuration
    rule: str = ""  # its text, if it is written out
    always: bool = False  # for a job that writes files which are not its outputs


class Build:
    """The tasks of one scale, by the path of their stamps.

    On a cluster, each job reads the workflow again on its node. Only the first reading `leads`.
    `prefix` is what a Snakemake module puts before every path.
    """

    def __init__(self, root: Path, scale: str, *, leads: bool) -> None:
        self.root, self.scale, self.prefix = root, scale, Path()
        self.tasks: dict[str, Task] = {}
        self._leads, self._folder = leads, f".cache/stamps/{scale}"
        self._producers: dict[str, str] = {}
        self._keys: dict[str, str] = {}
        if leads:
            lock.hold(Path(self._folder, "lock").absolute())
            compileall.compile_dir(SOURCE, quiet=2)  # once, and not in each job
        self._platform = self._describe_platform()

    def stamp(self, job: str) -> str:
        return f"{self._folder}/{job}.json"

    def add(self, job: str, task: Task) -> None:
        self.tasks[self.stamp(job)] = task
        self._producers |= dict.fromkeys(task.outputs, self.stamp(job))

    def unprefixed(self, paths: Iterable[str]) -> list[str]:
        return [
            str(Path(p) if Path(p).is_absolute() else Path(p).relative_to(self.prefix))
            for p in paths
        ]

    def key_of(self, task: Task) -> str:
        """A hash of its code, libraries, settings, seed and files, and of its inputs' keys."""
        try:
            libraries = library_versions(self.root / "requirements.lock", *task.code)
            code = [sorted(self._code(task).values()), libraries]
        except ValueError as error:  # raised again by `describe`, if this job is needed
            code = [str(error)]
        inputs = [
            self._key(self._producers[path]) if path in self._producers else file_hash(path)
            for path in task.inputs
            if not path.startswith("logs/")
        ]
        own = [task.name, self.scale, task.settings, task.root_seed, task.changes, task.rule]
        files = list(map(file_hash, task.files))
        text = json.dumps([own, self._platform, code, task.inputs, inputs, files])
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    def changes(self, task: Task) -> list[str]:
        """How the task, or anything that it is computed from, departs from the published."""
        before = (self.tasks[self._producers[p]] for p in task.inputs if p in self._producers)
        return sorted({*task.changes, *(change for t in before for change in self.changes(t))})

    def all_changes(self) -> list[str]:
        return sorted({change for task in self.tasks.values() for change in task.changes})

    def renew_stamps(self) -> None:
        for path, task in self.tasks.items() if self._leads else ():
            try:
                code = self._code(task)
            except ValueError:
                code = {}
            stamp = self._stamp(path)
            if task.always:
                Path(stamp.receipt).unlink(missing_ok=True)
            stamp.renew([str(self.prefix / output) for output in task.outputs], code)

    def is_current(self, job: str) -> bool:
        outputs = self.tasks[self.stamp(job)].outputs
        return self._stamp(self.stamp(job)).holds([str(self.prefix / file) for file in outputs])

    def describe(self, stamp: str, outputs: Mapping[str, str]) -> dict[str, Any]:
        """What `Job` is made from. An input's kind and name are those of its folder and file."""
        (path,) = self.unprefixed([stamp])
        task, inputs = self.tasks[path], dict[str, dict[str, str]]()
        self._code(task)
        for file in (self.prefix / file for file in task.inputs):
            name = file.name.partition(".")[0]
            kind = file.parts[-3] if file.parts[-3:-2] in _BY_STUDY else file.parent.name
            inputs.setdefault(kind, {})[name] = str(file)
            if kind == "summaries":
                inputs.setdefault("runs", {})[name] = str(file.parents[1] / f"runs/{name}.csv.gz")
        changes = self.changes(task)
        return {
            "name": task.name,
            "scale": self.scale,
            "outputs": {kind: str(file) for kind, file in outputs.items()},
            "inputs": inputs,
            "settings": task.settings | ({"changed": True} if changes else {}),
            "root_seed": task.root_seed,
            "changes": f"Changed from the published: {'; '.join(changes)}." if changes else "",
            "stamp": asdict(self._stamp(path)),
        }

    def _key(self, stamp: str) -> str:
        if stamp not in self._keys:
            self._keys[stamp] = self.key_of(self.tasks[stamp])
        return self._keys[stamp]

    def _stamp(self, path: str) -> Stamp:
        receipt = Path("results", self.scale, "receipts", Path(path).relative_to(self._folder))
        return Stamp(str(self.prefix / path), str(self.prefix / receipt), self._key(path))

    def _code(self, task: Task) -> dict[str, str]:
        return _digests(*task.code)

    def _describe_platform(self) -> str:
        """What decides the bits besides the code. The nodes of a cluster go by the leader's."""
        file = Path(self._folder, "platform")
        if self._leads:
            if reasons := unpinned_because():
                print(
                    f"The last digits may differ from the record's: {'; '.join(reasons)}.",
                    file=sys.stderr,
                )
            write_whole(file, json.dumps([platform.python_version(), *reasons]).encode())
        return file.read_text("utf-8")


@cache
def _digests(*code: Path) -> dict[str, str]:
    """As the files were when the build began."""
    return {str(file): _digest(file) for file in used_files(*code)}


_digest = cache(digest)
