"""Convergence of the failure probability of the two-parameter problem."""

import pandas as pd

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY, series
from rare_events.studies.job import Job
from replication.drawing.convergence import (
    ERROR_BOUND,
    FORM_ERROR,
    MESH_SIZE,
    PROBABILITY_ERROR,
    plot_schemes,
)
from replication.drawing.targets import DASHED

SCHEMES = {"p1": ("linear elements", 2), "p2": ("quadratic elements", 3)}
PANELS = {"error": PROBABILITY_ERROR, "form_error": FORM_ERROR, "relative_bound": ERROR_BOUND}

job = Job.from_snakemake(snakemake)
data = pd.DataFrame(job.samples("mesh_convergence")).query("case in @SCHEMES")
data["relative_bound"] = data["bound"] / data["exact_probability"]
figure, panels = new_figure(1, 3, height=2.8, sharey=True)
for axes, (column, label) in zip(panels, PANELS.items(), strict=True):
    plot_schemes(axes, data, column, SCHEMES, orders=column != "relative_bound")
    axes.set(xlabel=MESH_SIZE, title=label)
panels[0].set_ylabel("relative error")
for index, case in enumerate(SCHEMES):
    rows = data[data["case"] == case]
    panels[2].loglog(rows["h"], rows["error"], linewidth=0.8, **series(index), **DASHED)
panels[2].plot([], [], color=GREY, marker="o", label="error from the left panel", **DASHED)
legend_above(figure, columnspacing=1.4)
save_figure(job, figure, data.drop(columns="distance"))
