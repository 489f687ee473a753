"""The plots that compare estimators: points with their intervals, and cost against error."""

from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from rare_events.plotting.style import MARKERS

if TYPE_CHECKING:
    import pandas as pd

Range = tuple[ArrayLike, ArrayLike]


def plot_with_bars(
    axes: Axes,
    x: ArrayLike,
    y: ArrayLike,
    *,
    x_range: Range | None = None,
    y_range: Range | None = None,
    **style: Any,
) -> None:
    """`Axes.plot`, with a bar from the lower to the upper end of each point's interval.

    Unlike `Axes.errorbar`, this takes the ends themselves, which need not enclose the point.
    """
    (line,) = axes.plot(x, y, **style)
    bar: dict[str, Any] = {"color": line.get_color(), "linewidth": 0.7, "zorder": 1.9}
    if x_range is not None:
        axes.hlines(y, *x_range, **bar)
    if y_range is not None:
        axes.vlines(x, *y_range, **bar)


def interval(rows: "pd.DataFrame", statistic: str) -> Range:
    """The 95% bootstrap interval that a summary holds for this statistic."""
    return rows[f"{statistic}_lower"], rows[f"{statistic}_upper"]


def size_markers(data: "pd.DataFrame") -> dict[int, str]:
    """A marker for each sample size, by its rank."""
    sizes = sorted(set(data["samples"]))
    if len(sizes) > len(MARKERS):
        raise ValueError(
            f"this figure needs at most {len(MARKERS)} values of samples to tell them apart, "
            f"not {len(sizes)}"
        )
    return dict(zip(sizes, MARKERS, strict=False))


def cost_against_error(
    axes: Axes,
    rows: "pd.DataFrame",
    label: str,
    error: str = "rmse",
    markers: dict[int, str] | None = None,
    **style: Any,
) -> None:
    """One curve with the intervals of error and cost. A marker's shape tells the sample size."""
    rows, style = rows.sort_values("samples"), {"linewidth": 1} | style | {"marker": "none"}
    axes.set(xscale="log", yscale="log")
    ranges = {"x_range": interval(rows, error), "y_range": interval(rows, "cost")}
    plot_with_bars(axes, rows[error], rows["cost"], label=label, **ranges, **style)
    markers = markers or size_markers(rows)
    style = {"color": axes.lines[-1].get_color(), "markeredgewidth": 0.8, "ms": 4} | style
    for x, y, size in zip(rows[error], rows["cost"], rows["samples"], strict=True):
        style |= {"marker": markers[size], "zorder": 3}
        axes.plot(x, y, **style)
