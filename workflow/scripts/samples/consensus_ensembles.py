"""Final ensembles of the EnKF and CBREE on the convex problem."""

from rare_events import cbree, models
from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events.estimators.enkf import evolve
from rare_events.studies.job import Job
from replication.analysis.ensembles import save_ensembles

TARGETS = (1, 5)

job = Job.from_command_line()
problem, size = models.convex(), job.settings["samples"]
kalman, consensus = [], []
for target in TARGETS:
    seed = job.seed(target=target)
    kalman.append(evolve(Run("enkf", problem, seed, MAX_EVALUATIONS, False), size, target))
    # CBREE's ensemble is Gaussian, and its last samples are a fresh draw of it.
    consensus.append(
        cbree(problem, samples=size, weight_cov=target, check=False, seed=seed).samples
    )

save_ensembles(job, problem, {"EnKF": kalman, "CBREE": consensus}, TARGETS)
