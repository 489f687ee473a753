"""Where runs came from: the processor, the libraries and the commit."""

import os
import platform
import subprocess
from importlib.metadata import version
from pathlib import Path
from typing import Any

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
    return {
        "cpu": _processor(),
        "system": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        "python": platform.python_version(),
        **{package: version(package) for package in _PACKAGES},
        **{name: os.environ[name] for name in _INSTRUCTION_SET_SWITCHES if name in os.environ},
    }


def processor_facts() -> dict[str, str]:
    """The entries of /proc/cpuinfo, where there is one."""
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    return {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}


def _processor() -> str:
    facts = processor_facts()
    if "model name" not in facts:
        return platform.processor() or platform.machine()
    return f"{facts['model name']} (family {facts.get('cpu family')}, model {facts.get('model')})"


def _commit() -> str:
    """The checked-out commit, marked if the library differs from it; "unknown" outside git."""
    try:
        _git("ls-files", "--error-unmatch", "__init__.py")  # not some enclosing repository
        return _git("rev-parse", "HEAD") + ("-modified" if _git("status", "--short", ".") else "")
    except (OSError, subprocess.SubprocessError):
        return "unknown"


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(_SOURCE), *arguments]
    answer = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60)
    return answer.stdout.strip()
