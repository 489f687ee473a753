"""One thread for the predictor's linear algebra, while the user's G keeps all of them.

The matrices are small. More threads only wait for each other, which on a busy machine makes a run
ten times as slow, and their number would change the rounding and with it the points of a run.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)  # it takes milliseconds to find the libraries


@contextmanager
def one_thread() -> Iterator[None]:
    """Also a decorator."""
    with _controller().limit(limits=1, user_api="blas"):
        yield
