"""Riedl's report, Figures 3.1 and 3.2: the errors that (3.10) and (3.15) admit."""

import numpy as np

from rare_events.plotting.figure import new_figure, save_figure
from rare_events.plotting.style import BLUE, GREY, LIGHT_GREY
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
selective = job.settings.get("selective", False)
distance = np.linspace(-3, 3, 7)  # from the threshold, in units of γ^ℓ
largest_error = np.maximum(1, selective * np.abs(distance))
# This font's prime is raised already; as a superscript it would float away.
value = r"X\prime\!_\ell" if selective else r"X_\ell"

figure, axes = new_figure(width=4.2, height=2.3)
axes.fill_between(distance, largest_error, color=LIGHT_GREY)
axes.plot(distance, largest_error, color=BLUE)
if selective:
    axes.plot(distance, np.abs(distance), "--", color=GREY)
    axes.text(1.9, 2.2, rf"$|{value}-\xi|$", ha="right")
axes.text(-2, 0.45, "admissible", ha="center")
axes.set(xlim=(-3, 3), ylim=(0, 3), xlabel=f"approximation ${value}$")
axes.set_ylabel(f"error $|X-{value}|$")
axes.set_xticks([-1, 0, 1], [r"$\xi-\gamma^\ell$", r"$\xi$", r"$\xi+\gamma^\ell$"])
axes.set_yticks([0, 1], ["0", r"$\gamma^\ell$"])
save_figure(job, figure)
