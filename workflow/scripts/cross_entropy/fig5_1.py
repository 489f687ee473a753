"""Riedl's report, Figure 5.1, with the cost in place of the run time."""

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY, MARKERS
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
samples = job.samples("cross_entropy_runs")
data = pd.DataFrame(samples["heat_steps"], columns=["level", "threshold", "cost"])
data.loc[len(data), "cost"] = samples["heat_cost"]  # the final estimate
data.insert(0, "step", data.index + 1)
ticks, thresholds = samples["heat_ticks"], np.unique(data["threshold"].dropna())
target = thresholds[0]

figure, panels = new_figure(2, 2, height=3.2, width_ratios=[1.1, 1], sharex="col")
(_, history), (_, cost) = panels
plane = figure.add_subplot(history.get_gridspec()[:, 0])
for axes in panels[:, 0]:
    axes.remove()

field = ticks, ticks, samples["heat_temperature"]
greys = ["0.4", *map(str, np.linspace(0.62, 0.93, len(thresholds) - 1))]
bands = plane.contourf(*field, thresholds, colors=greys, extend="min")
plane.contour(*field, [target], colors="black", linewidths=1)
labels = [rf"$\xi={target:g}$", *(f"{threshold:.4g}" for threshold in thresholds[1:])]
scale = figure.colorbar(bands, ax=plane, label="temperature $T(1)$", aspect=25)
scale.set_ticks(thresholds, labels=labels)
plane.text(0.97, 0.95, "failure", color="white", ha="right", va="top", transform=plane.transAxes)
plane.text(0.05, 0.95, "safe", va="top", transform=plane.transAxes)
plane.set(xlabel="$z_1$", ylabel="$z_2$")

cost.plot(data["step"], data["cost"], color=GREY, linewidth=0.8)
levels = data.groupby("level")
for (level, steps), colour, marker in zip(levels, shades(levels.ngroups), MARKERS, strict=False):
    look = {"color": colour, "marker": marker, "linestyle": "none", "markersize": 4.5}
    history.plot(steps["step"], steps["threshold"], label=rf"$\ell={level:g}$", **look)
    cost.plot(steps["step"], steps["cost"], **look)
cost.plot(data["step"].iloc[-1], data["cost"].iloc[-1], "kx", label="final estimate")
history.axhline(target, color="black", ls="--", lw=0.8, zorder=1, label=rf"$\xi={target:g}$")
history.set_ylabel("threshold")
cost.set(xlabel="step", ylabel="cost so far in\nfinest-level solves")
cost.xaxis.set_major_locator(MaxNLocator(integer=True))
cost.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
legend_above(figure, columnspacing=1.2, handletextpad=0.3)
save_figure(job, figure, data)
