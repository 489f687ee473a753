"""The geometry of Theorem 4.4."""

import numpy as np

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREEN, GREY
from rare_events.studies.job import Job
from replication.drawing import sketch
from replication.drawing.sketch import APPROXIMATE, GRID

RADIUS = 3.0

figure, axes = new_figure(width=4.2, height=4.2)
sketch.draw_plane(axes, top=1.1 * RADIUS, contours=False)
sketch.draw_difference(axes)
sketch.circle(axes, RADIUS, color=GREY, linewidth=0.8)
axes.text(-0.62 * RADIUS, 0.6 * RADIUS, "$B_R$", fontsize=11)
sketch.measure(axes, (0, 0), RADIUS * np.array([np.cos(0.4), np.sin(0.4)]), "$R$", (-4, 4))

nearest = APPROXIMATE.nearest((0, 0))
axes.axhline(nearest[1], color=GREY, linewidth=0.6)
axes.text(GRID[-1], nearest[1] + 0.08, "$u_2 = -b_h$", ha="right")
for label, colour, heights in (
    ("$E_1$", APPROXIMATE.colour, APPROXIMATE.surface()),
    ("$E_2$", GREEN, np.full_like(GRID, nearest[1])),
):
    inside = np.hypot(GRID, heights) <= RADIUS
    axes.plot(GRID[inside], heights[inside], color=colour, linewidth=2.4, label=label)
sketch.measure(axes, (0, 0), nearest, "$b_h$", (-13, 2))
sketch.mark(axes, nearest, sketch.DESIGN_POINT, (-8, -15))
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure)
