"""The oscillator study of CBREE's own article: efficiency and mean for each setting."""

import pandas as pd

from rare_events.plotting.errors import interval, plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import series
from rare_events.studies.job import Job
from rare_events.studies.summary import load_runs
from replication.analysis.efficiency import relative_efficiency
from replication.analysis.selection import join_compared, load_grid, require_studies
from replication.analysis.statistics import by_setting
from replication.drawing.looks import target_looks
from replication.drawing.panels import plain_log_ticks

STUDY = "oscillator_cbree"

job = Job.from_snakemake(snakemake)
require_studies(job, **{STUDY: "cbree"})
summary = join_compared(job, [load_grid(job, STUDY, ["step_tolerance", "weight_cov", "samples"])])
reference = summary.loc[0, "reference"]
efficiency = pd.DataFrame(
    relative_efficiency(runs, reference, job.seed())
    for _, runs in by_setting(load_runs(job, STUDY))
)
settings = summary[["step_tolerance", "weight_cov", "samples", "runs", "unconverged", "cost"]]
means = summary[["mean", "mean_lower", "mean_upper"]] / reference
data = pd.concat([settings, efficiency, means], axis=1)

tolerances, looks = data.groupby("step_tolerance"), target_looks(data["weight_cov"])
grid = {"sharex": True, "sharey": "row", "squeeze": False}
figure, panels = new_figure(2, tolerances.ngroups, height=4.6, **grid)
for (top, bottom), (tolerance, part) in zip(panels.T, tolerances, strict=True):
    for target, rows in part.sort_values("samples").groupby("weight_cov"):
        index = list(looks).index(target)
        style = looks[target] | {"label": f"δ = {target:g}", "marker": series(index)["marker"]}
        sizes = rows["samples"] + 0.012 * data["samples"].max() * (index - (len(looks) - 1) / 2)
        bars = rows["lower"], rows["upper"]
        plot_with_bars(top, sizes, rows["efficiency"], y_range=bars, **style)
        plot_with_bars(bottom, sizes, rows["mean"], y_range=interval(rows, "mean"), **style)
    top.set(title=f"step tolerance {tolerance:g}", yscale="log")
    bottom.axhline(1, color="black", linewidth=0.8, zorder=1)
    bottom.set(xlabel="samples $J$", xticks=data["samples"].unique())
    bottom.xaxis.set_major_formatter("{x:,.0f}")
plain_log_ticks(panels[0, 0].yaxis)
panels[0, 0].set(ylabel="relative efficiency")
panels[1, 0].set(ylabel="mean estimate / our reference")
legend_above(figure)
save_figure(job, figure, data)
