"""Exact and approximate limit-state surfaces of the two-parameter problem."""

import numpy as np

from rare_events import Problem, form, models
from rare_events.models._two_parameter_bvp import LimitState
from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY, MARKERS
from rare_events.studies.job import Job

ZOOM_WIDTH = 0.24

levels = models.two_parameter_bvp(degree=1, levels=4)
cases = [
    (f"$h = 1/{1 / h:.0f}$", h, problem, {"color": colour, "marker": marker})
    for h, problem, colour, marker in zip(
        levels.mesh_sizes, levels, shades(4), MARKERS, strict=False
    )
]
cases.append(("exact", 0.0, Problem(LimitState(), 2), {"color": "black", "marker": "x", "lw": 0.7}))

figure, (left, right) = new_figure(1, 2, height=3.3)
u1, rows = np.linspace(-1, 7, 161), []
for label, h, problem, style in cases:
    u2, point = problem.limit_state.surface(u1), form(problem).design_point
    rows.append({"h": h, "kind": "surface", "u1": u1, "u2": u2})
    rows.append({"h": h, "kind": "mlfp", "u1": point[0], "u2": point[1]})
    # The design point joins its curve as the one point with a marker.
    place = int(np.searchsorted(u1, point[0]))
    curve = np.insert([u1, u2], place, point, axis=1)
    for axes, size in ((left, 2.5), (right, 5)):
        axes.plot(*curve, label=label, markevery=[place], markersize=size, **style)
left.set(xlim=(-0.5, 4.5), ylim=(-4.5, 0.5), title="surfaces and design points")
left.text(2.2, -4.1, "failure", ha="center")
left.plot(0, 0, "+", color=GREY)
left.text(0.12, 0.05, "origin", color=GREY)
# The exact point, which is the last, sits in the lower right of the zoom.
x, y = point - ZOOM_WIDTH * np.array([0.75, 0.3])
right.set(xlim=(x, x + ZOOM_WIDTH), ylim=(y, y + ZOOM_WIDTH), title="the marked square, enlarged")
left.indicate_inset_zoom(right, edgecolor="black", linewidth=0.6, alpha=1)
right.spines[:].set_visible(True)
right.yaxis.set(ticks_position="right", label_position="right")
right.locator_params(nbins=5)
for axes in (left, right):
    axes.set(xlabel="$u_1$", ylabel="$u_2$", aspect="equal")
legend_above(figure, first=right.lines)
save_figure(Job.from_snakemake(snakemake), figure, rows)
