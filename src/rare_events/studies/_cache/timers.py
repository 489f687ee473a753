"""Lets a build end at once, although profiles/default makes Snakemake's timers run for an hour."""

import threading
from functools import cache


@cache
def cancel_timers_at_exit() -> None:
    """Python waits for pending timers before it runs any `atexit` function, hence a thread."""

    def cancel() -> None:
        threading.main_thread().join()
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()

    threading.Thread(target=cancel, daemon=True).start()
