"""Article I, Figures 5 and 9: cost against error of SIS and MLSIS, for each kernel."""

from rare_events.plotting.figure import save_figure
from rare_events.studies.job import Job
from replication.analysis.comparison import SINGLE_LEVEL, _at_one_seed_fraction, load_methods
from replication.drawing.comparison import cost_grid
from replication.drawing.panels import KERNELS

job = Job.from_snakemake(snakemake)
data, c = _at_one_seed_fraction(job, load_methods(job, subsets=False))

# One row for each kind of MLSIS, each beside SIS.
kinds = [kind for kind in data["levels"].unique() if kind != SINGLE_LEVEL] or [SINGLE_LEVEL]
grid = [
    [
        (
            f"{KERNELS[kernel]}, $c={c:g}$, {kind.removeprefix('multilevel, ')}",
            rows[rows["levels"].isin([SINGLE_LEVEL, kind])],
        )
        for kernel, rows in data.groupby("kernel")
    ]
    for kind in kinds
]
save_figure(job, cost_grid(grid, height=1.1 + 2.4 * len(grid)), data)
