"""The pin: settings under which every x86-64 Linux PC with AVX2 and FMA computes the same bits.

NumPy, Numba and OpenBLAS each choose their code by the processor, when they are imported. So this
module imports none of them, and a job must get these variables before it does.
"""

import hashlib
import math
import os
import platform
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# The level x86-64-v3, as /proc/cpuinfo spells it: Intel since 2013, AMD since 2015.
_INSTRUCTION_SETS = {"avx2", "fma", "bmi1", "bmi2", "f16c", "movbe", "abm"}
_AVX_512 = ("X86_V4", "AVX512_ICL", "AVX512_SPR")
# NumPy knows only these before 2.4. Each version passes over the names that it does not know.
_OLD_AVX_512 = tuple(
    f"AVX512{name}" for name in ("F", "CD", "_KNL", "_KNM", "_SKX", "_CLX", "_CNL")
)
# A sum that threads share is rounded otherwise.
_ONE_THREAD = dict.fromkeys(
    (
        *("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"),
        *("VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS"),
    ),
    "1",
)
_NUMBA = {
    "NUMBA_CPU_NAME": "haswell",
    "NUMBA_CPU_FEATURES": "+avx2,+fma",
    "NUMBA_DISABLE_INTEL_SVML": "1",
}
# People set these to avoid a faulty kernel, so a value that is set is kept.
_OPENBLAS = {"OPENBLAS_CORETYPE": "Haswell", "OPENBLAS_L2_SIZE": "512"}
_RECORDED_C_LIBRARY = "8a5a289dc1ad040c"


def pinned_environment() -> dict[str, str]:
    """The variables that a job on this machine must get in addition to `os.environ`."""
    if _unfit_processor():
        return dict(_ONE_THREAD)
    disabled = dict.fromkeys([*_disabled(), *_AVX_512, *_OLD_AVX_512])
    numpy = {"NPY_DISABLE_CPU_FEATURES": " ".join(disabled)}
    if os.environ.get("NPY_ENABLE_CPU_FEATURES"):  # NumPy refuses to start with both
        numpy["NPY_ENABLE_CPU_FEATURES"] = ""
    openblas = {name: value for name, value in _OPENBLAS.items() if name not in os.environ}
    return _ONE_THREAD | numpy | _NUMBA | openblas


@contextmanager
def pinned_children() -> Iterator[None]:
    """Pin the interpreters that are started inside this block."""
    pin = pinned_environment()
    before = {name: os.environ[name] for name in pin if name in os.environ}
    os.environ.update(pin)
    try:
        yield
    finally:
        for name in pin.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before)


def unpinned_because() -> list[str]:
    """Why the bits of this machine's jobs may differ from the record's; empty if they do not."""
    if reason := _unfit_processor():
        return [reason]
    reasons = []
    if (kernel := os.environ.get("OPENBLAS_CORETYPE", "Haswell")).lower() != "haswell":
        reasons.append(f"OPENBLAS_CORETYPE is {kernel!r}, not 'Haswell'")
    if {"X86_V3", "AVX2", "FMA3"}.intersection(_disabled()):
        reasons.append("NPY_DISABLE_CPU_FEATURES switches off NumPy's code for AVX2")
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        reasons.append("NUMBA_DISABLE_JIT is set")
    if _c_library_digest() != _RECORDED_C_LIBRARY:
        reasons.append("the C library rounds its elementary functions otherwise than the record's")
    return reasons


def has_pinned_arithmetic(machine: dict[str, str]) -> bool:
    """Whether a machine in a manifest ran under the pin."""
    return "unpinned_because" not in machine and all(
        machine.get(name) == _NUMBA[name] for name in ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")
    )


def processor_facts() -> dict[str, str]:
    """The entries of /proc/cpuinfo, where there is one."""
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    return {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}


def _unfit_processor() -> str | None:
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        return f"this is {platform.system()} on {platform.machine()}, not Linux on x86_64"
    missing = _INSTRUCTION_SETS - set(processor_facts().get("flags", "").split())
    return f"the processor lacks {', '.join(sorted(missing))}" if missing else None


def _disabled() -> list[str]:
    return os.environ.get("NPY_DISABLE_CPU_FEATURES", "").replace(",", " ").split()


def _c_library_digest() -> str:
    """A version number does not say how a C library rounds: distributors patch and rebuild it."""
    functions = math.exp, math.log, math.log1p, math.expm1, math.sin, math.cos, lambda x: x**1.37
    values = array("d", (f(k / 4999) for f in functions for k in range(1, 20_000)))
    return hashlib.sha256(values).hexdigest()[:16]
