"""Noise-free ensembles on G = u₁ − b, without and with failed particles at the start."""

import numpy as np

from rare_events.studies.job import Job
from replication.analysis.mean_field import limit_mean, noise_free_ensemble, theorem_4_4

FAR, NEAR = -6.0, -1.0

job = Job.from_command_line()
rng, size = np.random.default_rng(job.seed()), job.settings["samples"]
safe = noise_free_ensemble(FAR, size, end=100, steps=1000, rng=rng)
mixed = noise_free_ensemble(NEAR, size, end=1e4, steps=400, rng=rng)
mean, variance = theorem_4_4(FAR, safe.times)
expected_variances = np.column_stack([variance, np.ones_like(variance)])
job.save_samples(
    **{f"safe_{key}": value for key, value in safe._asdict().items()},
    **{f"mixed_{key}": value for key, value in mixed._asdict().items()},
    offsets=[FAR, NEAR],
    safe_theory=[mean, variance],
    mixed_limit=limit_mean(NEAR),
    mean_deviation=np.abs((safe.means[:, 0] - mean) / FAR).max(),
    variance_deviation=np.abs(safe.variances / expected_variances - 1).max(),
    limit_deviation=abs(mixed.means[-1, 0] / limit_mean(NEAR) - 1),
)
