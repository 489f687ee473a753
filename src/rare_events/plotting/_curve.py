"""The probability against a constant, as `curve` and `design` find it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.special import ndtr, ndtri

from rare_events._adaptive.curve import Curve
from rare_events._adaptive.design import Design
from rare_events.plotting.style import BLUE, GREY, ORANGE, RED


def draw_against_constant(axes: Axes, found: Curve | Design) -> None:
    pairs = sorted(zip(found.values, found.results, strict=True), key=lambda pair: pair[0])
    sound = [(x, r.probability, *r.interval) for x, r in pairs if r.converged and r.interval]
    x, p, low, high = np.reshape(sound, (-1, 4)).T
    line = "-" if isinstance(found, Curve) else "none"
    style = {"color": BLUE, "marker": "o", "ls": line, "capsize": 2}
    axes.errorbar(x, p, [p - low, high - p], label="estimate, 95% interval", **style)  # type: ignore[arg-type]
    if doubtful := [value for value, r in pairs if not (r.converged and r.interval)]:
        foot = axes.get_xaxis_transform()
        axes.plot(doubtful, [0.03] * len(doubtful), "x", c=RED, transform=foot, label="no answer")
        axes.update_datalim([(value, 1) for value in doubtful], updatey=False)
    if isinstance(found, Design):
        axes.plot(*found._predicted, color=BLUE, lw=0.8, label="prediction")
        axes.axhline(found.target, color=GREY, ls="--", label="target")
        if found.interval is not None:
            axes.axvspan(
                *found.interval, color=ORANGE, alpha=0.3, lw=0, label="design, 95% interval"
            )
    axes.set_xlabel(found.name, parse_math=False)
    axes.set_ylabel("probability of failure")
    if not len(p) or p.max() > 0.2:  # a fragility curve
        axes.set_ylim(0, 1.02)
        return
    axes.set_yscale("log")
    axes.autoscale_view()
    # Ticks at round indices, on a twin of the logarithmic axis.
    limits = np.minimum(axes.get_ylim(), 0.999)
    ticks = MaxNLocator(6).tick_values(*-ndtri(limits[::-1]))
    index = axes.secondary_yaxis("right")
    index.set_yticks(ndtr(-np.asarray(ticks)), [f"{tick:.4g}" for tick in ticks])
    index.minorticks_off()
    index.set_ylabel("reliability index")
