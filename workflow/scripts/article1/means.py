"""Article I, Figures 4 and 8: mean and spread of SIS and MLSIS against the sample size."""

import math

import numpy as np
from matplotlib.lines import Line2D

from rare_events.plotting.colours import METHODS
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY
from rare_events.studies.job import Job
from replication.analysis.comparison import load_methods
from replication.analysis.selection import require
from replication.drawing.looks import distinct_lines
from replication.drawing.panels import (
    KERNELS,
    mean_with_band,
    reference_lines,
    side_by_side,
    size_axis,
    spread_legend,
)

job = Job.from_snakemake(snakemake)
data, printed = load_methods(job, subsets=False), job.settings.get("printed")
need = "one positive number as its setting `printed`"
require(job, printed is None or (np.isscalar(printed) and printed > 0), need)
reference = data.loc[0, "reference"]
exponent = math.floor(math.log10(printed or reference))
unit = 10.0**exponent
rows, methods = data.groupby(["kernel", "seed_fraction"], sort=False), data["method"].unique()
lines = distinct_lines("weight_cov", data["weight_cov"])


def share_scale(row) -> None:
    """One scale for a row, but a panel with a much wider spread must not flatten the others."""
    limits = np.array([axes.get_ylim() for axes in row])
    spans = np.ptp(limits, axis=1)
    alike = spans <= 2 * np.median(spans)
    for axes in row[alike]:
        axes.set_ylim(limits[alike].min(), limits[alike].max())


height = 2.4 + 1.3 * rows.ngroups
figure, panels = new_figure(rows.ngroups, len(methods), height=height, sharex=True, squeeze=False)
for row, ((kernel, seed_fraction), of_kernel) in zip(panels, rows, strict=True):
    row[0].set_ylabel(f"{KERNELS[kernel]}, $c={seed_fraction:g}$\n$P_f\\,/\\,10^{{{exponent}}}$")
    for axes, method in zip(row, methods, strict=True):
        for index, (target, line) in enumerate(lines.items()):
            curve = of_kernel[(of_kernel["method"] == method) & (of_kernel["weight_cov"] == target)]
            if len(curve := curve.sort_values("samples")):
                look = {"color": METHODS[curve["function"].iloc[0]].colour, "marker": "o"} | line
                sizes = side_by_side(curve["samples"], index, len(lines), 1.045 ** len(methods))
                mean_with_band(axes, curve.assign(samples=sizes), "", unit, **look)
        reference_lines(axes, reference / unit, printed and printed / unit)
    share_scale(row)
for top, bottom, method in zip(panels[0], panels[-1], methods, strict=True):
    top.set_title(method)
    size_axis(bottom, data["samples"])
    bottom.set_xlabel("samples $N$")

keys = [
    Line2D([], [], color=GREY, marker="o", label=rf"mean, $\delta={target:g}$", **line)
    for target, line in lines.items()
]
references = [line for line in panels[0, 0].lines if "reference" in line.get_label()]
legend_above(figure, first=keys + spread_legend(), more=references, columnspacing=1.2)
save_figure(job, figure, data.assign(printed=printed))
