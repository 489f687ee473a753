"""Not in Article II: its printed references beside the model with and without a wrong constant."""

import pandas as pd

from rare_events._results.run import Z_95
from rare_events.plotting.colours import DASHED, method_style
from rare_events.plotting.errors import plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary

job = Job.from_snakemake(snakemake)
lines = load_summary(job, "flow_rate_lines")
finest = lines[lines["variant"] == lines["variant"].max()]
wrong = load_summary(job, "flow_rate_misnormalised")
MODELS = {
    "model as the papers state it": [load_summary(job, "diffusion_reference"), finest],
    "with mis-normalised sine modes": [load_summary(job, "diffusion_misnormalised"), wrong],
}
# Both flow-rate studies list the correlation lengths in this order.
PROBLEMS = ["diffusion (Article III)", "flow rate, λ = 0.3", "flow rate, λ = 0.1"]
data = pd.concat(
    pd.concat(parts)[["mean", "standard_error"]].assign(
        model=model, problem=PROBLEMS, printed=job.settings["printed"]
    )
    for model, parts in MODELS.items()
)

figure, axes = new_figure(height=1.9)
for (model, rows), look in zip(data.groupby("model", sort=False), ({}, DASHED), strict=True):
    excess = 100 * (rows["mean"] / rows["printed"] - 1)
    margin = 100 * Z_95 * rows["standard_error"] / rows["printed"]
    style = method_style("line_sampling") | look | {"label": model, "linestyle": "none"}
    plot_with_bars(axes, excess, range(3), x_range=(excess - margin, excess + margin), **style)
axes.axvline(0, color="black", linewidth=0.8, zorder=1, label="printed reference")
axes.set_yticks(range(3), PROBLEMS)
axes.set(xlabel="our probability, in per cent above the printed one", ylim=(2.5, -0.5))
axes.grid(axis="x", alpha=0.25, linewidth=0.5)
legend_above(figure)
save_figure(job, figure, data, note="Bars are 95% intervals; most are smaller than their marker.")
