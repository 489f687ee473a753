"""The journal when real processes are killed, the disk fills up, or the processor changes."""

import errno
import json
import os
import platform
import signal
import subprocess
import sys

import numpy as np
import pytest
from process_helpers import PATIENCE, python, wait_until

from rare_events import Problem, monte_carlo

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux signals and limits")

SAMPLES = 300
SLOW_RUN = f"""
import os, resource, signal, sys, time
from concurrent import futures
from rare_events import Problem, monte_carlo

def g(u):
    time.sleep(0.003)
    with open(sys.argv[1] + ".solves", "a") as log:
        log.write(".")
    return 1 - u[0]

if __name__ == "__main__":
    pool = getattr(futures, sys.argv[2])(2) if sys.argv[2] else None
    if sys.argv[3:]:
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[3]),) * 2)
    problem = Problem(g, 2, vectorized=False, executor=pool, journal=sys.argv[1])
    monte_carlo(problem, samples={SAMPLES}, seed=1)
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "journal.solves").touch()
    (tmp_path / "script.py").write_text(SLOW_RUN)
    return tmp_path / "script.py"


def finished_solves(folder):
    return (folder / "journal.solves").stat().st_size


def reused_on_resuming(folder):
    resumed, straight = (
        monte_carlo(Problem(lambda u: 1 - u[:, 0], 2, journal=path), samples=SAMPLES, seed=1)
        for path in (folder / "journal", None)
    )
    assert (resumed.probability, resumed.message) == (straight.probability, straight.message)
    return resumed.reused_solves


@pytest.mark.parametrize(
    ("pool", "in_flight"), [("", 1), ("ThreadPoolExecutor", 2), ("ProcessPoolExecutor", 2)]
)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_at_a_random_moment(tmp_path, script, pool, in_flight, number):
    moment = np.random.default_rng([number, in_flight]).integers(20, SAMPLES // 2)
    with python(script, tmp_path / "journal", pool, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: finished_solves(tmp_path) >= moment)
        os.killpg(process.pid, number)
        assert process.wait(PATIENCE) != 0
    assert 0 <= finished_solves(tmp_path) - reused_on_resuming(tmp_path) <= in_flight


@pytest.mark.parametrize("pool", ["", "ThreadPoolExecutor"])
def test_a_write_that_is_cut_short(tmp_path, script, pool):
    with python(script, tmp_path / "journal", pool, 10_000, stderr=subprocess.PIPE) as process:
        assert "cannot be written: File too large" in process.communicate(timeout=PATIENCE)[1]
    whole_lines = (tmp_path / "journal").read_bytes().count(b"]}")
    assert reused_on_resuming(tmp_path) == whole_lines > 30
    assert finished_solves(tmp_path) <= whole_lines + (2 if pool else 1)
    assert reused_on_resuming(tmp_path) == SAMPLES


def test_a_full_disk(tmp_path, script):
    """On a file system of 16 kB, which only the child process sees."""
    (disk := tmp_path / "disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = 'mount -t tmpfs -o size=16k none "$0"'
    try:
        subprocess.run([*private, mount, disk], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("cannot mount a small file system here")
    steps = f'{mount} && "$1" "$2" "$0/journal" ""; cp "$0"/* "$0/.."'
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [*private, steps, disk, sys.executable, script]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=env)
    assert f"[Errno {errno.ENOSPC}] journal {disk}/journal cannot be written" in ended.stderr
    assert reused_on_resuming(tmp_path) == finished_solves(tmp_path) - 1 > 30


RUNS = """
import json, sys
from scipy import stats
from rare_events import Problem, cross_entropy, monte_carlo

inputs = [stats.lognorm(0.1, scale=9), stats.gumbel_r(4, 0.5)]
for method in (monte_carlo, cross_entropy):
    problem = Problem(lambda x1, x2: x1 - x2, inputs=inputs, journal=sys.argv[1] + method.__name__)
    result = method(problem, samples=2000, seed=1)
    print(json.dumps([result.evaluations, result.reused_solves]))
"""


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the switches are those of x86")
def test_a_resume_on_an_older_processor(tmp_path):
    (script := tmp_path / "script.py").write_text(RUNS)
    older = {
        "NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2",
    }
    for env in ({}, older):
        with python(script, tmp_path / "j", env=env, stdout=subprocess.PIPE) as process:
            counts = [json.loads(line) for line in process.stdout]
        assert [reused / solves for solves, reused in counts] == [bool(env)] * 2
