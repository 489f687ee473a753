"""What decides how a computation rounds: processor, instruction sets and library versions."""

import os
import platform
from importlib.metadata import version
from pathlib import Path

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


def describe_machine() -> dict[str, str]:
    return {
        "cpu": _processor(),
        "system": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        "python": platform.python_version(),
        **{package: version(package) for package in _PACKAGES},
        **{name: os.environ[name] for name in _INSTRUCTION_SET_SWITCHES if name in os.environ},
    }


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    facts = {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}
    if "model name" not in facts:
        return platform.processor() or platform.machine()
    return f"{facts['model name']} (family {facts.get('cpu family')}, model {facts.get('model')})"
