"""The variables that the workflow's jobs get."""

import os
import shlex
from pathlib import Path

from rare_events.studies._cache.fingerprint import SOURCE, compiled_code_fingerprint, user_path
from rare_events.studies._record.arithmetic import pinned_environment


def exports(cache: Path) -> str:
    """A shell command that sets them. On a cluster, each node computes its own."""
    variables = pinned_environment() | {
        "PYTHONPATH": os.pathsep.join(map(str, [SOURCE, *user_path()])),
        "PYTHONHASHSEED": "0",
        "NUMBA_CACHE_DIR": str(cache / "numba" / compiled_code_fingerprint()),
        "MPLBACKEND": "Agg",
        "MATPLOTLIBRC": os.devnull,
        # Keep freed arrays in the process: faulting their pages in again costs up to a fifth.
        "MALLOC_MMAP_THRESHOLD_": str(2**25),
        "MALLOC_TRIM_THRESHOLD_": str(2**28),
    }
    return shlex.join(["export", *(f"{name}={value}" for name, value in variables.items())])
