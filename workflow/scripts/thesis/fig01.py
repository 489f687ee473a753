"""FORM on a convex failure domain."""

import numpy as np

from rare_events import form, models
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import BLUE, GREY, SKY
from rare_events.studies.job import Job
from replication.drawing import sketch

problem = models.convex()
result = form(problem)
point, beta = result.design_point, result.reliability_index
axis = np.linspace(-1.5, 5.5, 281)
plane = np.stack(np.meshgrid(axis, axis), axis=-1)
g = problem(plane.reshape(-1, 2)).reshape(plane.shape[:2])
linearised = beta - plane @ point / beta

figure, axes = new_figure(width=3.9, height=3.9)
for values, colour, label in (
    (linearised, SKY, r"half-space $G^{\mathrm{lin}} \leq 0$"),
    (g, BLUE, r"failure domain $A$: $G \leq 0$"),
):
    axes.contourf(axis, axis, values, [-np.inf, 0], colors=[colour], alpha=0.55)
    axes.contour(axis, axis, values, [0], colors=[colour], linewidths=1)
    axes.fill([], [], color=colour, alpha=0.55 if colour == SKY else 0.75, label=label)
for radius in beta * np.array([1, 1.5, 2, 2.5, 3]):
    sketch.circle(axes, radius, color=GREY, linewidth=0.4, alpha=0.5)
sketch.measure(axes, (0, 0), point, rf"$\beta = {beta:.2f}$", (-38, 0))
sketch.mark(axes, (0, 0), "$0$", (-9, -8))
sketch.mark(axes, point, r"$u^{\mathrm{MLFP}}$", (5, 4))
axes.set(xlim=axis[[0, -1]], ylim=axis[[0, -1]], xlabel="$u_1$", ylabel="$u_2$", aspect="equal")
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure)
