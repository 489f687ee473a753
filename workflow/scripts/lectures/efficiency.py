"""Lectures, Section 11: relative efficiency on the oscillator."""

import pandas as pd

from rare_events.plotting.colours import method_style
from rare_events.plotting.errors import plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs
from replication.analysis.efficiency import relative_efficiency
from replication.analysis.selection import join_compared, load_grid, require_studies
from replication.drawing.panels import plain_log_ticks, side_by_side, size_axis

STUDY = "oscillator_efficiency"

job = Job.from_snakemake(snakemake)
require_studies(job, **{STUDY: "named_estimator"})
reference = join_compared(job, [load_grid(job, STUDY, ["method", "samples"])]).loc[0, "reference"]
data = pd.DataFrame(
    {"method": method, "samples": samples, "unconverged": (~runs["converged"]).sum()}
    | relative_efficiency(runs, reference, job.seed())
    for (method, samples), runs in load_runs(job, STUDY).groupby(["method", "samples"], sort=False)
)

figure, axes = new_figure(width=4.6, height=3.2)
methods = data.sort_values("samples", kind="stable").groupby("method", sort=False)
for index, (method, rows) in enumerate(methods):
    sizes = side_by_side(rows["samples"], index, methods.ngroups, step=1.05)
    bars = rows["lower"], rows["upper"]
    plot_with_bars(axes, sizes, rows["efficiency"], y_range=bars, **method_style(method))
axes.set(xlabel="samples $J$", yscale="log")
axes.set_ylabel(r"relative efficiency $P_f(1-P_f)\,/\,$(MSE × cost)")
plain_log_ticks(axes.yaxis)
size_axis(axes, data["samples"])
legend_above(figure)
save_figure(job, figure, data)
