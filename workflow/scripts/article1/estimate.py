"""Ours, not the article's: cost against error of `estimate` beside the best setting of MLSIS."""

from rare_events.plotting.colours import method_style
from rare_events.plotting.errors import interval, plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from replication.analysis.curves import curves
from replication.analysis.selection import join_compared, load_grid, require_studies
from replication.drawing.panels import KERNELS, finish_cost_panels

MODELS = {"diffusion": "diffusion", "flow_cell": "flow cell"}
SETTINGS = ["level_dependent_dimension", "kernel", "seed_fraction", "weight_cov"]
MEASURED = [f"{name}{end}" for name in ("rmse", "cost") for end in ("", "_lower", "_upper")]
COLUMNS = ["study", *SETTINGS, "samples", "target_cov", "runs", *MEASURED, "work"]

job = Job.from_snakemake(snakemake)
require_studies(job, **{f"{m}_{name}": name for m in MODELS for name in ("mlsis", "estimate")})
figure, panels = new_figure(1, 2, height=3.0, sharey=True)
drawn = []
for axes, (model, title) in zip(panels, MODELS.items(), strict=True):
    grid = load_grid(job, f"{model}_mlsis", ["kernel", "weight_cov", "samples"], SETTINGS)
    one_size = grid["samples"].nunique() == 1
    best = (
        grid.nsmallest(1, "work")
        if one_size
        else min(curves(grid), key=lambda c: c.work("rmse")).rows
    )
    ours = load_grid(job, f"{model}_estimate", ["target_cov"]).sort_values(
        "target_cov", ascending=False
    )
    ours["per_cent"] = 100 * ours["target_cov"]
    for rows, style, tags in (
        (best, method_style("mlsis") | {"label": "MLSIS, best setting"}, "$N$ = {samples:,}"),
        (ours, method_style("estimate") | {"label": "estimate (ours)"}, "target {per_cent:g}%"),
    ):
        bars = {"x_range": interval(rows, "rmse"), "y_range": interval(rows, "cost")}
        plot_with_bars(axes, rows["rmse"], rows["cost"], **bars, **style)
        # The looser targets cost much the same, so their tags would collide.
        tagged = rows.iloc[[0, -1]].drop_duplicates() if rows is ours else rows
        for row in tagged.to_dict("records"):
            place = {"xytext": (3, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(tags.format(**row), (row["rmse_upper"], row["cost"]), size=7, **place)
    setting = best.iloc[0]
    chosen = f"{KERNELS[setting['kernel']]}, δ = {setting['weight_cov']:g}"
    axes.set(xscale="log", yscale="log", title=f"{title} (MLSIS: {chosen})")
    axes.set_xlim(right=2.5 * axes.get_xlim()[1])  # room for the tags
    both = join_compared(job, [best, ours])
    drawn.append(both.reindex(columns=COLUMNS))
finish_cost_panels(panels)
legend_above(figure)
save_figure(job, figure, drawn)
