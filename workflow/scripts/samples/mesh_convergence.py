"""One row for each mesh of each example in Section 5 of Article II."""

import numpy as np

from rare_events.studies.job import Job
from replication.analysis.mesh_convergence import convergence_by_case

cases = [
    {"case": np.full(len(columns["h"]), case)} | columns
    for case, columns in convergence_by_case().items()
]
Job.from_command_line().save_samples(
    **{name: np.concatenate([case[name] for case in cases]) for name in cases[0]}
)
