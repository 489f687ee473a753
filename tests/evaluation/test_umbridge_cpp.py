"""UM-Bridge's C++ server and its load balancer, as mocks on loopback.

They answer as `lib/umbridge.h` and `hpc/LoadBalancer.hpp` of that project do: an exception is
status 500 with its text in a header, and NaN and both infinities are null.
"""

import json
import math
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from rare_events import FailedSolveError, LimitStateError, Problem, UMBridge
from rare_events.evaluation import served

SET_UP = {
    "/Info": {"protocolVersion": 1.0, "models": ["forward"]},
    "/ModelInfo": {"support": {"Evaluate": True}},
    "/InputSizes": {"inputSizes": [1]},
    "/OutputSizes": {"outputSizes": [1]},
}
VALUE = {"output": [[2.5]]}
LOST = "POST Evaluate failed with error type 'Read'"


def quoting(body):
    return f"Response JSON could not be parsed. Response body: '{body}'"


class Handler(BaseHTTPRequestHandler):
    """An answer is a dict to send, or the text of an exception. The last one is repeated."""

    def do_POST(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        answers = self.server.answers[self.path]
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        self.send_response(200 if isinstance(answer, dict) else 500)
        if answer and isinstance(answer, str):
            self.send_header("EXCEPTION_WHAT", answer)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode() if isinstance(answer, dict) else b"")

    do_GET = do_POST


@pytest.fixture
def solve(monkeypatch):
    monkeypatch.setattr(served, "_FIRST_PAUSE_SECONDS", 0)
    server = HTTPServer(("127.0.0.1", 0), Handler)

    def solve(*answers, on_nan="fail", sizes=SET_UP["/InputSizes"]):
        server.answers = {route: [answer] for route, answer in SET_UP.items()}
        problem = Problem(UMBridge(f"http://127.0.0.1:{server.server_port}"), 1, on_nan=on_nan)
        server.answers |= {"/Evaluate": list(answers), "/InputSizes": [sizes]}
        return problem([[0.5]])[0]

    threading.Thread(target=server.serve_forever, args=[0.01]).start()
    yield solve
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize(
    "cause",
    [
        LOST,
        "POST InputSizes failed with error type 'Connection'",
        "GET Info failed with error type 'Connection'",
        quoting("<html>502 Bad Gateway</html>"),
        quoting('{"output": [[2.'),
        "Model server returned error of type InvalidOutput, message: Output size mismatch!",
        "Job script not found: Check that file 'job.sh' exists.",
    ],
)
def test_a_balancer_without_its_model_is_never_a_failure_of_the_structure(solve, cause):
    with pytest.raises(LimitStateError) as caught:
        solve(cause)
    assert not isinstance(caught.value, FailedSolveError)
    assert cause in str(caught.value)


@pytest.mark.parametrize("cause", [LOST, ""])
def test_another_worker_takes_over_from_a_lost_one(solve, cause):
    assert solve(cause, VALUE) == 2.5


@pytest.mark.parametrize("cause", ["", "no free worker"])
def test_an_error_counts_only_if_the_model_is_still_there(solve, cause):
    assert solve(cause) == -math.inf
    with pytest.raises(LimitStateError, match="answered InputSizes with status 500"):
        solve(cause, sizes=cause)


@pytest.mark.parametrize(
    ("answer", "shown"),
    [
        ("the matrix is singular", "the matrix is singular"),
        ({"output": [[None]]}, "NaN or an infinity"),
        ("[json.exception.type_error.302] type must be number, but is null", "NaN or an infinity"),
        (quoting(""), "log has the cause"),
        (quoting(r"500 Internal Server Error\n\nServer got itself in trouble"), "log has the"),
    ],
)
def test_the_models_own_failure_is_a_failed_solve_with_its_cause(solve, answer, shown):
    assert solve(answer, on_nan="safe") == math.inf
    with pytest.raises(FailedSolveError, match=shown) as caught:
        solve(answer, on_nan="raise")
    assert "u1 = 0.5" in str(caught.value)


def test_a_balancer_is_not_asked_again_after_its_model_has_raised(solve):
    """It keeps that worker marked as busy, so a further request could wait for ever."""
    assert solve(quoting(""), VALUE, sizes=LOST) == -math.inf


def test_the_infinity_of_a_python_model_passes_the_balancer(solve):
    assert solve(quoting('{"output": [[inf]] }')) == math.inf
