"""A random sample of the flow cell and a failed one that MLSIS finds, solved by scikit-fem."""

from dataclasses import asdict

import numpy as np

from rare_events import mlsis, models
from rare_events.studies.job import Job
from replication.analysis.solvers.flow_cell import solve

job = Job.from_command_line()
levels, rng = models.flow_cell(job.settings["levels"]), np.random.default_rng(job.seed())
points = {
    "safe": rng.standard_normal(levels.dimension),
    "failed": mlsis(levels, samples=250, check=False, seed=rng).failure_samples[0],
}
solutions = [asdict(solve(u, round(1 / levels.mesh_sizes[-1]))) for u in points.values()]
job.save_samples(
    threshold=levels[-1].limit_state.threshold,
    **{
        f"{name}_{key}": value
        for name, solution in zip(points, solutions, strict=True)
        for key, value in solution.items()
    },
)
