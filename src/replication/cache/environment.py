"""The variables that the workflow's jobs get."""

import os
import re
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path

from rare_events.studies._hashes import short_hash
from replication.cache.plan import Task
from replication.keys.fingerprint import (
    SOURCE,
    content_hash,
    digest,
    imported_names,
    is_ours,
    used_files,
    user_path,
)
from replication.runs.arithmetic import pinned_environment
from replication.runs.files import visible

_COMPILES = re.compile(rb"^from (numba|rare_events\._compiled)\b", re.MULTILINE)


def exports(cache: Path, tasks: Iterable[Task], *, in_conda: bool) -> str:
    """A shell command that sets them. On a cluster, each node computes its own."""
    variables = pinned_environment() | {
        "PYTHONPATH": os.pathsep.join(map(str, [SOURCE, *user_path()])),
        "PYTHONHASHSEED": "0",
        "NUMBA_CACHE_DIR": str(cache / "numba" / _compiled_code(tasks)),
        "MPLBACKEND": "Agg",
        "MATPLOTLIBRC": os.devnull,
        # Keep freed arrays in the process: faulting their pages in again costs up to a fifth.
        "MALLOC_MMAP_THRESHOLD_": str(2**25),
        "MALLOC_TRIM_THRESHOLD_": str(2**28),
    }
    if not in_conda:  # so that `python` is this one, also if its environment was not activated
        variables["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    return shlex.join(["export", *(f"{name}={value}" for name, value in variables.items())])


def _compiled_code(tasks: Iterable[Task]) -> str:
    """A hash of all that Numba may compile in; its own cache misses edits to another file."""
    ours = [file for file in visible(SOURCE, "**/*.py") if _COMPILES.search(file.read_bytes())]
    hashes = set(map(digest, used_files(*ours)))
    for task in tasks:
        files = used_files(*task.code)
        if any(not is_ours(file) and "numba" in imported_names(file) for file in files):
            hashes.update(map(digest, files), map(content_hash, task.files))
    return short_hash(sorted(hashes))
