"""The oscillator study of CBREE's own article: efficiency and mean for each setting."""

import pandas as pd

from rare_events.plotting.colours import method_style, target_colour, target_line
from rare_events.plotting.errors import (
    BOOTSTRAP_NOTE,
    interval,
    plain_log_ticks,
    plot_with_bars,
)
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import MARKERS
from rare_events.studies.efficiency import relative_efficiency
from rare_events.studies.job import Job
from rare_events.studies.summary import by_setting, load_runs, load_summary

STUDY = "oscillator_cbree"

job = Job.from_snakemake(snakemake)
summary = load_summary(job, STUDY)
reference = summary.loc[0, "reference"]
efficiency = pd.DataFrame(
    relative_efficiency(runs, reference, job.seed())
    for _, runs in by_setting(load_runs(job, STUDY))
)
settings = summary[["step_tolerance", "weight_cov", "samples", "runs", "unconverged", "cost"]]
means = summary[["mean", "mean_lower", "mean_upper"]] / reference
data = pd.concat([settings, efficiency, means], axis=1)

figure, panels = new_figure(2, 2, height=4.6, sharex=True, sharey="row")
for (top, bottom), (tolerance, part) in zip(panels.T, data.groupby("step_tolerance"), strict=True):
    for index, (target, rows) in enumerate(part.groupby("weight_cov")):
        style = method_style("cbree") | target_line(target)
        style |= {
            "color": target_colour(target),
            "label": f"δ = {target:g}",
            "marker": MARKERS[index],
        }
        sizes = rows["samples"] + 0.012 * data["samples"].max() * (index - 2)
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
save_figure(job, figure, data, note=BOOTSTRAP_NOTE)
