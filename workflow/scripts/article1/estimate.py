"""Ours, not the article's: cost against error of `estimate` beside the best setting of MLSIS."""

import numpy as np
import pandas as pd

from rare_events.plotting.colours import method_style
from rare_events.plotting.errors import (
    BOOTSTRAP_NOTE,
    KERNELS,
    finish_cost_panels,
    interval,
    plot_with_bars,
)
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary

MODELS = {"diffusion": "diffusion", "flow_cell": "flow cell"}
SETTINGS = ["level_dependent_dimension", "kernel", "seed_fraction", "weight_cov"]
MEASURED = [f"{name}{end}" for name in ("rmse", "cost") for end in ("", "_lower", "_upper")]


def least_work(summary):
    """The curve whose work, the squared error times the cost, has the least geometric mean."""
    curves = [rows for _, rows in summary.groupby([name for name in SETTINGS if name in summary])]
    return min(curves, key=lambda rows: np.log(rows["work"]).mean())


job = Job.from_snakemake(snakemake)
figure, panels = new_figure(1, 2, height=3.0, sharey=True)
drawn = []
for axes, (model, title) in zip(panels, MODELS.items(), strict=True):
    best = least_work(load_summary(job, f"{model}_mlsis"))
    ours = load_summary(job, f"{model}_estimate").eval("per_cent = 100 * target_cov")
    for rows, style, tags in (
        (best, method_style("mlsis") | {"label": "MLSIS, best setting"}, "$N$ = {samples:,}"),
        (ours, method_style("estimate") | {"label": "estimate (ours)"}, "target {per_cent:g}%"),
    ):
        bars = {"x_range": interval(rows, "rmse"), "y_range": interval(rows, "cost")}
        plot_with_bars(axes, rows["rmse"], rows["cost"], **bars, **style)
        for row in rows.to_dict("records"):
            place = {"xytext": (3, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(tags.format(**row), (row["rmse_upper"], row["cost"]), size=7, **place)
    setting = best.iloc[0]
    chosen = f"{KERNELS[setting['kernel']]}, δ = {setting['weight_cov']:g}"
    axes.set(xscale="log", yscale="log", title=f"{title} (MLSIS: {chosen})")
    axes.set_xlim(right=2.5 * axes.get_xlim()[1])  # room for the tags
    drawn += [best, ours]
finish_cost_panels(panels)
legend_above(figure)
data = pd.concat(drawn)[["study", *SETTINGS, "samples", "target_cov", "runs", *MEASURED, "work"]]
save_figure(job, figure, data, note=f"Our own method, not the article's. {BOOTSTRAP_NOTE}")
