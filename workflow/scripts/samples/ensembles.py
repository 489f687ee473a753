"""Final ensembles in the plane, shape (methods, targets, J, 2): the EnKF for each α, then SIS."""

import numpy as np

from rare_events import sis
from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events.estimators.enkf import evolve
from rare_events.models import _analytic
from rare_events.studies.job import Job
from replication.analysis.ensembles import save_ensembles
from replication.runs.study import as_list

job = Job.from_command_line()
PLANE = ("convex", "parabolic", "series_system")
if job.settings["model"] not in PLANE or not isinstance(job.settings["samples"], int):
    raise ValueError(f"{job.name} needs one number of samples, and one of the models {PLANE}.")
problem, size = getattr(_analytic, job.settings["model"])(), job.settings["samples"]
targets = as_list(job.settings["weight_cov"])


def enkf_ensemble(target: float, alpha: float | None) -> np.ndarray:
    run = Run("enkf", problem, job.seed(target=target, alpha=alpha), MAX_EVALUATIONS, False)
    return evolve(run, size, target, localization=alpha)


def sis_ensemble(target: float) -> np.ndarray:
    mixture = {"kernel": "vmfn", "components": job.settings["components"]}
    return sis(
        problem,
        samples=size,
        weight_cov=target,
        **mixture,
        check=False,
        seed=job.seed(target=target),
    ).samples


ensembles = {
    f"EnKF, α = {alpha}" if alpha else "EnKF": [enkf_ensemble(target, alpha) for target in targets]
    for alpha in as_list(job.settings.get("localization"))
}
if "components" in job.settings:
    ensembles["SIS"] = [sis_ensemble(target) for target in targets]
save_ensembles(job, problem, ensembles, targets)
