"""Article III, Figures 3, 5, 7, 8 and 9: cost against error of the EnKF and SIS."""

from rare_events.plotting.errors import cost_against_error, size_markers
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from replication.analysis.selection import join_compared, load_grid, require, studies_by_method
from replication.drawing.looks import target_looks
from replication.drawing.panels import finish_cost_panels, size_legend

METHODS = {"enkf": "EnKF", "enkf_both_fits": "EnKF", "sis": "SIS"}
DENSITIES = {"vmfn": "vMFNM", "gaussian": "GM", "acs": "aCS"}
# The settings that name a method's final fit or its kernel.
KINDS = {"EnKF": ["family", "variant"], "SIS": ["kernel"]}
FRONT = {"color": "0.8", "linewidth": 3.5, "zorder": 1, "label": "best of SIS"}

job = Job.from_snakemake(snakemake)


def load(method: str, study: str):
    rows = load_grid(job, study, ["weight_cov", "samples"], KINDS[method])
    kinds = [rows[key] for key in KINDS[method] if key in rows and rows[key].notna().all()]
    require(job, kinds, f"the setting {KINDS[method][0]} in {study}")
    return rows.assign(method=f"{method} with " + kinds[0].map(DENSITIES))


data = join_compared(job, [load(*each) for each in studies_by_method(job, METHODS).items()])
methods = [f"{method} with {density}" for method in KINDS for density in DENSITIES.values()]
methods = [method for method in methods if method in set(data["method"])]

sis = data[data["method"].str.startswith("SIS")].sort_values("cost")
front = sis[sis["trimmed_rmse"] == sis["trimmed_rmse"].cummin()]

markers, looks = size_markers(data), target_looks(data["weight_cov"])
grid = {"sharex": True, "sharey": True, "squeeze": False}
figure, (panels,) = new_figure(1, len(methods), height=4.0, **grid)
for axes, method in zip(panels, methods, strict=True):
    axes.set_title(method)
    if len(front):
        axes.plot(front["trimmed_rmse"], front["cost"], **FRONT)
    for target, curve in data[data["method"] == method].groupby("weight_cov"):
        label = rf"$\delta={target:g}$"
        cost_against_error(axes, curve, label, "trimmed_rmse", markers, **looks[target])
# One wild estimate can stretch an interval a hundredfold, so the points set the range.
axes.set_xlim(data["trimmed_rmse"].min() / 1.5, data["trimmed_rmse"].max() * 1.7)
finish_cost_panels(panels, "relative RMSE, trimmed", "cost in solves (evaluations of $G$)")
legend_above(figure, more=size_legend(markers, "J"))
save_figure(job, figure, data)
