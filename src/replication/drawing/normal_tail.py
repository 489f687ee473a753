"""The backdrop of the figures on the tail of the normal distribution."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from rare_events._util.types import Array
from rare_events.plotting.style import LIGHT_GREY


def normal_pdf(z: Array, mean: float = 0.0, variance: float = 1.0) -> Array:
    return np.exp(-((z - mean) ** 2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)


def draw_tail(axes: Axes, threshold: float) -> Array:
    """Draw the nominal density, the failure domain and its threshold; return the abscissae."""
    z = np.linspace(threshold - 1.5, 2.5, 1601)
    mark_failure(axes, z[0], threshold)
    axes.plot(z, normal_pdf(z), color="black", label="nominal density $p$")
    axes.set(xlim=(z[0], z[-1]), xlabel="$z$", ylabel="density")
    return z


def mark_failure(axes: Axes, start: float, threshold: float) -> None:
    axes.axvspan(start, threshold, color=LIGHT_GREY, linewidth=0, zorder=0, label="failure domain")
    label = rf"$\xi={threshold:.2f}$"
    axes.axvline(threshold, color="black", linestyle=":", linewidth=0.8, zorder=1, label=label)


def mark_thresholds(
    axes: Axes, thresholds: ArrayLike, heights: ArrayLike = 0.0, **style: Any
) -> None:
    """A marker for each threshold, on the z axis or at these heights."""
    look: dict[str, Any] = {"marker": "*", "linestyle": "none", "zorder": 3, "clip_on": False}
    axes.plot(*np.broadcast_arrays(thresholds, heights), **look | style)
