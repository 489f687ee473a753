"""Article III, Figures 2, 4 and 6, and the lectures: final ensembles over the failure domain."""

import numpy as np
from matplotlib.patches import Patch

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import LIGHT_GREY, TEXT_WIDTH
from rare_events.studies.job import Job
from replication.drawing.looks import target_looks

job = Job.from_snakemake(snakemake)
names = list(job.inputs.get("samples", {}))
if len(names) != 1 or "failed_share" not in (samples := job.samples(names[0])):
    raise ValueError(f"{job.name} needs one entry of samples that holds ensembles, not {names}.")
methods, targets, points = samples["methods"], samples["targets"], samples["points"]
ticks, g = samples["ticks"], samples["g"]

# Each ensemble has a panel, so that none covers another. Many methods stand in pairs in a row.
in_a_row = 2 if len(methods) > 3 and len(targets) <= 2 else 1
rows, columns = -(-len(methods) // in_a_row), in_a_row * len(targets)
# The window holds every particle and the origin.
corners = np.vstack([points.reshape(-1, 2), [0, 0]])
lower, upper = corners.min(axis=0) - 0.3, corners.max(axis=0) + 0.3
width = TEXT_WIDTH * min(1, (columns + 1) / 4)
panel_height = (width - 0.6) / columns * (upper - lower)[1] / (upper - lower)[0]

break_title = columns > 3
height = 0.6 + rows * (panel_height + 0.33 + 0.12 * break_title)
grid = {"sharex": True, "sharey": True, "squeeze": False}
figure, panels = new_figure(rows, columns, height=height, width=width, **grid)
looks, data = target_looks(targets), []
for axes, (i, j) in zip(panels.flat, np.ndindex(len(methods), len(targets)), strict=False):
    axes.contourf(ticks, ticks, g, [g.min(), 0], colors=[LIGHT_GREY])
    axes.contour(ticks, ticks, g, [0], colors="black", linewidths=0.8, zorder=3)
    axes.set(xlim=(lower[0], upper[0]), ylim=(lower[1], upper[1]), aspect="equal")
    axes.set(xlabel="$u_1$", ylabel="$u_2$")
    axes.label_outer()
    label, (u1, u2) = rf"$\delta={targets[j]:g}$", points[i, j].T
    look = {"color": looks[targets[j]]["color"], "s": 2, "linewidths": 0, "zorder": 2}
    axes.scatter(u1, u2, label=label, rasterized=True, **look)
    joint, failed = "\n" if break_title else ": ", samples["failed_share"][i, j]
    axes.set_title(f"{methods[i]}, {label}{joint}{failed:.0%} failed")
    data.append({"method": methods[i], "weight_cov": targets[j], "u1": u1, "u2": u2})
for axes in panels.flat[len(data) :]:
    axes.remove()
domain = Patch(facecolor=LIGHT_GREY, edgecolor="black", linewidth=0.8, label="failure domain")
clouds = [axes.collections[-1] for axes in panels[0]]
legend_above(figure, first=[*clouds, domain], markerscale=4)
save_figure(job, figure, data)
