"""Two builds of one scale write to the same paths, so they take turns."""

import fcntl
import sys
import time
from functools import cache
from pathlib import Path
from typing import IO

_PATIENCE = 60  # seconds


@cache
def hold(path: Path) -> IO[bytes]:
    """Lock this file until the process ends. Unlike Snakemake's lock, a kill releases it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file, deadline = path.open("ab"), time.monotonic() + _PATIENCE
    if _is_taken(file):
        print("Waiting for another build of this scale in this folder.", file=sys.stderr)
        while _is_taken(file):
            if time.monotonic() > deadline:
                raise ValueError("another build of this scale is running here; wait for its end")
            time.sleep(0.2)
    return file


def _is_taken(file: IO[bytes]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except OSError:  # a file system without locks; each job still checks its own stamp
        pass
    return False
