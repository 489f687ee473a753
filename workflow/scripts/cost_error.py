"""Cost against error for any studies of one problem, such as a user's own beside the published.

A study is drawn over its `samples` at its best choice of the other settings, or at every choice
if it is the user's own.
"""

from itertools import cycle

import numpy as np
import pandas as pd

from rare_events.plotting.colours import DASHED, METHODS, SOLID
from rare_events.plotting.errors import (
    BOOTSTRAP_NOTE,
    finish_cost_panels,
    interval,
    plot_with_bars,
)
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import MARKERS
from rare_events.studies.job import Job
from rare_events.studies.notation import describe
from rare_events.studies.summary import load_summary


def curves(summary: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """The rows of each choice of settings, with its name. Without `samples`, all are one curve."""
    settings = summary.loc[:, :"variant"].drop(columns="study")
    varying = [key for key in settings if settings[key].nunique(dropna=False) > 1]
    if "samples" not in varying or varying == ["samples"]:
        return [("", summary.sort_values("cost"))]
    varying.remove("samples")
    return [
        (describe(rows[varying].iloc[0].dropna().to_dict()), rows.sort_values("samples"))
        for _, rows in summary.groupby(varying, sort=False, dropna=False)
    ]


job = Job.from_snakemake(snakemake)
error = job.settings.get("error", "rmse")
figure, axes = new_figure(width=5.6, height=4.2)
axes.set(xscale="log", yscale="log")
drawn, markers, colours = [], cycle(MARKERS), set()
for study, (estimator, own) in job.settings["estimators"].items():
    choices = curves(load_summary(job, study))
    if not own:
        choices = [min(choices, key=lambda c: np.log(c[1][error] ** 2 * c[1]["cost"]).mean())]
    method = METHODS.get(estimator.removesuffix("_both_fits"))
    for setting, rows in choices:
        colour = method.colour if method else "black"
        name = study if own or not method else f"{method.label} ({study})"
        plot_with_bars(
            axes,
            rows[error],
            rows["cost"],
            x_range=interval(rows, error),
            y_range=interval(rows, "cost"),
            label=": ".join(filter(None, [name, setting])).replace("$", r"\$").lstrip("_"),
            color=colour,
            marker=next(markers),
            **(DASHED if colour in colours else SOLID),
        )
        colours.add(colour)
        drawn.append(rows)
trimmed = "trimmed " * (error != "rmse")
finish_cost_panels([axes], f"{trimmed}relative RMSE", "cost in solves (of the finest level)")
legend_above(figure, columns=2)
save_figure(job, figure, pd.concat(drawn), BOOTSTRAP_NOTE)
