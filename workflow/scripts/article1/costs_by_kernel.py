"""Article I, Figures 5 and 9: cost against error of SIS and MLSIS, for each kernel."""

from rare_events.plotting.comparison import cost_grid
from rare_events.plotting.errors import BOOTSTRAP_NOTE, KERNELS
from rare_events.plotting.figure import save_figure
from rare_events.studies.comparison import SINGLE_LEVEL, load_methods
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
data = load_methods(job).query("seed_fraction == 0.1")

# One row for each kind of MLSIS, each beside SIS.
kinds = [kind for kind in data["levels"].unique() if kind != SINGLE_LEVEL] or [SINGLE_LEVEL]
grid = [
    [
        (
            f"{KERNELS[kernel]}, {kind.removeprefix('multilevel, ')}",
            rows[rows["levels"].isin([SINGLE_LEVEL, kind])],
        )
        for kernel, rows in data.groupby("kernel")
    ]
    for kind in kinds
]
save_figure(job, cost_grid(grid, height=1.1 + 2.4 * len(grid)), data, BOOTSTRAP_NOTE)
