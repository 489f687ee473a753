"""Running a solver so that nothing that it starts outlives its solve."""

import json
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from rare_events.evaluation.command import reaper
from rare_events.evaluation.executors import is_abandoned

STDOUT, STDERR = "solver.stdout", "solver.stderr"

_HAS_GROUPS = os.name == "posix"
_POLL_SECONDS = 0.1


def run(
    arguments: Sequence[str],
    folder: Path,
    stdin: str | None,
    env: Mapping[str, str],
    timeout: float | None,
) -> int | None:
    """The solver's exit status, or None if it ran out of time. Its output goes to files."""
    _check_still_wanted()
    process = _start(arguments, folder, stdin, env)
    ended = threading.Event()

    def wait() -> None:  # Popen.wait with a timeout would oversleep by up to 50 ms
        process.wait()
        ended.set()

    try:
        _reaper.tell(folder, process.pid)
        threading.Thread(target=wait, daemon=True).start()
        deadline = time.monotonic() + (timeout or math.inf)
        while not ended.wait(min(_POLL_SECONDS, max(deadline - time.monotonic(), 0))):
            _check_still_wanted()
            if time.monotonic() >= deadline:
                return None
        return process.returncode
    finally:
        _end(process, ended)
        _reaper.tell(folder, reaper.NO_GROUP)


@contextmanager
def new_folder(parent: Path | None) -> Iterator[Path]:
    """A folder that the reaper removes if this process is killed inside the block."""
    _reaper.start()
    folder = Path(tempfile.mkdtemp(prefix="rare-events-", dir=parent)).resolve()
    _reaper.tell(folder, reaper.UNKNOWN_GROUP)
    try:
        yield folder
    finally:
        _reaper.tell(folder, None)


def _start(
    arguments: Sequence[str], folder: Path, stdin: str | None, env: Mapping[str, str]
) -> subprocess.Popen[bytes]:
    try:
        with (
            Path(os.devnull if stdin is None else folder / stdin).open("rb") as source,
            (folder / STDOUT).open("wb") as stdout,
            (folder / STDERR).open("wb") as stderr,
        ):
            return subprocess.Popen(
                arguments,
                cwd=folder,
                env={**os.environ, **env, "PWD": str(folder)},
                stdin=source,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )
    except (KeyboardInterrupt, SystemExit):  # the solver may be running already
        for group in reaper.groups_in(str(folder)):
            reaper.signal_group(group, signal.SIGKILL)
        raise


def _check_still_wanted() -> None:
    """Signals reach neither a thread nor the worker of a pool whose owner was killed."""
    if is_abandoned() or _is_orphan():
        raise KeyboardInterrupt


def _is_orphan() -> bool:
    if (owner := multiprocessing.parent_process()) is None:
        return False
    # Forked siblings hold the owner's sentinel open, and the workers of loky have none.
    if owner.sentinel is None or multiprocessing.get_start_method() == "fork":
        return os.getppid() != owner.pid
    return not owner.is_alive()


def _end(process: subprocess.Popen[bytes], ended: threading.Event) -> None:
    if not _HAS_GROUPS:
        process.kill()
    else:
        try:
            if not ended.is_set() and reaper.signal_group(process.pid, signal.SIGTERM):
                ended.wait(reaper.GRACE_SECONDS)
        finally:
            reaper.signal_group(process.pid, signal.SIGKILL)
    ended.wait(reaper.GRACE_SECONDS)


class _Reaper:
    """This process's end of the pipe to its reaper, which starts with the first solve."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pipe: int | None = None

    def start(self) -> None:
        with self._lock:
            if self._pipe is not None or not _HAS_GROUPS:
                return
            source, self._pipe = os.pipe()
            try:
                subprocess.run(
                    [sys.executable, "-I", "-S", reaper.__file__],
                    cwd="/",
                    stdin=source,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,
                )
            finally:
                os.close(source)

    def tell(self, folder: Path, group: int | None) -> None:
        if self._pipe is not None:
            with suppress(BrokenPipeError):  # the solves can go on without it
                os.write(self._pipe, f"{json.dumps([str(folder), group])}\n".encode())

    def leave_to_parent(self) -> None:
        """A forked child that held the pipe open would hide its parent's end."""
        if self._pipe is not None:
            os.close(self._pipe)
        self._lock, self._pipe = threading.Lock(), None


_reaper = _Reaper()
if _HAS_GROUPS:
    os.register_at_fork(after_in_child=_reaper.leave_to_parent)
