"""Riedl's report, Figures 2.1 and 2.2: the normal tail and its importance densities."""

from statistics import NormalDist

from rare_events.plotting.colours import shades
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.studies.job import Job
from replication.drawing.normal_tail import draw_tail, normal_pdf

PROBABILITY = 1e-2

job = Job.from_snakemake(snakemake)
threshold = NormalDist().inv_cdf(PROBABILITY)
figure, axes = new_figure()
z = draw_tail(axes, threshold)
data = {"z": z, "nominal": normal_pdf(z)}
if "mean" in job.settings:
    data["optimal"] = (z <= threshold) * normal_pdf(z) / PROBABILITY
    data["gaussian"] = normal_pdf(z, job.settings["mean"], job.settings.get("variance", 1))
    light, _, dark, _ = shades(4)
    axes.plot(z, data["optimal"], "--", color=dark, label="optimal density $q_*$")
    axes.plot(z, data["gaussian"], color=light, label="Gaussian density $q$")
axes.set_ylim(bottom=0)
legend_above(figure, columnspacing=1.2)
save_figure(job, figure, data)
