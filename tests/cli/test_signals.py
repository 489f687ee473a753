"""A stopped command leaves no traceback, no worker and no solver."""

import os
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

SOURCE = Path(__file__).parents[2] / "src"
SOLVER = "touch started; exec sleep 120"
MODELS = {
    "subprocess": f"subprocess.run(['sh', '-c', {SOLVER!r}])",
    "os.system": f"os.system({SOLVER!r})",
    "deaf": f"os.system({'trap : TERM; ' + SOLVER.replace('exec', 'sleep 120;')!r})",
    "crash": "os.abort()",
}


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture
def start(tmp_path):
    commands = []

    def start(model, *flags):
        (tmp_path / "model.py").write_text(f"import os, subprocess\ndef g(x):\n  {MODELS[model]}\n")
        (tmp_path / "problem.yaml").write_text("limit_state: model.py:g\ndimension: 2\n")
        with (tmp_path / "output").open("w") as output:
            command = [sys.executable, "-m", "rare_events", "estimate", "problem.yaml", *flags]
            environment = os.environ | {"PYTHONPATH": str(SOURCE)}
            streams = {"stdout": output, "stderr": output, "start_new_session": True}
            commands.append(psutil.Popen(command, cwd=tmp_path, env=environment, **streams))
        return commands[-1]

    yield start
    for command in filter(is_alive, commands):
        command.kill()


def stop(command, number):
    """Send the signal as a terminal or `kill` would; the exit status once everything has ended."""
    family = command.children(recursive=True)
    (os.killpg if number == signal.SIGINT else os.kill)(command.pid, number)
    status = command.wait(60)
    wait_for(lambda: not any(map(is_alive, family)), 30)
    return status


@pytest.mark.parametrize(
    ("model", "workers", "name"),
    [
        ("subprocess", 2, "SIGINT"),
        ("os.system", 2, "SIGTERM"),
        ("deaf", 2, "SIGTERM"),
        ("deaf", 2, "SIGKILL"),
        ("subprocess", None, "SIGTERM"),
    ],
)
def test_a_signal_during_a_solve_ends_everything(start, tmp_path, model, workers, name):
    command = start(model, *(["--workers", str(workers)] if workers else []))
    wait_for((tmp_path / "started").exists)
    number = getattr(signal, name)
    status, output = stop(command, number), (tmp_path / "output").read_text()
    assert "Traceback" not in output
    if name != "SIGKILL":
        assert status == 128 + number
        assert output.endswith("interrupted; with a journal, the same command continues\n")


def test_ctrl_c_while_the_workers_start_is_quiet(start, tmp_path):
    command = start("subprocess", "--workers", "2")
    wait_for(lambda: len(command.children()) > 1)  # the first child only tracks resources
    assert stop(command, signal.SIGINT) == 130
    assert len((tmp_path / "output").read_text().splitlines()) == 1


def test_a_worker_that_crashes_is_a_failure_of_the_model(start, tmp_path):
    assert start("crash", "--workers", "2").wait(60) == 3
    assert "Traceback" not in (tmp_path / "output").read_text()
