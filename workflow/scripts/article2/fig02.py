"""C₂,₂/C_FE against the mesh size."""

import numpy as np

from rare_events import bounds
from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import MARKERS
from rare_events.studies.job import Job
from replication.drawing.convergence import MESH_SIZE

BETA = 4

h = np.geomspace(1e-4, 1, 201)
figure, panels = new_figure(1, 2, sharey=True)
curves = []
for axes, order in zip(panels, (1, 2), strict=True):
    for index, c_fe in enumerate((0.1, 1, 10)):
        ratio = bounds.c22(BETA, 1, c_fe, h=h, order=order) / c_fe
        exists = np.isfinite(ratio)
        curves.append(
            {"order": order, "c_fe": c_fe, "h": h[exists], "c22_over_c_fe": ratio[exists]}
        )
        label = rf"$C_{{\mathrm{{FE}}}} = {c_fe}$"
        look = {"color": shades(3)[index], "marker": MARKERS[index], "markevery": (8 * index, 25)}
        axes.loglog(h, ratio, label=label, **look)
    axes.axhline(bounds.c21(BETA), color="black", ls=":", lw=0.8, label=r"limit as $h \to 0$")
    axes.set(xlabel=MESH_SIZE, title=f"$s = {order}$", ylim=(2, 1e5))
panels[0].set_ylabel(r"$C_{2,2}\,/\,C_{\mathrm{FE}}$")
legend_above(figure)
save_figure(Job.from_snakemake(snakemake), figure, curves)
