"""Import the libraries once, and fork a process for each job that launch.py hands over.

Most jobs are shorter than their imports. The project's own code is not loaded here, so each job
starts from the same state as in a new interpreter. This process ends when its input closes.
"""

import gc
import importlib
import io
import json
import multiprocessing
import os
import runpy
import select
import signal
import socket
import sys
from multiprocessing.connection import wait
from pathlib import Path

MODULES = (
    *("numpy", "pandas", "numba", "markdown_it", "yaml", "jsonschema", "matplotlib.style"),
    *("scipy.integrate", "scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats"),
)
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # drawing and compiling make many small objects
FORK = multiprocessing.get_context("fork")


def draw_a_formula() -> None:
    """Matplotlib builds its formula parser and loads its writers on first use."""
    figure = importlib.import_module("matplotlib.figure").Figure(figsize=(1, 1))
    figure.text(0, 0, r"a $\mathdefault{10^{-1}} \hat{P}_f(\delta) = \frac{1}{2}$")
    with importlib.import_module("matplotlib").rc_context({"pdf.fonttype": 42}):
        for kind in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=kind)


def load_libraries() -> None:
    gc.disable()
    modules = {name: importlib.import_module(name) for name in MODULES}
    modules["numba"].njit(lambda: 0)()  # its compiler loads on first use
    draw_a_formula()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    gc.freeze()  # or each fork's collector would walk, and so copy, all of this
    gc.enable()


def run_script(streams: list[int], arguments: list[str], environment: dict[str, str]) -> None:
    for target, stream in enumerate(streams, start=1):
        os.dup2(stream, target)
    os.environ.update(environment)
    sys.argv, sys.path[0] = arguments, str(Path(arguments[0]).resolve().parent)
    runpy.run_path(arguments[0], run_name="__main__")


def supervise(connection: socket.socket) -> None:
    """Run one job and report its exit status, or kill it if its launcher is killed."""
    streams = socket.recv_fds(connection, 1, 2)[1]
    job = FORK.Process(
        target=run_script, args=[streams, *json.loads(connection.makefile().readline())]
    )
    job.start()
    abandoned = connection in wait([connection, job.sentinel])
    if abandoned:
        job.kill()
    job.join()
    if not abandoned:
        connection.sendall(f"{job.exitcode}\n".encode())


signal.signal(signal.SIGINT, signal.SIG_DFL)
listener = socket.socket(fileno=int(sys.argv[1]))
load_libraries()
while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
    with listener.accept()[0] as connection:
        FORK.Process(target=supervise, args=[connection]).start()
