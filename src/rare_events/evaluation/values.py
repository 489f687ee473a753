"""Reading what G returned: real numbers, one for each point or for each of its components."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.errors import LimitStateError, ShapeError

Labels = tuple[str, ...] | None  # the names that G gave to its components

ONE_POINT_HINT = "if G takes one point at a time, set vectorized=False"


def batch_values(returned: Any, x: Array, system: bool) -> tuple[Array, Labels]:
    """Shape (N,), or (N, m) for a system."""
    if system:
        return _batch_components(returned, x)
    if type(returned) is np.ndarray and returned.dtype == float and returned.shape == (len(x),):
        return returned.copy(), None  # the usual case, kept quick
    values = _as_floats(returned, x)
    if values.shape == (len(x),):
        return values, None
    if values.shape == (len(x), 1) or (len(x) == 1 and values.size == 1):
        return values.reshape(len(x)), None
    several = values.ndim == 2 and len(values) == len(x)
    hint = "if the columns are the components of a system, set system=" if several else None
    raise ShapeError(
        f"G returned shape {values.shape} for input {x.shape}, not one value for each row; "
        f"{hint or ONE_POINT_HINT}",
        x,
    )


def point_values(returned: Any, point: Array, system: bool) -> tuple[Any, Labels]:
    """A number, or shape (m,) for a system."""
    if not system:
        value = _as_floats(returned, point)
        if value.size != 1:
            raise ShapeError(
                f"G returned {value.size} values for the input {point}; "
                "if they are the components of a system, set system=",
                point,
            )
        return value.item(), None
    labels = _labels(returned.keys() if hasattr(returned, "keys") else None)
    values = _as_floats(
        list(returned.values()) if isinstance(returned, Mapping) else returned, point
    )
    if values.size == 0 or np.squeeze(values).ndim > 1:
        raise ShapeError(
            f"G returned shape {values.shape}, not one value for each component", point
        )
    return values.ravel(), labels


def row_order(returned: Any) -> Array | None:
    """The rows that a pandas result's index names, if it holds 0 to N − 1 in another order."""
    index = getattr(returned, "index", None)
    if index is None or callable(index):  # lists have a method of that name
        return None
    rows, in_order = np.asarray(index), np.arange(len(index))
    shuffled = rows.dtype.kind in "iu" and np.array_equal(np.sort(rows), in_order)
    return rows if shuffled and not np.array_equal(rows, in_order) else None


def _batch_components(returned: Any, x: Array) -> tuple[Array, Labels]:
    if isinstance(returned, Mapping | tuple):
        named = returned if isinstance(returned, Mapping) else None
        parts = returned if named is None else named.values()
        if columns := [batch_values(part, x, system=False)[0] for part in parts]:
            return np.column_stack(columns), _labels(named)
    values = _as_floats(returned, x)
    if len(x) == 1 and values.ndim < 2:
        return point_values(returned, x[0], system=True)[0][None], None
    if values.ndim != 2 or len(values) != len(x) or values.size == 0:
        raise ShapeError(
            f"G returned shape {values.shape} for input {x.shape}, not a row of components for "
            f"each row; return an (N, m) array, or a tuple or dict of m vectors; {ONE_POINT_HINT}",
            x,
        )
    return values, _labels(getattr(returned, "columns", None))


def _labels(keys: Any) -> Labels:
    return None if keys is None else tuple(map(str, keys))


def _as_floats(returned: Any, x: Array) -> Array:
    if isinstance(returned, Mapping):
        raise LimitStateError(
            f"G returned the dictionary {returned!r:.60}; if its entries are the ways to fail, "
            'set system to "series", "parallel" or the number that must fail',
            x,
        )
    # A plain cast would turn None into NaN and True into "safe", and drop imaginary parts.
    try:
        values = _unmasked(returned)
        if values.dtype.kind == "O":
            return np.array([_real(value) for value in values.flat]).reshape(values.shape)
        if values.dtype.kind in "fiu":
            return values.astype(float)
    except (TypeError, ValueError):
        pass
    raise LimitStateError(
        f"G must return real numbers, at most 0 for failure, not {returned!r:.80}", x
    )


def _unmasked(returned: Any) -> Array:
    if type(returned) is np.ndarray:
        return returned
    if isinstance(returned, list | tuple) and any(map(np.ma.isMaskedArray, returned)):
        return np.array([_unmasked(part) for part in returned])
    values = np.asarray(returned)
    if np.ma.isMaskedArray(returned) and values.dtype.kind in "fiuO":
        return np.where(np.ma.getmaskarray(returned), np.nan, values)
    return values


def _real(value: Any) -> float:
    if type(value).__name__ in ("NAType", "MaskedConstant"):  # pandas need not be installed
        return np.nan
    if isinstance(value, bool | np.bool_):
        raise TypeError
    return float(value)
