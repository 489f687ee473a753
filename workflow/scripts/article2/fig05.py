"""Convergence of the failure probability of the ODE."""

import pandas as pd

from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import series
from rare_events.studies.job import Job
from replication.drawing.convergence import PROBABILITY_ERROR, plot_schemes

SCHEMES = {"euler": ("explicit Euler", 1), "crank_nicolson": ("Crank–Nicolson", 2)}

job = Job.from_snakemake(snakemake)
data = pd.DataFrame(job.samples("mesh_convergence")).query("case in @SCHEMES")
figure, (left, middle, right) = new_figure(1, 3, height=2.5)
for index, (case, (label, _)) in enumerate(SCHEMES.items()):
    rows = data[data["case"] == case]
    left.loglog(rows["h"], rows["probability"], label=label, **series(index))
true_value = job.samples("article2_numbers")["crank_nicolson_by_quadrature"][0]
left.plot(1, true_value, "x", color=series(1)["color"], label="by quadrature")
left.axhline(data["exact_probability"].iloc[0], color="black", linewidth=0.8, label="$P_f$")
plot_schemes(middle, data, "distance", SCHEMES)
plot_schemes(right, data, "error", SCHEMES)
left.set(ylabel="$P_{f,h}$", ylim=(1e-10, 1e-1))
middle.set_ylabel(r"$|u^{\mathrm{MLFP}} - u_h^{\mathrm{MLFP}}|$")
right.set_ylabel(PROBABILITY_ERROR)
for axes in figure.axes:
    axes.set_xlabel("step size $h$")
legend_above(figure)
save_figure(
    job, figure, data[["case", "h", "probability", "exact_probability", "distance", "error"]]
)
