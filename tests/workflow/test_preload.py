"""A job in a fork of the preloaded libraries ends as it would in its own interpreter."""

import os
import socket
import subprocess
import sys
import tempfile

import pytest
from workflow_helpers import ROOT

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="libraries are preloaded only on Linux"),
    pytest.mark.xdist_group("preload"),
]
SCRIPTS = ROOT / "workflow" / "scripts"


@pytest.fixture(scope="module")
def address():
    with tempfile.TemporaryDirectory() as folder:
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(f"{folder}/jobs")
            listener.listen()
            command = [sys.executable, SCRIPTS / "preload.py", str(listener.fileno())]
            server = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()])
        yield f"{folder}/jobs"
        server.communicate(timeout=60)
    assert server.returncode == 0


def launch(code, address, folder):
    (folder / "job.py").write_text(f"import os, sys, time\n{code}")
    return subprocess.Popen(
        [sys.executable, SCRIPTS / "launch.py", folder / "job.py", "δ 'x'"],
        env=os.environ | {"RARE_EVENTS_PRELOADED": address},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


@pytest.mark.parametrize(
    ("code", "status", "message"),
    [
        ("print('pandas' in sys.modules, 'rare_events' in sys.modules)", 0, "True False"),
        ("print(__name__, sys.argv[1])", 0, "__main__ δ 'x'"),
        ("sys.exit(3)", 3, ""),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("os.kill(os.getpid(), 9)", 1, "killed by signal 9"),
    ],
)
def test_output_and_status_reach_the_launcher(address, tmp_path, code, status, message):
    job = launch(code, address, tmp_path)
    assert message in job.communicate(timeout=120)[0]
    assert job.returncode == status


def test_a_job_ends_with_its_launcher(address, tmp_path):
    job = launch("print('started', flush=True); time.sleep(600)", address, tmp_path)
    assert job.stdout.readline() == "started\n"
    job.kill()
    job.communicate(timeout=60)  # the pipe stays open for as long as the fork lives


def test_without_the_server_a_job_gets_a_new_interpreter(tmp_path):
    job = launch("print('pandas' in sys.modules)", str(tmp_path / "gone"), tmp_path)
    assert job.communicate(timeout=60)[0] == "False\n"
