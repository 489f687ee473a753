"""A model behind the `umbridge` package's own server, which the tests start on loopback."""

import math
import subprocess
from contextlib import contextmanager
from importlib.util import find_spec

import numpy as np
import pytest
from process_helpers import python
from scipy import stats

from rare_events import (
    FailedSolveError,
    Hierarchy,
    LimitStateError,
    Problem,
    UMBridge,
    mlsis,
    monte_carlo,
)

pytestmark = pytest.mark.skipif(not find_spec("umbridge"), reason="needs the umbridge extra")

SERVER = """
import os, socket, sys, threading
import umbridge
from aiohttp import web

class Beam(umbridge.Model):
    solves = 0
    def get_input_sizes(self, config): return [1, 1]
    def get_output_sizes(self, config): return [config.get("outputs", 1)]
    def supports_evaluate(self): return True
    def __call__(self, parameters, config):
        [a], [b] = parameters
        self.solves += 1
        if self.solves == int(sys.argv[1]):
            os._exit(1)
        if config.get("hangs"):
            threading.Event().wait(3)
        if a == 100:
            raise RuntimeError("diverged")
        if a in (101, 102):
            return [[float("nan" if a == 101 else "-inf")]]
        return [[2 + config.get("h", 0) - a, 3 - b][: config.get("outputs", 1)]]

@web.middleware
async def drop(request, handler):
    if request.path == "/Evaluate":
        config = (await request.json())["config"]
        dropped.append(config)
        if dropped.count(config) <= config.get("drops", 0):
            request.transport.abort()
    return await handler(request)

def on_loopback(app, port, run_app=web.run_app):
    # The package itself would listen on every address.
    listener = socket.create_server(("127.0.0.1", 0))
    print(listener.getsockname()[1], flush=True)
    app.middlewares.append(drop)
    run_app(app, sock=listener, print=None)

dropped = []
web.run_app = on_loopback
umbridge.serve_models([Beam("forward")], max_workers=2)
"""


@contextmanager
def serve(folder, dies_at=0):
    (script := folder / "server.py").write_text(SERVER)
    with python(script, dies_at, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield f"http://127.0.0.1:{int(server.stdout.readline())}"


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("server")) as address:
        yield address


def test_levels_by_config_give_the_result_of_the_local_model(url):
    served = [Problem(UMBridge(url, config={"h": h}), 2) for h in (np.float64(0.2), 0.1)]
    local = [Problem(lambda u, h=h: 2 + h - u[:, 0], 2) for h in (0.2, 0.1)]
    first, second = (mlsis(Hierarchy(levels), samples=50, seed=1) for levels in (served, local))
    assert first.probability == second.probability > 0


def test_constants_systems_and_read(url):
    inputs = {"a": stats.norm(), "b": 1}
    both = {"outputs": 2}
    assert Problem(UMBridge(url, config=both), inputs=inputs, system="parallel")([[5]]) == 2
    model = UMBridge(url + "/", config=both, read=lambda outputs, limit: limit - outputs.sum())
    assert Problem(model, inputs={"limit": 10, **inputs})([[5]]) == 11
    assert model(a=5, b=1, limit=10) == 11


@pytest.mark.parametrize(
    ("options", "dimension", "cause"),
    [
        ({"name": "backward"}, 2, "offers only forward"),
        ({}, 3, "takes 2 inputs"),
        ({"config": {"outputs": 2}}, 2, "2 outputs"),
        ({"config": {"f": print}}, 2, "config"),
        ({"retries": -1}, 2, "retries"),
    ],
)
def test_a_bad_set_up_is_refused_before_the_first_solve(url, options, dimension, cause):
    with pytest.raises(ValueError, match=cause):
        Problem(UMBridge(url, **options), dimension)
    with pytest.raises(ValueError, match="url must be"):
        UMBridge(url.removeprefix("http://"))


def test_an_exception_or_nan_in_the_model_is_a_failed_solve(url):
    values, failed = Problem(UMBridge(url), 2, on_nan="safe")._evaluate(
        [[100, 0], [101, 0], [102, 0]]
    )
    assert (values.tolist(), failed) == ([math.inf, math.inf, -math.inf], 2)
    with pytest.raises(FailedSolveError, match="u1 = 100"):
        Problem(UMBridge(url), 2)([[100, 0]])


def test_a_dropped_connection_is_retried_as_often_as_stated(url):
    assert Problem(UMBridge(url, config={"drops": 1}, retries=1), 2)([[0, 0]]) == 2
    with pytest.raises(LimitStateError, match="after 1 retries"):
        Problem(UMBridge(url, config={"drops": 2}, retries=1), 2, on_nan="safe")([[0, 0]])


def test_a_silent_server_is_reported_and_never_counted(url):
    model = UMBridge(url, config={"hangs": True})
    problem = Problem(model, 2, on_nan="safe")
    model._timeout = 0.2  # only now, since a busy machine may be slow to answer at all
    with pytest.raises(LimitStateError, match=r"no answer within the timeout of 0\.2 s"):
        problem([[0, 0]])


def test_the_journal_outlives_the_server(tmp_path):
    def run(address):
        model = UMBridge(address, retries=0)
        problem = Problem(model, 2, journal=tmp_path / "journal", on_nan="fail")
        return monte_carlo(problem, samples=150, seed=1)

    with serve(tmp_path, dies_at=61) as address, pytest.raises(LimitStateError, match="reached"):
        run(address)
    with serve(tmp_path) as address:
        resumed = run(address)
    local = monte_carlo(Problem(lambda u: 2 - u[:, 0], 2), samples=150, seed=1)
    assert (resumed.reused_solves, resumed.failed_solves) == (60, 0)
    assert resumed.probability == local.probability > 0
