"""Article I, Figure 1: the indicator of failure and its smooth approximations."""

import numpy as np

from rare_events._steps.sampling.targets import smooth_log_indicator
from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
g = np.linspace(-3, 3, 601)
data = {"g": g, "indicator": (g <= 0).astype(float)}

figure, axes = new_figure(width=4.8)
for sigma, dashes, colour in zip((1, 0.5, 0.1), (":", "-.", "--"), shades(3), strict=True):
    data[f"sigma_{sigma}"] = smooth = np.exp(smooth_log_indicator(g, sigma))
    axes.plot(g, smooth, dashes, color=colour, label=rf"$\sigma={sigma}$")
axes.step(g, data["indicator"], color="black", where="post", label=r"$I(G\leq 0)$")
axes.set(xlabel="$G(u)$", ylabel=r"$\Phi(-G(u)/\sigma)$")
legend_above(figure)
save_figure(job, figure, data)
