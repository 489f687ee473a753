"""Cost against error for up to eight studies of one problem, such as a user's own and the papers'.

Each study has its colour and marker. It is drawn at its best choice of the settings that do not
run along a curve. A user's own study with up to four such choices has a line for each.
"""

from matplotlib.lines import Line2D

from rare_events.plotting.colours import METHODS
from rare_events.plotting.errors import interval, plot_with_bars
from rare_events.plotting.figure import new_figure, save_figure
from rare_events.plotting.style import GREY
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary
from replication.analysis.curves import Curve, curves
from replication.analysis.selection import estimator_of, is_own, join_compared, require
from replication.drawing.legend import legend_of_names
from replication.drawing.looks import LINES, STUDIES
from replication.drawing.panels import finish_cost_panels

job = Job.from_snakemake(snakemake)
error, studies = job.settings.get("error", "rmse"), list(job.inputs.get("summaries", {}))
need = f"1 to {len(STUDIES)} studies to tell them apart, not {len(studies)}"
require(job, 0 < len(studies) <= len(STUDIES), f"{need}. Spread them over several outputs")
require(job, error in ("rmse", "trimmed_rmse"), f"the error rmse or trimmed_rmse, not {error!r}")
summaries = {study: load_summary(job, study) for study in studies}
join_compared(job, list(summaries.values()))


def labelled_curves(study: str) -> list[tuple[str, Curve]]:
    own, choices = is_own(job, study), curves(summaries[study])
    method = METHODS.get(estimator_of(job, study).removesuffix("_both_fits"))
    name, remark = study if own or not method else f"{method.label} ({study})", ""
    if len(choices) > (len(LINES) if own else 1):
        remark = f" (best of {len(choices)})"
        choices = [min(choices, key=lambda curve: curve.work(error))]
    return [(": ".join(filter(None, [name, c.name(as_typed=own)])) + remark, c) for c in choices]


figure, axes = new_figure(height=3.8)
axes.set(xscale="log", yscale="log")
drawn = []
for study, look in zip(studies, STUDIES, strict=False):
    for (label, (_, rows)), line in zip(labelled_curves(study), LINES, strict=False):
        need = f"a positive {error} and cost for its logarithmic axes, which {study} lacks"
        require(job, (rows[[error, "cost"]] > 0).all(axis=None), need)
        bars = {"x_range": interval(rows, error), "y_range": interval(rows, "cost")}
        plot_with_bars(axes, rows[error], rows["cost"], label=label, ms=4.5, **bars, **look, **line)
        drawn.append(rows)
measure = "relative RMSE" if error == "rmse" else "trimmed relative RMSE"
finish_cost_panels([axes], measure, "cost in solves (of the finest level)")
bar = {"color": GREY, "linestyle": "none", "marker": "+", "markersize": 9, "markeredgewidth": 0.7}
legend_of_names(figure, [*axes.lines, Line2D([], [], label="95% bootstrap intervals", **bar)])
save_figure(job, figure, drawn)
