"""Two builds of one scale write to the same paths, so they take turns."""

import atexit
import fcntl
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO

_PATIENCE = 60  # seconds


def latest_build(lock: Path) -> str:
    """Its name, and whether it has ended."""
    with suppress(OSError):
        return lock.read_text()
    return ""


@cache
def hold(lock: Path, build: str, before_planning: str) -> bool:
    """Lock this file until the process ends, and say whether another build has run meanwhile.

    Unlike Snakemake's own lock, this one is released by a kill.
    """
    lock.parent.mkdir(parents=True, exist_ok=True)
    file, deadline = lock.open("a"), time.monotonic() + _PATIENCE
    if has_waited := _is_taken(file):
        print("Waiting for another build of this scale in this folder.", file=sys.stderr)
        while _is_taken(file):
            if time.monotonic() > deadline:
                raise ValueError("another build of this scale is running here; wait for its end")
            time.sleep(0.2)
    is_overtaken = has_waited or latest_build(lock) != before_planning
    file.truncate(0)
    print(build, end=" ", file=file, flush=True)
    atexit.register(print, "ended", file=file, flush=True)
    return is_overtaken


def _is_taken(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except OSError:  # a file system without locks; the jobs of the earlier build will fail
        pass
    return False
