"""Where runs came from: the processor, the libraries and the commit."""

import os
import platform
import subprocess
from importlib.metadata import version
from pathlib import Path
from typing import Any

from replication.runs.arithmetic import has_pinned_arithmetic, processor_facts, unpinned_because

_SOURCE = Path(__file__).parents[2]
_PACKAGES = ("numpy", "scipy", "numba", "llvmlite", "scikit-fem")
_INSTRUCTION_SET_SWITCHES = (
    "NPY_DISABLE_CPU_FEATURES",
    "NPY_ENABLE_CPU_FEATURES",
    "NUMBA_CPU_FEATURES",
    "NUMBA_CPU_NAME",
    "NUMBA_DISABLE_JIT",
    "NUMBA_ENABLE_AVX",
    "OPENBLAS_CORETYPE",
    "OPENBLAS_L2_SIZE",
)


def provenance() -> dict[str, Any]:
    """What a job stores beside its time, for `publish`."""
    return {"machine": describe_machine(), "commit": _commit()}


def describe_machine() -> dict[str, str]:
    reasons = unpinned_because()
    return {
        "cpu": _processor(),
        "system": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        "python": platform.python_version(),
        **{package: version(package) for package in _PACKAGES},
        **{name: os.environ[name] for name in _INSTRUCTION_SET_SWITCHES if name in os.environ},
        **({"unpinned_because": "; ".join(reasons)} if reasons else {}),
    }


def rounding_differences(recorded: dict[str, str], here: dict[str, str]) -> list[str]:
    """Why two machines, as `describe_machine` gives them, may compute other bits."""
    if recorded == here:
        return []
    reasons = [here["unpinned_because"]] if "unpinned_because" in here else []
    if not has_pinned_arithmetic(recorded):
        reasons.append("the record's arithmetic was not pinned")
    for name in ("python", *_PACKAGES):
        before, now = (machine.get(name, "unknown") for machine in (recorded, here))
        if name == "python":  # its arithmetic changes only between minor versions, as `sum` did
            before, now = before.rpartition(".")[0], now.rpartition(".")[0]
        if before != now:
            reasons.append(f"{name} is {now}, and the record's was {before}")
    return reasons


def _processor() -> str:
    facts = processor_facts()
    if "model name" not in facts:
        return platform.processor() or platform.machine()
    return f"{facts['model name']} (family {facts.get('cpu family')}, model {facts.get('model')})"


def _commit() -> str:
    """The checked-out commit, marked if the library differs from it; "unknown" outside git."""
    try:
        _git("ls-files", "--error-unmatch", "rare_events")  # not some enclosing repository
        return _git("rev-parse", "HEAD") + ("-modified" if _git("status", "--short", ".") else "")
    except (OSError, subprocess.SubprocessError):
        return "unknown"


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(_SOURCE), *arguments]
    answer = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60)
    return answer.stdout.strip()
