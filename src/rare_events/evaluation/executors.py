"""Handing tasks to an executor, and taking each result the moment that it is ready."""

import atexit
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Executor
from contextlib import suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

_POLL_SECONDS = 0.2

# A running task cannot be cancelled, so an interrupted batch creates this file, which threads
# and processes alike can see.
_stop_file: ContextVar[Path | None] = ContextVar("stop_file", default=None)


def checked_executor(executor: Any) -> Executor | None:
    if executor is None:
        return None
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise ValueError(f"executor must be a concurrent.futures executor, not {executor!r}")
    return executor


def is_abandoned() -> bool:
    """Whether the batch of the task that is running in this thread has been interrupted."""
    file = _stop_file.get()
    return file is not None and (file.exists() or _is_cancelled_by_dask())


def _is_cancelled_by_dask() -> bool:
    """Dask cancels a running task only in its worker's books, on whatever node that is."""
    if (distributed := sys.modules.get("distributed")) is None:
        return False
    try:
        worker = distributed.get_worker()
        return bool(worker.state.tasks[worker.get_current_task()].state == "cancelled")
    except (ValueError, LookupError, AttributeError):  # this is no task of Dask's
        return False


def spread(
    executor: Any,
    task: Callable[[Any], Any],
    chunks: Iterable[Any],
    take: Callable[[int, Any], None],
    *,
    paced: bool = False,
) -> None:
    """Call `take(index, task(chunk))` for every chunk, one at a time, as the tasks end.

    After an error, the tasks that are running still end and are taken. The error of the first
    chunk that had one is then raised, as it would be without an executor. If `paced`, a local
    pool gets a new task only when a result has been taken, so that none waits in a pipe.
    """
    if hasattr(executor, "get_executor"):  # a Dask client, which by default merges equal calls
        executor = executor.get_executor(pure=False)
    batch = _Batch(take)
    workers = getattr(executor, "_max_workers", None) if paced else None
    try:
        for chunk in chunks:
            if isinstance(workers, int):
                batch.wait(leaving=workers - 1)
            if batch.errors:
                break
            batch.watch(executor.submit(partial(_run, batch.stop_file, task), chunk))
        batch.wait()
    except BaseException:
        batch.abandon()
        raise
    if batch.errors:
        raise batch.errors[min(batch.errors)]


def _run(stop_file: Path, task: Callable[[Any], Any], chunk: Any) -> Any:
    token = _stop_file.set(stop_file)
    try:
        return task(chunk)
    except KeyboardInterrupt:
        if is_abandoned():  # a worker of Dask would end at a KeyboardInterrupt
            raise CancelledError from None
        raise
    finally:
        _stop_file.reset(token)


class _Batch:
    def __init__(self, take: Callable[[int, Any], None]) -> None:
        self.stop_file = Path(tempfile.gettempdir(), f"rare-events-stop-{os.urandom(8).hex()}")
        self.errors: dict[int, BaseException] = {}
        self._take = take
        self._lock = threading.Lock()
        self._futures: list[Any] = []
        self._awaited = 0
        self._polled: set[int] = set()  # jobs without callbacks, such as those of submitit
        self._ended: SimpleQueue[int] = SimpleQueue()

    def watch(self, future: Any) -> None:
        index = len(self._futures)
        self._futures.append(future)
        if hasattr(future, "add_done_callback"):
            future.add_done_callback(lambda _: self._collect(index))
        else:
            self._polled.add(index)

    def wait(self, leaving: int = 0) -> None:
        cancelled = False
        while len(self._futures) - self._awaited > leaving:
            index = self._next_ended()
            self._awaited += 1
            if (error := self.errors.get(index)) is None:
                continue
            if not isinstance(error, Exception):  # Ctrl-C reached the worker first
                raise error
            if not cancelled:
                for future in reversed(self._futures[index + 1 :]):
                    future.cancel()
                cancelled = True

    def abandon(self) -> None:
        for future in reversed(self._futures):
            future.cancel()
        running = [f for f in self._futures if hasattr(f, "add_done_callback") and not f.done()]

        def tidy(_: Any) -> None:
            if all(future.done() for future in running):
                self.stop_file.unlink(missing_ok=True)

        if running:
            with suppress(OSError):
                self.stop_file.touch()
            atexit.register(self.stop_file.unlink, missing_ok=True)
            for future in running:
                future.add_done_callback(tidy)

    def _next_ended(self) -> int:
        while True:
            for index in [k for k in self._polled if self._futures[k].done()]:
                self._polled.remove(index)
                self._collect(index)
            with suppress(Empty):
                return self._ended.get(timeout=_POLL_SECONDS)

    def _collect(self, index: int) -> None:
        try:
            result = self._futures[index].result()
            with self._lock:
                self._take(index, result)
        except BaseException as error:  # an executor would only log it
            self.errors[index] = error
        finally:
            self._ended.put(index)
