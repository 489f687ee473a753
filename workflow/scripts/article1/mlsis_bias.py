"""Not in Article I: the mean of MLSIS on the diffusion problem, with one change at a time."""

import pandas as pd

from rare_events.plotting.colours import DASHED, SOLID, method_style
from rare_events.plotting.errors import BOOTSTRAP_NOTE, KERNELS, interval, plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary

LABELS = {
    "published": "as published",
    "tempering_alone": "tempering alone (exact bridging ratios)",
    "bridging_alone": "bridging alone (exact tempering ratios)",
    "fixed_dimension": "fixed dimension",
    "burn_in": "burn-in of 10 steps",
    "short_bridges": "bridging steps with δ = 0.1",
    "borrowed_steps": "σ and β from an independent run",
    "borrowed_proposals": "σ, β and proposals from an independent run",
    "early_bridges": "all bridging as soon as σ < 0.003",
}
OFF_SCALE = 2  # a larger mean is written out, or it would squeeze all others into one point

job = Job.from_snakemake(snakemake)
experiments = load_summary(job, "diffusion_mlsis_bias")
grid = load_summary(job, "diffusion_mlsis").query(
    "not level_dependent_dimension and weight_cov == 0.5 and seed_fraction == 0.1"
)
# Reduced scales lack the experiments' N, so take the nearest.
distance = (grid["samples"] - experiments.loc[0, "samples"]).abs()
data = pd.concat([experiments, grid[distance == distance.min()].assign(variant="fixed_dimension")])
for column in ("mean", "mean_lower", "mean_upper"):
    data[column] /= data["reference"]

figure, axes = new_figure(height=3.2)
for (kernel, rows), shift, look in zip(
    data.groupby("kernel"), (-0.14, 0.14), (SOLID, DASHED), strict=True
):
    rows = rows.assign(place=rows["variant"].map(list(LABELS).index) + shift)
    shown = rows[rows["mean"] <= OFF_SCALE]
    style = method_style("mlsis") | look | {"label": KERNELS[kernel], "linestyle": "none"}
    plot_with_bars(axes, shown["mean"], shown["place"], x_range=interval(shown, "mean"), **style)
    for row in rows[rows["mean"] > OFF_SCALE].itertuples():
        text = f"{KERNELS[kernel]}: {row.mean:.3g} →"
        axes.text(1, row.place, text, ha="right", va="center", transform=axes.get_yaxis_transform())
axes.axvline(1, color="black", linewidth=0.8, zorder=1)
axes.set_yticks(range(len(LABELS)), LABELS.values())
axes.set(xlabel="mean estimate / our reference", ylim=(len(LABELS) - 0.5, -0.5))
axes.grid(axis="x", alpha=0.25, linewidth=0.5)
legend_above(figure)
columns = ["variant", "kernel", "samples", "runs", "mean", "mean_lower", "mean_upper", "cost"]
save_figure(job, figure, data[columns], note=BOOTSTRAP_NOTE)
