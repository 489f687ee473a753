"""Article I, Figures 4 and 8: mean and spread of SIS and MLSIS against the sample size."""

import math

from matplotlib.lines import Line2D

from rare_events.plotting.colours import METHODS, target_line
from rare_events.plotting.errors import (
    KERNELS,
    mean_with_band,
    reference_lines,
    side_by_side,
    size_axis,
    spread_legend,
)
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY
from rare_events.studies.comparison import load_methods
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
data = load_methods(job).assign(printed=job.settings["printed"])
exponent = math.floor(math.log10(job.settings["printed"]))
unit = 10.0**exponent
rows, targets = data.groupby(["kernel", "seed_fraction"], sort=False), data["weight_cov"].unique()
shape = rows.ngroups, data["method"].nunique()

figure, panels = new_figure(*shape, height=3.0 + 1.15 * shape[0], sharex=True, sharey=True)
for row, ((kernel, seed_fraction), of_kernel) in zip(panels, rows, strict=True):
    row[0].set_ylabel(f"{KERNELS[kernel]}, $c={seed_fraction:g}$\n$P_f\\,/\\,10^{{{exponent}}}$")
    for axes, (method, of_method) in zip(row, of_kernel.groupby("method", sort=False), strict=True):
        look = {"color": METHODS[of_method["function"].iloc[0]].colour, "marker": "o"}
        for index, (target, curve) in enumerate(of_method.groupby("weight_cov")):
            sizes = side_by_side(curve["samples"], index, len(targets), step=1.045 ** shape[1])
            mean_with_band(
                axes, curve.assign(samples=sizes), "", unit, **look, **target_line(target)
            )
        reference_lines(axes, data["reference"][0] / unit, job.settings["printed"] / unit)
        if axes in panels[0]:
            axes.set_title(method)
for axes in panels[-1]:
    size_axis(axes, data["samples"])
    axes.set_xlabel("samples $N$")

# A single wide spread must not flatten all panels.
panels[0, 0].set_ylim(0, max(1.25 * data["mean"].max(), 2 * data["reference"][0]) / unit)
keys = [
    Line2D([], [], color=GREY, marker="o", label=rf"mean, $\delta={t:g}$", **target_line(t))
    for t in targets
]
legend_above(figure, first=keys + spread_legend(), more=panels[0, 0].lines[-2:], columnspacing=1.2)
save_figure(job, figure, data, "Bars are cut at the ends of the axis.")
