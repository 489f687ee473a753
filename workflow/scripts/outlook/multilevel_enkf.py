"""Beyond the thesis: cost against error of a multilevel EnKF, the EnKF and MLSIS."""

import pandas as pd

from rare_events.plotting.colours import method_style
from rare_events.plotting.errors import interval, plot_with_bars
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary
from replication.analysis.outlook.equal_error import MODELS, by_method
from replication.drawing.panels import finish_cost_panels

LARGEST_ERROR = 3  # a few wild runs would otherwise squeeze all that is of use into a corner

job = Job.from_snakemake(snakemake)
figure, panels = new_figure(1, len(MODELS), height=3.2, sharey=True)
data = []
for axes, model in zip(panels, MODELS, strict=True):
    for method, rows in by_method(model, lambda study: load_summary(job, study)).items():
        rows, style = rows.sort_values("cost"), method_style(method)
        best = rows[rows["rmse"] == rows["rmse"].cummin()]
        faint = {"label": None, "linestyle": "none", "alpha": 0.3, "markeredgewidth": 0}
        axes.loglog(rows["rmse"], rows["cost"], **style | faint)
        beyond = rows.loc[rows["rmse"] > LARGEST_ERROR, "cost"]
        at_edge = {"transform": axes.get_yaxis_transform(), "clip_on": False, "in_layout": False}
        axes.plot([1] * len(beyond), beyond, ">", color=style["color"], **at_edge)
        plot_with_bars(axes, best["rmse"], best["cost"], x_range=interval(best, "rmse"), **style)
        data.append(rows.assign(model=model, method=method))
    errors = pd.concat(data).query("model == @model")["rmse"]
    axes.set_xlim(min(errors.min(), 1) / 1.3, LARGEST_ERROR)
    axes.set_title(model.replace("_", " "))
finish_cost_panels(panels)
legend_above(figure)
save_figure(job, figure, pd.concat(data))
