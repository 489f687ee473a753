"""A noise-free ensemble against Theorems 4.4 and 4.7 of Article III."""

from rare_events.plotting.colours import METHODS
from rare_events.plotting.figure import legend_above, new_figure, save_figure
from rare_events.plotting.style import GREY
from rare_events.studies.job import Job

ENSEMBLE = {"color": METHODS["enkf"].colour, "linewidth": 2.5}
THEORY = {"color": "black", "linestyle": "--", "linewidth": 0.9}
LIMIT = "Theorem 4.4 (left, middle) and 4.7 (right)"

job = Job.from_snakemake(snakemake)
samples = job.samples("mean_field")
far, near = samples["offsets"]
safe, mixed = (
    {
        "b": b,
        "time": samples[f"{name}_times"][1:],
        "mean": samples[f"{name}_means"][1:, 0],
        "variance_1": samples[f"{name}_variances"][1:, 0],
        "variance_2": samples[f"{name}_variances"][1:, 1],
    }
    for name, b in (("safe", far), ("mixed", near))
)
safe["theory_mean"], safe["theory_variance"] = samples["safe_theory"][:, 1:]
mixed["theory_mean"] = samples["mixed_limit"].repeat(len(mixed["time"]))

figure, (left, middle, right) = new_figure(1, 3)
left.semilogx("time", "mean", data=safe, label="ensemble, $u_1$", **ENSEMBLE)
left.semilogx("time", "theory_mean", data=safe, label=LIMIT, **THEORY)
left.set(title=f"No failed particle, $b={far:g}$", ylabel="mean of $u_1$")
middle.loglog("time", "variance_1", data=safe, label="ensemble, $u_1$", **ENSEMBLE)
middle.loglog("time", "variance_2", data=safe, label="ensemble, $u_2$", alpha=0.35, **ENSEMBLE)
middle.loglog("time", "theory_variance", data=safe, label=LIMIT, **THEORY)
middle.axhline(1, **THEORY)
middle.set(title=left.get_title(), ylabel="variance")
right.semilogx("time", "mean", data=mixed, label="ensemble, $u_1$", **ENSEMBLE)
right.semilogx("time", "theory_mean", data=mixed, label=LIMIT, **THEORY)
right.axhline(near, color=GREY, linestyle=":", label="design point")
right.set(title=f"With failed particles, $b={near:g}$", ylabel="mean of $u_1$")
for axes in figure.axes:
    axes.set_xlabel("time $t$")
legend_above(figure)
save_figure(job, figure, [safe, mixed])
