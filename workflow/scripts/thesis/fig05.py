"""The symmetric difference of the failure domains."""

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from replication.drawing import sketch

figure, axes = new_figure(width=4.2, height=3.1)
sketch.draw_plane(axes)
sketch.draw_difference(axes)
axes.text(0.1, -2.7, r"$A \cap A_h$", fontsize=12, ha="center")
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure)
