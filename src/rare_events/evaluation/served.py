"""A model behind a UM-Bridge server as G.

The protocol is a few JSON requests, which are made here directly: the `umbridge` package's client
has no timeout, and cannot read the `nan` and `inf` that its own server writes.
"""

import json
import re
import time
from collections.abc import Callable, Mapping
from functools import partial
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.evaluation.arguments import Call, ExternalSolver, Layout
from rare_events.evaluation.errors import FailedSolveError, LimitStateError, described, listed
from rare_events.evaluation.reader import Reader

_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.5, 30.0
_CONNECT_SECONDS = 10.0
_MODEL_RAISED = 500
_GATEWAY_ERRORS = (502, 503, 504)  # a load balancer has lost the model
_PYTHON_WORDS = {b"nan": b"NaN", b"inf": b"Infinity"}

# UM-Bridge's C++ server answers an exception with status 500, and puts its text into a header.
# The project's load balancer is such a server, and these are the exceptions of its own client.
_CAUSE_HEADER = "EXCEPTION_WHAT"
_BALANCER_LOST_MODEL = re.compile(r"(?:POST|GET) \w+ failed with error type")
_BALANCER_SET_UP = re.compile(
    r"Model server returned error of type|Model .* not found on server|Model protocol version"
    r"|Job script not found|Failed to run command|Unable to open file: '.*url-"
)
_BALANCER_QUOTES = re.compile(r"Response JSON could not be parsed\. Response body: '(.*)'", re.S)
_BALANCER_GOT_NULL = "type must be number, but is null"
_NULL = "it returned NaN or an infinity, which a C++ server cannot send; return a large number"


class _Reply(NamedTuple):
    status: int
    body: bytes
    cause: str = ""  # of an exception in a C++ server
    is_the_models: bool = False  # a balancer has passed it on


class UMBridge(ExternalSolver):
    """A model that a UM-Bridge server offers, as the limit-state function of a `Problem`.

    The inputs, constants included, fill the model's input vectors in the order in which they are
    listed. An exception in the model is a failed solve under the problem's `on_nan`. A lost server,
    or a load balancer that has lost its model, is always an error.

    Args:
        url: the server's address, such as "http://localhost:4242".
        name: the model's name on that server.
        config: sent with every solve; it can choose the level of a hierarchy.
        read: a function from the model's outputs, joined into one vector, to G. Further parameters
            named like inputs receive them, and the model need not take those. By default the one
            output is G, or the outputs are a system's components.
        retries: how often a request is repeated after a refused or dropped connection. The pauses
            start at half a second and double.
        timeout: the seconds to wait for an answer, including the wait behind other requests.

    Example:
        >>> from rare_events import UMBridge
        >>> UMBridge("http://localhost:4242", "forward", config={"level": 2})
        UMBridge('http://localhost:4242', 'forward')
    """

    def __init__(
        self,
        url: str,
        name: str = "forward",
        *,
        config: Mapping[str, Any] | None = None,
        read: Callable[..., Any] | None = None,
        retries: int = 3,
        timeout: float = 3600.0,
    ) -> None:
        self._url = _checked_url(url)
        self._request = {"name": str(name), "config": _checked_config(config)}
        self._reader = None if read is None else Reader(read)
        self._retries = checks.count("retries", retries, minimum=0)
        self._timeout = checks.positive("timeout", timeout)

    def __call__(self, /, **inputs: float) -> Any:
        """Solve once, at the inputs given by name and in the model's order.

        Returns:
            What `read` returns, or else the model's outputs as one vector.
        """
        layout = Layout(tuple(inputs), tuple(inputs))
        return self._bind(layout, system=True)(np.array(list(inputs.values()), dtype=float))

    def __repr__(self) -> str:
        return f"UMBridge({self._url!r}, {self._request['name']!r})"

    def _bind(self, layout: Layout, system: bool) -> Call:
        try:
            sizes, outputs = self._sizes()
        except LimitStateError as error:
            raise ValueError(str(error)) from None
        except (LookupError, TypeError, ValueError, AttributeError):
            raise ValueError(f"{self._url} does not answer like a UM-Bridge server") from None
        sent = list(layout.declared)
        for_read = self._reader.inputs_taken(sent) if self._reader else []
        if len(sent) != sum(sizes):
            sent = [name for name in sent if name not in for_read]
        if len(sent) != sum(sizes):
            raise ValueError(f"{self!r} takes {sum(sizes)} inputs, but is given {listed(sent)}")
        if outputs != 1 and not system and self._reader is None:
            raise ValueError(f"{self!r} has {outputs} outputs; give a read function, or system=")
        return partial(self._solve, layout, sent, sizes)

    def _sizes(self) -> tuple[list[int], int]:
        """The lengths of the model's input vectors, and the number of its outputs."""
        info = self._ask("Info")
        if not 1 <= float(info["protocolVersion"]) < 2:
            raise LimitStateError(f"{self._url} has protocol {info['protocolVersion']}, not 1")
        if self._request["name"] not in info["models"]:
            raise LimitStateError(f"{self!r}: the server offers only {listed(info['models'])}")
        if not self._ask("ModelInfo", {"name": self._request["name"]})["support"].get("Evaluate"):
            raise LimitStateError(f"{self!r} does not support Evaluate")
        sizes = [int(size) for size in self._ask("InputSizes", self._request)["inputSizes"]]
        return sizes, sum(self._ask("OutputSizes", self._request)["outputSizes"])

    def _solve(self, layout: Layout, sent: list[str], sizes: list[int], point: Array) -> Any:
        inputs = layout.by_name(point)
        vectors = np.split(np.array([inputs[n] for n in sent], dtype=float), np.cumsum(sizes)[:-1])
        try:
            answer = self._ask(
                "Evaluate", {**self._request, "input": [v.tolist() for v in vectors]}
            )
        except LimitStateError as error:
            raise type(error)(f"{error}; the input was {described(inputs)}", point) from None
        try:
            outputs = np.concatenate([np.array(v, dtype=float) for v in answer["output"]])
        except (LookupError, TypeError, ValueError):
            raise LimitStateError(f"{self!r} sent no outputs, but {answer!r:.200}", point) from None
        if np.isnan(outputs).all() and any(None in vector for vector in answer["output"]):
            raise FailedSolveError(f"{self!r} failed for the input {described(inputs)}: {_NULL}")
        return outputs if self._reader is None else self._reader(outputs, inputs)

    def _ask(self, route: str, request: Mapping[str, Any] | None = None) -> Any:
        reply = self._exchange_with_retries(route, request)
        if reply == _Reply(_MODEL_RAISED, b""):  # it may have been a balancer's, so ask once more
            reply = self._exchange_with_retries(route, request)
        text = (reply.cause or reply.body.decode(errors="replace").strip())[:300]
        answer = _parsed(reply.body)
        # The protocol's own errors mean a wrong set-up.
        if (isinstance(answer, dict) and "error" in answer) or _BALANCER_SET_UP.match(reply.cause):
            raise LimitStateError(f"{self!r} refused {route}: {text}")
        if reply.status == _MODEL_RAISED and route == "Evaluate":
            # A proxy may answer so for a model that is gone. This fails unless the model is there.
            if not reply.is_the_models:
                self._ask("InputSizes", self._request)
            cause = f": {text}" if reply.cause else ", whose log has the cause"
            raise FailedSolveError(f"{self!r} failed on the server{cause}")
        if reply.status != 200 or answer is None:
            raise LimitStateError(
                f"{self!r} answered {route} with status {reply.status} and {text!r}"
            )
        return answer

    def _exchange_with_retries(self, route: str, request: Mapping[str, Any] | None) -> _Reply:
        pause = _FIRST_PAUSE_SECONDS
        for attempt in range(self._retries + 1):
            if attempt:
                time.sleep(pause)
                pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
            try:
                reply = _unquoted(self._exchange(route, request))
            except (OSError, HTTPException) as error:
                cause = str(error) or type(error).__name__
                continue
            if reply.status not in _GATEWAY_ERRORS and not _BALANCER_LOST_MODEL.match(reply.cause):
                return reply
            cause = reply.cause or f"status {reply.status}"
        raise LimitStateError(f"{self!r} cannot be reached after {self._retries} retries: {cause}")

    def _exchange(self, route: str, request: Mapping[str, Any] | None) -> _Reply:
        url = urlsplit(self._url)
        kind = HTTPSConnection if url.scheme == "https" else HTTPConnection
        connection = kind(url.netloc, timeout=min(self._timeout, _CONNECT_SECONDS))
        try:
            connection.connect()
            connection.sock.settimeout(self._timeout)
            method, body = ("GET", None) if request is None else ("POST", json.dumps(request))
            headers = {"Content-Type": "application/json"}
            try:
                connection.request(method, f"{url.path}/{route}", body, headers)
                response = connection.getresponse()
                return _Reply(
                    response.status, response.read(), response.getheader(_CAUSE_HEADER, "")
                )
            except TimeoutError:  # no retry: the server may still be busy with this solve
                raise LimitStateError(
                    f"{self!r} gave no answer within the timeout of {self._timeout:g} s, which "
                    "includes the wait behind other requests"
                ) from None
        finally:
            connection.close()


def _unquoted(reply: _Reply) -> _Reply:
    """The model's own reply, where the balancer could not parse it and quotes it instead."""
    if _BALANCER_GOT_NULL in reply.cause:
        return _Reply(_MODEL_RAISED, b"", _NULL, is_the_models=True)
    if not (quoted := _BALANCER_QUOTES.match(reply.cause)):
        return reply
    body = quoted[1].encode()
    if _parsed(body) is not None:  # with the nan or inf of a Python server
        return _Reply(200, body)
    if not body or body.startswith(b"500 Internal Server Error"):
        return _Reply(_MODEL_RAISED, body, is_the_models=True)
    return reply._replace(status=_GATEWAY_ERRORS[0])


def _parsed(body: bytes) -> Any:
    try:
        return json.loads(re.sub(rb"(?<=[-\[, ])(nan|inf)(?=[,\] ])", _as_json, body))
    except (ValueError, RecursionError):
        return None


def _as_json(word: re.Match[bytes]) -> bytes:
    return _PYTHON_WORDS[word[0]]


def _checked_url(url: Any) -> str:
    try:
        parts = urlsplit(url.strip())
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url.strip().rstrip("/")
    except (AttributeError, ValueError):
        pass
    raise ValueError(f"url must be an address such as http://localhost:4242, not {url!r}")


def _checked_config(config: Any) -> dict[str, Any]:
    try:
        return json.loads(json.dumps({**(config or {})}, default=lambda value: value.tolist()))
    except (TypeError, ValueError, AttributeError):
        raise ValueError(f"config must be a mapping that JSON can hold, not {config!r}") from None
