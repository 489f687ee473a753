"""Finding a stored point again, although another processor has rounded it differently."""

import hashlib
from functools import cache

import numpy as np

from rare_events._util.types import Array

KEY_SIZE = 3

# In standard normal space: far above rounding errors, and far below any finite-difference step.
_SAME_POINT = 1e-9


def keys_of(u: Array) -> Array:
    """Three fixed projections stand for a point, so that a key is short however many inputs."""
    with np.errstate(all="ignore"):
        return u @ _directions(u.shape[1])


@cache
def _directions(dimension: int) -> Array:
    # Part of the file format, so not from a random generator, whose stream may change.
    stream = hashlib.shake_128(b"rare-events").digest(4 * dimension * KEY_SIZE)
    return np.frombuffer(stream, "<i4").reshape(dimension, KEY_SIZE) / 2.0**31


class Index:
    """Hands out each stored solve once, the earliest first.

    A run that solves a point twice thus gets both values back, and sees a noisy G as noisy.
    """

    def __init__(self, keys: Array) -> None:
        self._keys = keys
        self._order = np.argsort(keys[:, 0], kind="stable")
        self._sorted = keys[self._order, 0]
        self.taken = np.zeros(len(keys), dtype=bool)

    def take(self, keys: Array) -> Array:
        """The position of each key among the stored ones, or −1."""
        first = np.searchsorted(self._sorted, keys[:, 0] - _SAME_POINT, "left")
        last = np.searchsorted(self._sorted, keys[:, 0] + _SAME_POINT, "right")
        found = np.full(len(keys), -1)

        rows = np.flatnonzero(last - first == 1)  # nearly all, so these go together
        stored = self._order[first[rows]]
        usable = self._usable(stored, keys[rows])
        stored, earliest = np.unique(stored[usable], return_index=True)
        found[rows[usable][earliest]] = stored
        self.taken[stored] = True

        for row in np.flatnonzero(last - first > 1):
            stored = self._order[first[row] : last[row]]
            if len(stored := stored[self._usable(stored, keys[row])]):
                found[row] = stored.min()
                self.taken[found[row]] = True
        return found

    def _usable(self, stored: Array, keys: Array) -> Array:
        with np.errstate(all="ignore"):
            near = (np.abs(self._keys[stored] - keys) <= _SAME_POINT).all(axis=1)
        return near & ~self.taken[stored]
