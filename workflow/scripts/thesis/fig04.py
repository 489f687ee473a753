"""An exact failure domain and its approximation."""

from rare_events.plotting.figure import new_figure, save_figure
from rare_events.studies.job import Job
from replication.drawing import sketch

figure, panels = new_figure(1, 2, height=2.45)
for axes, domain, title in zip(
    panels,
    (sketch.EXACT, sketch.APPROXIMATE),
    (r"exact: $G \leq 0$", r"approximate: $G_h \leq 0$"),
    strict=True,
):
    sketch.draw_plane(axes)
    domain.fill(axes)
    domain.outline(axes)
    axes.set_title(title)
save_figure(Job.from_snakemake(snakemake), figure)
