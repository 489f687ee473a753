"""One row for each model and mesh: how far our G lies from that of scikit-fem."""

import numpy as np

from rare_events.studies.job import Job
from replication.analysis.solvers.differences import differences_by_mesh
from replication.analysis.solvers.scikit_fem import paired_models

job = Job.from_command_line()
rows = [
    {"model": name} | row._asdict()
    for name, pair in paired_models().items()
    for row in differences_by_mesh(
        pair, job.settings["samples"], np.random.default_rng(job.seed(model=name))
    )
]
job.save_samples(**{column: [row[column] for row in rows] for column in rows[0]})
