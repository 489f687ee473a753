"""C₄(n) against the dimension."""

import numpy as np

from rare_events import bounds
from rare_events.plotting.figure import new_figure, save_figure
from rare_events.studies.job import Job

n = np.unique(np.geomspace(1, 1e4, 81).round().astype(int))
data = {"dimension": n, "c4": bounds.c4(n), "asymptote": np.sqrt(np.pi * n / 2)}
figure, axes = new_figure(width=3.8)
axes.loglog(n, data["c4"], label="$C_4(n)$")
axes.loglog(n, data["asymptote"], "k--", linewidth=0.8, label=r"$\sqrt{\pi n / 2}$")
axes.set(xlabel="dimension $n$", ylabel="$C_4(n)$")
axes.legend()
save_figure(Job.from_snakemake(snakemake), figure, data)
