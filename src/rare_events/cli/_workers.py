"""Worker processes that end with the command, together with whatever they have started.

Each worker leads a process group of its own, which the programs that a model starts join.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError, ProcessPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from types import FrameType
from typing import Any

from rare_events.cli._signals import GRACE_SECONDS, SIGNALS, Stopped, signals_held
from rare_events.evaluation.command.reaper import signal_group

_HAS_GROUPS = hasattr(os, "setsid")  # Windows has none
_KILL = getattr(signal, "SIGKILL", signal.SIGTERM)

# The state of a worker process.
_is_solving = False
_received: list[int] = []


@contextmanager
def workers(count: int | None) -> Iterator[Executor | None]:
    if count is None:
        yield None
        return
    if count < 1:
        raise ValueError(f"--workers must be at least 1, not {count}")
    with _Pool(count) as pool:
        try:
            yield pool
        except BaseException:
            pool.abort()
            raise


class _Pool(ProcessPoolExecutor):
    def __init__(self, size: int) -> None:
        super().__init__(size, multiprocessing.get_context("spawn"), _start_worker)
        self._size = size

    def submit(self, task: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        # The first tasks start the workers, which Ctrl-C must not hit while they import.
        is_starting = len(self._processes or ()) < self._size
        with signals_held() if is_starting else nullcontext():
            return super().submit(_run, task, *args, **kwargs)

    def abort(self) -> None:
        """Ask the workers to stop, and kill whatever is left after the grace period."""
        pids = list(self._processes or ())
        _send(pids, signal.SIGTERM)
        deadline = threading.Timer(GRACE_SECONDS, _send, (pids, _KILL))
        deadline.start()
        with _cancelled_futures_tolerated():
            self.shutdown(cancel_futures=True)
        deadline.cancel()
        _send(pids, _KILL, groups_only=True)


def _send(pids: list[int], number: int, *, groups_only: bool = False) -> None:
    for pid in pids:
        if _HAS_GROUPS and signal_group(pid, number):
            continue
        if not groups_only:  # it has no group yet
            with suppress(OSError):
                os.kill(pid, number)


@contextmanager
def _cancelled_futures_tolerated() -> Iterator[None]:
    """Before Python 3.12, a pool that loses a worker trips over futures that were cancelled."""
    report = threading.excepthook
    threading.excepthook = lambda e: None if e.exc_type is InvalidStateError else report(e)
    try:
        yield
    finally:
        threading.excepthook = report


def _start_worker() -> None:
    for number in SIGNALS:
        signal.signal(number, _stop_solving)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if _HAS_GROUPS:
        os.setsid()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)


def _stop_solving(number: int, _: FrameType | None) -> None:
    # Between solves the worker may be writing to the pool's queue, which must stay whole.
    _received.append(number)
    if len(_received) == 1 and _is_solving:
        raise Stopped(number)


def _run(task: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    global _is_solving
    try:
        _is_solving = True
        value = None if _received else task(*args, **kwargs)
    finally:
        _is_solving = False
    if _received:  # a value from a solver that was being ended is no result
        raise Stopped(_received[0])
    return value


def _end_with_parent() -> None:
    """Even if the command is killed outright."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    _send([os.getpid()], signal.SIGTERM)
    deadline = time.monotonic() + GRACE_SECONDS
    while _is_solving and time.monotonic() < deadline:
        time.sleep(0.02)
    _send([os.getpid()], _KILL)
