"""Not in Article I: the mean of multilevel subset simulation, with and without burn-in."""

from rare_events.plotting.colours import method_style
from rare_events.plotting.errors import interval, plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from replication.analysis.selection import join_compared, load_grid, require, require_studies
from replication.drawing.panels import side_by_side, size_axis

STUDIES = {
    "diffusion_mlsus": "multilevel_subset_simulation",
    "diffusion_mlsus_burn_in": "multilevel_subset_simulation_burn_in",
}
TITLES = {True: "level-dependent dimension", False: "fixed dimension"}
SETTINGS = ["level_dependent_dimension", "samples"]

job = Job.from_snakemake(snakemake)
require_studies(job, **dict.fromkeys(STUDIES, "multilevel_subset_simulation"))
burnt = load_grid(job, "diffusion_mlsus_burn_in", SETTINGS)
require(job, burnt["burn_in"].min() > 0, "a positive burn_in in diffusion_mlsus_burn_in")
p0 = burnt.loc[0, "conditional_probability"]
plain = load_grid(job, "diffusion_mlsus", SETTINGS, burn_in=0, conditional_probability=p0)
data = join_compared(job, [plain, burnt]).sort_values("samples", kind="stable")
titles = {key: TITLES[key] for key in TITLES if key in set(data["level_dependent_dimension"])}
for column in ("mean", "mean_lower", "mean_upper"):
    data[column] /= data["reference"]

figure, (panels,) = new_figure(1, len(titles), sharey=True, squeeze=False)
for axes, (varies, title) in zip(panels, titles.items(), strict=True):
    for index, (study, method) in enumerate(STUDIES.items()):
        rows = data[(data["study"] == study) & (data["level_dependent_dimension"] == varies)]
        sizes, bars = side_by_side(rows["samples"], index, 2), interval(rows, "mean")
        plot_with_bars(axes, sizes, rows["mean"], y_range=bars, **method_style(method))
    axes.axhline(1, color="black", linewidth=0.8, zorder=1)
    size_axis(axes, data["samples"])
    axes.set(title=title, xlabel="samples $N$")
panels[0].set(ylabel="mean estimate / our reference", ylim=(0, None))
legend_above(figure)
columns = ["burn_in", "level_dependent_dimension", "samples", "runs"]
save_figure(job, figure, data[[*columns, "mean", "mean_lower", "mean_upper", "cost"]])
