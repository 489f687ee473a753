"""Article III, Figures 3, 5, 7, 8 and 9: cost against error of the EnKF and SIS."""

from rare_events.plotting.colours import target_colour, target_line
from rare_events.plotting.errors import (
    BOOTSTRAP_NOTE,
    cost_against_error,
    finish_cost_panels,
    size_legend,
    size_markers,
)
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary

METHODS = {"vmfn": "EnKF with vMFNM", "gaussian": "EnKF with GM", "sis": "SIS with vMFNM"}
FRONT = {"color": "0.8", "linewidth": 3.5, "zorder": 1, "label": "best of SIS"}
TRIMMING = "As in the article, estimates above the 99th percentile are left out of the RMSE."
SHORT_BARS = "Many are smaller than their marker; long ones are cut."

job = Job.from_snakemake(snakemake)
data = load_summary(job, *job.inputs["summaries"])
family = data["family"] if "family" in data else data["variant"]
data["method"] = family.fillna("sis").map(METHODS)
methods = [method for method in METHODS.values() if method in set(data["method"])]

sis = data[data["method"] == METHODS["sis"]].sort_values("cost")
front = sis[sis["trimmed_rmse"] == sis["trimmed_rmse"].cummin()]

markers = size_markers(data)
figure, panels = new_figure(1, len(methods), height=4.0, sharex=True, sharey=True)
for axes, method in zip(panels, methods, strict=True):
    axes.set_title(method)
    axes.plot(front["trimmed_rmse"], front["cost"], **FRONT)
    for target, curve in data[data["method"] == method].groupby("weight_cov"):
        look = {"color": target_colour(target)} | target_line(target)
        cost_against_error(axes, curve, rf"$\delta={target:g}$", "trimmed_rmse", markers, **look)
# One wild estimate can stretch an interval a hundredfold, so the points set the range.
axes.set_xlim(data["trimmed_rmse"].min() / 1.5, data["trimmed_rmse"].max() * 1.7)
finish_cost_panels(panels, "relative RMSE, trimmed", "cost in solves (evaluations of $G$)")
legend_above(figure, more=size_legend(markers, "J"))
save_figure(job, figure, data, note=f"{TRIMMING}\n{BOOTSTRAP_NOTE} {SHORT_BARS}")
