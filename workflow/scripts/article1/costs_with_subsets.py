"""Article I, Figures 6 and 10: cost against error of the tempering and the subset methods."""

from rare_events.plotting.comparison import cost_grid
from rare_events.plotting.errors import BOOTSTRAP_NOTE, KERNELS
from rare_events.plotting.figure import save_figure
from rare_events.studies.comparison import load_methods
from rare_events.studies.job import Job

job = Job.from_snakemake(snakemake)
data = load_methods(job).query("seed_fraction != 1")
families = {name: f"(ML)SIS, {label}" for name, label in KERNELS.items()}
data = data.assign(
    family=data["kernel"].map(families).fillna("(ML)SuS, aCS"),
    parameter=data["weight_cov"].fillna(data["conditional_probability"]),
)

# One row for each kernel of (ML)SIS. The subset methods have no such setting, and are in both.
grid = [
    [
        (
            f"{levels}\n{rows['estimator'].iloc[0]} with {label}",
            rows[rows["kernel"].fillna(kernel) == kernel],
        )
        for levels, rows in data.groupby("levels", sort=False)
    ]
    for kernel, label in KERNELS.items()
]
separate = job.settings.get("separate_scales", False)
figure = cost_grid(grid, height=6.4, share="col" if separate else True)
save_figure(job, figure, data, BOOTSTRAP_NOTE + separate * " Each column has its own scales.")
