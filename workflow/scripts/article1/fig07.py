"""Article I, Figure 7: permeability, Darcy velocity and particle path in the flow cell."""

import math

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.patheffects import withStroke

from rare_events.plotting.figure import new_figure, save_figure
from rare_events.plotting.style import RED
from rare_events.studies.job import Job
from replication.drawing.panels import plain_log_ticks

ARROWS_PER_SIDE = 12

job = Job.from_snakemake(snakemake)
samples = job.samples("flow_cell_solutions")
threshold = samples["threshold"].item()
fields = {
    name: [samples[f"{name}_permeability"], np.linalg.norm(samples[f"{name}_velocity"], axis=1)]
    for name in ("safe", "failed")
}
# Both samples share each column's colour scale.
norms = [LogNorm(np.min(pair), np.max(pair)) for pair in zip(*fields.values(), strict=True)]

figure, panels = new_figure(2, 2, height=6.6, width=5.9, sharex=True, sharey=True)
paths = []
for row, (name, (permeability, speed)) in zip(panels, fields.items(), strict=True):
    nodes, triangles, velocity, path, time = (
        samples[f"{name}_{key}"]
        for key in ("nodes", "triangles", "velocity", "path", "travel_time")
    )
    for axes, field, norm in zip(row, [permeability, speed], norms, strict=True):
        axes.tripcolor(*nodes.T, triangles, field, norm=norm, rasterized=True)
        axes.set(aspect="equal", xlim=(0, 1), ylim=(0, 1), xlabel="$x_1$", ylabel="$x_2$")
        axes.label_outer()

    cells = math.isqrt(len(triangles) // 2)
    ticks = ((np.arange(ARROWS_PER_SIDE) + 0.5) * cells / ARROWS_PER_SIDE).astype(int)
    shown = (cells * ticks[:, None] + ticks).ravel()
    directions = velocity[shown] / speed[shown, None]
    row[1].quiver(
        *nodes[triangles[shown]].mean(axis=1).T, *directions.T, color="white", pivot="mid"
    )
    row[1].plot(*path.T, color=RED, lw=1.8, path_effects=[withStroke(linewidth=3, foreground="w")])
    row[0].set_title(f"{'Safe' if time > threshold else 'Failed'} sample: permeability")
    side = ">" if time > threshold else r"\leq"
    row[1].set_title(rf"Flow and path: travel time $\tau={time:.3g} {side} \tau_0={threshold:g}$")
    paths.append({"sample": name, "x1": path[:, 0], "x2": path[:, 1], "travel_time": float(time)})
for column, label in zip(panels.T, ["permeability $a$", r"speed $\|q_h\|$"], strict=True):
    shading = column[0].collections[0]
    scale = figure.colorbar(
        shading, ax=column, location="bottom", label=label, pad=0.02, shrink=0.9
    )
    plain_log_ticks(scale.ax.xaxis)
save_figure(job, figure, paths)
