"""Article I, Figure 2: the two factors of the von Mises–Fisher–Nakagami density."""

import numpy as np

from rare_events.densities.vmfn import VonMisesFisherNakagami
from rare_events.plotting.figure import new_figure, save_figure
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
density = VonMisesFisherNakagami(direction=[0.6, 0.75], concentration=11, shape=12, spread=8)
radii, angles = np.linspace(0.01, 5, 500), np.linspace(-np.pi, np.pi, 500)
circle = np.column_stack([np.cos(angles), np.sin(angles)])
data = {
    "radius": radii,
    "nakagami": np.exp(density.radius_log_pdf(radii)),
    "angle": angles,
    "von_mises_fisher": np.exp(density.direction_log_pdf(circle)),
}

figure, (left, right) = new_figure(1, 2)
left.plot(radii, data["nakagami"])
left.set(xlabel="radius $r$", ylabel="density", title=r"Nakagami, $s=12$, $\gamma=8$")
ring = right.scatter(*circle.T, c=data["von_mises_fisher"], s=30, linewidths=0)
right.annotate("", 0.93 * density.direction, (0, 0), arrowprops={"arrowstyle": "->"})
right.text(*(0.5 * density.direction + [0.06, -0.1]), r"$\nu$")
right.set(xlabel="$a_1$", ylabel="$a_2$", aspect="equal", title=r"von Mises–Fisher, $\kappa=11$")
figure.colorbar(ring, label="density")
save_figure(job, figure, data)
