"""Article III, Figures 2, 4 and 6, and the lectures: final ensembles over the failure domain."""

import numpy as np
import pandas as pd
from matplotlib.patches import Patch

from rare_events.plotting.colours import target_colour
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import LIGHT_GREY, TEXT_WIDTH
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
samples = job.samples(*job.inputs["samples"])
methods, targets, points = samples["methods"], samples["targets"], samples["points"]
ticks, g = samples["ticks"], samples["g"]

# A few methods get a panel for each target, so that no ensemble covers another.
apart = len(methods) <= 3
rows, columns = (len(methods), len(targets)) if apart else (2, len(methods) // 2)
# The window holds every particle and the origin.
corners = np.vstack([points.reshape(-1, 2), [0, 0]])
lower, upper = corners.min(axis=0) - 0.3, corners.max(axis=0) + 0.3
width = TEXT_WIDTH * min(1, (columns + 1) / 4)
panel_height = (width - 0.6) / columns * (upper - lower)[1] / (upper - lower)[0]

height = 0.6 + rows * (panel_height + 0.33)
figure, panels = new_figure(rows, columns, height=height, width=width, sharex=True, sharey=True)
for axes in panels.flat:
    axes.contourf(ticks, ticks, g, [g.min(), 0], colors=[LIGHT_GREY])
    axes.contour(ticks, ticks, g, [0], colors="black", linewidths=0.8, zorder=3)
    axes.set(xlim=(lower[0], upper[0]), ylim=(lower[1], upper[1]), aspect="equal")
    axes.set(xlabel="$u_1$", ylabel="$u_2$")
    axes.label_outer()

data = []
for i, j in np.ndindex(len(methods), len(targets)):
    axes, label = panels[i, j] if apart else panels.flat[i], rf"$\delta={targets[j]:g}$"
    u1, u2 = points[i, j].T
    # The largest target spreads widest, so it lies underneath.
    look = {"color": target_colour(targets[j]), "s": 2, "linewidths": 0, "zorder": 2 - j / 10}
    axes.scatter(u1, u2, label=label, rasterized=True, **look)
    failed = f"{samples['failed_share'][i, j]:.0%} failed"
    axes.set_title(f"{methods[i]}, {label}: {failed}" if apart else methods[i])
    data.append(pd.DataFrame({"method": methods[i], "weight_cov": targets[j], "u1": u1, "u2": u2}))
domain = Patch(facecolor=LIGHT_GREY, edgecolor="black", linewidth=0.8, label="failure domain")
clouds = [axes.collections[-1] for axes in panels[0]] if apart else axes.collections[2:]
legend_above(figure, first=[*clouds, domain], markerscale=4)
save_figure(job, figure, pd.concat(data))
