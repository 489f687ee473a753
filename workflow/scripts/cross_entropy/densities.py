"""Riedl's report, Figures 2.3 and 4.1–4.4: the densities and thresholds of one run."""

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY, MARKERS
from rare_events.studies.job import Job
from replication.drawing.normal_tail import draw_tail, mark_failure, mark_thresholds, normal_pdf

COLOURS = shades(4)
SMALLEST_GAP = 0.12  # between the means of two densities of one level that can be told apart


def distinct(steps: pd.DataFrame) -> list:
    """The last step, and each earlier one whose density does not merge with the next drawn."""
    drawn = []
    for step in reversed(list(steps.itertuples())):
        if not drawn or abs(step.mean - drawn[-1].mean) > SMALLEST_GAP:
            drawn.append(step)
    return drawn


job = Job.from_snakemake(snakemake)
samples, name = job.samples("cross_entropy_runs"), job.name.removeprefix("cross_entropy_")
if f"{name}_target" not in samples:
    raise ValueError(
        f"{job.name} needs the name of one of the report's Figures 2.3 and 4.1 to 4.4."
    )
data = pd.DataFrame(samples[f"{name}_steps"], columns=["level", "threshold", "mean", "variance"])
data.insert(0, "step", data.index + 1)
target, sd = samples[f"{name}_target"].item(), np.sqrt(data["variance"])
degenerate = sd.min() < 0.05

heights = [2.0, 0.5 + 0.07 * min(len(data), 25)]
figure, (top, bottom) = new_figure(2, height=1 + sum(heights), height_ratios=heights, sharex=True)
z = draw_tail(top, target)
mark_failure(bottom, z[0], target)
for level, steps in data.groupby(data["level"].astype(int)):
    colour = COLOURS[level]
    for step in distinct(steps) if degenerate else steps.itertuples():
        # Extra points about the mean resolve a density that has degenerated to a spike.
        x = np.union1d(z, step.mean + np.sqrt(step.variance) * np.linspace(-5, 5, 101))
        top.plot(x, normal_pdf(x, step.mean, step.variance), color=colour, linewidth=1)
    reach = 2 * sd[steps.index]
    ends = steps["mean"] - reach, steps["mean"] + reach
    bottom.hlines(steps["step"], *ends, color=colour, alpha=0.5, linewidth=2.5)
    look = {"color": colour, "marker": MARKERS[level], "label": rf"$\ell={level}$"}
    mark_thresholds(bottom, steps["threshold"], steps["step"], **look)
top.set(yscale="log", ylim=(0.02, 0.8 / sd.min())) if degenerate else top.set_ylim(bottom=0)
top.label_outer()
bottom.set(xlabel="$z$", ylabel="step", ylim=(len(data) + 0.8, 0.2))
bottom.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
bottom.legend(
    handles=[
        Line2D([], [], color=GREY, marker="o", linestyle="none", label="threshold of the step"),
        Line2D([], [], color=GREY, alpha=0.5, lw=2.5, label="mean ± 2 standard deviations"),
    ],
    loc="lower right",
    borderaxespad=0.1,
)
legend_above(figure, columnspacing=1.0, handlelength=1.4, handletextpad=0.4)
save_figure(job, figure, data)
