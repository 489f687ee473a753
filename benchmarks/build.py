"""Time a command that starts many processes, such as a build, and find its peak memory.

    python benchmarks/build.py snakemake --cores 2

Memory is the proportional set size of all its processes together, so a page that they share counts
once. It is read once a second, and only Linux reports it.
"""

import resource
import subprocess
import sys
import time
from contextlib import suppress

import psutil


def bytes_in_use() -> int:
    total = 0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):  # it may have ended since it was listed
            total += process.memory_full_info().pss
    return total


start, peak = time.perf_counter(), 0
with subprocess.Popen(sys.argv[1:]) as command:
    while command.returncode is None:
        peak = max(peak, bytes_in_use())
        with suppress(subprocess.TimeoutExpired):
            command.wait(timeout=1)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(
    f"wall time {time.perf_counter() - start:.1f} s, "
    f"processor time {usage.ru_utime + usage.ru_stime:.0f} s, peak memory {peak / 1e6:.0f} MB"
)
sys.exit(command.returncode)
