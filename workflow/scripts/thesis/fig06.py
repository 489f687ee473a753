"""The distance between the limit-state surfaces."""

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY
from rare_events.studies.job import Job
from replication.drawing import sketch
from replication.drawing.sketch import APPROXIMATE, EXACT

figure, axes = new_figure(width=4.2, height=3.1)
sketch.draw_plane(axes, contours=False)
EXACT.outline(axes)
APPROXIMATE.outline(axes)
sketch.draw_margin(axes)
point = (-2.3, EXACT.surface(-2.3))
neighbour = APPROXIMATE.nearest(point)
axes.plot(*zip(point, neighbour, strict=True), color=GREY, linewidth=0.8)
sketch.mark(axes, point, "$u$", (4, -8))
sketch.mark(axes, neighbour, "$u_h$", (-12, 3))
x, y = APPROXIMATE.apex
sketch.measure(axes, (x, y), (x, y - sketch.largest_distance()), "$C_3 h^s$", (4, -4))
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure)
