"""C₂,₁ and its sharper form against the failure probability."""

import numpy as np
from scipy.special import ndtri

from rare_events import bounds
from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import MARKERS
from rare_events.studies.job import Job

# C₂,₁ has a pole at P_f = 1/2, so the grid stops short of it.
probability = np.concatenate([np.geomspace(1e-10, 0.1, 91), np.linspace(0.11, 0.49, 39)])
figure, (left, right) = new_figure(1, 2, sharey=True)
curves = []
for index, variance in enumerate((0.1, 1, 10)):
    sigma = np.sqrt(variance)
    beta = -sigma * ndtri(probability)
    constants = {"c21": bounds.c21(beta, sigma), "c21_sharp": bounds.c21_sharp(beta, sigma)}
    for axes, values in zip((left, right), constants.values(), strict=True):
        label = rf"$\sigma^2 = {variance}$"
        look = {"color": shades(3)[index], "marker": MARKERS[index], "markevery": slice(0, 91, 10)}
        axes.loglog(probability, values, label=label, **look)
    curves.append({"variance": variance, "probability": probability} | constants)
left.set(xlabel="failure probability $P_f$", ylabel="$C_{2,1}$", ylim=(0.2, 1e3))
right.set(xlabel=left.get_xlabel(), ylabel=r"$\widehat{C}_{2,1}$")
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure, curves)
