"""Article III, Figure 1: how the EnKF and SIS approximate the indicator of failure."""

import numpy as np

from rare_events._steps.sampling.targets import smooth_log_indicator
from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
g = np.linspace(-3, 3, 601)
data = {"g": g, "indicator": (g <= 0).astype(float)}

figure, (left, right) = new_figure(1, 2, sharey=True)
for sigma, dashes, colour in zip((1, 0.3, 0.05), (":", "-.", "--"), shades(3), strict=True):
    data[f"enkf_{sigma}"] = np.exp(-(np.maximum(g, 0) ** 2) / (2 * sigma))
    data[f"sis_{sigma}"] = np.exp(smooth_log_indicator(g, sigma))
    left.plot(g, data[f"enkf_{sigma}"], dashes, color=colour, label=rf"$\sigma={sigma}$")
    right.plot(g, data[f"sis_{sigma}"], dashes, color=colour)
for axes in (left, right):
    axes.step(g, data["indicator"], color="black", where="post", zorder=1, label=r"$I(G\leq 0)$")
    axes.set_xlabel("$G(u)$")
left.set(title=r"EnKF: $\exp(-\max(0,G)^2/2\sigma)$", ylabel="approximate indicator")
right.set(title=r"SIS: $\Phi(-G/\sigma)$")
legend_above(figure)
save_figure(job, figure, data)
