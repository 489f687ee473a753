"""The paths of MLSIS and SIS through levels and temperatures."""

import pandas as pd

from rare_events.plotting.colours import method_style
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
data = pd.DataFrame(job.samples("mlsis_path"))
figure, axes = new_figure(width=4.8, height=3.2)
for method, steps in data.groupby("method", sort=False):
    label = f"{method}, cost {steps['cost'].iloc[-1]:,.0f}"
    axes.semilogy(steps["level"], steps["sigma"], **method_style(method.lower()) | {"label": label})
    start = steps["level"].iloc[0], steps["sigma"].iloc[0]
    axes.annotate("start", start, (0, 5), textcoords="offset points", ha="center")
axes.margins(y=0.1)
axes.set(
    xlabel=r"level $\ell$, raised by bridging",
    ylabel=r"temperature $\sigma$, lowered by tempering",
    xticks=range(1, data["level"].max() + 1),
    xlim=(0.6, data["level"].max() + 0.4),
)
legend_above(figure)
save_figure(job, figure, data)
