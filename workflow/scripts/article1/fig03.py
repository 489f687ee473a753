"""Article I, Figure 3: the diffusion problem's solutions and the distribution of G."""

import numpy as np
from scipy.special import betaincinv

from rare_events.plotting.figure import new_figure, save_figure
from rare_events.plotting.style import BLUE, RED, SKY
from rare_events.studies.job import Job

BIN_WIDTH = 0.002

job = Job.from_snakemake(snakemake)
samples = job.samples("diffusion_solutions")
mean, sd, g = samples["mean"], samples["sd"], samples["g"]
x = np.linspace(0, 1, len(mean))
bins, counts = np.unique(np.ceil(g / BIN_WIDTH), return_counts=True)
centres, shares = (bins - 0.5) * BIN_WIDTH, counts / len(g)
# Clopper and Pearson's 95% interval.
lower = betaincinv(counts, len(g) - counts + 1, 0.025)
upper = betaincinv(counts + 1, len(g) - counts, 0.975)

figure, (left, right) = new_figure(1, 2)
left.fill_between(x, mean - sd, mean + sd, alpha=0.3, linewidth=0, label="± 1 standard deviation")
left.plot(x, mean, color=BLUE, linewidth=0.8, label=f"mean of {len(g):,} solutions")
left.set(xlabel="$x$", ylabel="solution $v_h(x)$")
left.legend(loc="lower right")
right.bar(centres, shares, 0.9 * BIN_WIDTH, color=np.where(centres < 0, RED, SKY), log=True)
right.vlines(centres, lower, upper, color="black", linewidth=0.6)
right.set_ylim(bottom=0.3 / len(g))
right.axvline(0, color="black", linewidth=0.8, linestyle=":")
right.set(xlabel=r"$G_h$ (failure at $G_h\leq 0$)", ylabel="probability of each bin")
solution = {"panel": "solution", "x": x, "mean": mean, "sd": sd}
histogram = {"panel": "histogram", "g": centres, "probability": shares}
save_figure(job, figure, [solution, histogram | {"lower": lower, "upper": upper}])
