"""From the symmetric difference to an interval in one dimension."""

import numpy as np

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREEN
from rare_events.studies.job import Job
from replication.drawing import sketch

STRIP = {"color": GREEN, "alpha": 0.25, "linewidth": 0}

nearest, margin = sketch.APPROXIMATE.nearest((0, 0)), sketch.largest_distance()
lower, upper = nearest[1] - margin, nearest[1] + margin
figure, (plane, line) = new_figure(1, 2, height=3.3, width=6.4, width_ratios=[3, 1], sharey=True)
sketch.draw_plane(plane)
plane.axhspan(lower, upper, label=r"$|u_2 + b_h| \leq C_3 h^s$", **STRIP)
sketch.draw_difference(plane)
sketch.measure(plane, (0, 0), nearest, "$b_h$", (-13, 8))
sketch.mark(plane, nearest, sketch.DESIGN_POINT, (-8, -14))

u = np.linspace(*plane.get_ylim(), 600)
density = np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)
line.plot(density, u, color="black", linewidth=0.8)
line.fill_betweenx(u, density, where=(lower < u) & (u <= upper), **STRIP)
for height, label in (
    (upper, "$-b_h + C_3 h^s$"),
    (nearest[1], "$-b_h$"),
    (lower, "$-b_h - C_3 h^s$"),
):
    width = np.interp(height, u, density)
    line.plot([0, width], [height, height], color=GREEN, linewidth=0.8)
    line.text(width + 0.03, height - 0.05, label, va="center")
line.set(xlim=(0, 0.55), xticks=[], xlabel=r"density $\varphi(u_2)$")
plane.set_aspect("auto")
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure)
