"""How well the standard errors of the sensitivities describe their real errors.

Run: OPENBLAS_NUM_THREADS=1 python benchmarks/sensitivities.py
"""

import warnings
from functools import partial

import numpy as np
from scipy import stats
from scipy.special import ndtr

import rare_events

RUNS = 20
METHODS = {
    "estimate": rare_events.estimate,
    "estimate, budget 100": partial(rare_events.estimate, budget=100),
    "importance_sampling": rare_events.importance_sampling,
    "line_sampling": rare_events.line_sampling,
    "cross_entropy": rare_events.cross_entropy,
    "subset_simulation": rare_events.subset_simulation,
}
MOMENTS = np.array([(14.0, 1.5), (3, 1), (4, 0.8)])  # strength and two loads: mean, std


def inputs(moments):
    strength, wind, dead = moments
    spread, scale = np.sqrt(np.log1p((strength[1] / strength[0]) ** 2)), wind[1] * 6**0.5 / np.pi
    return [
        stats.lognorm(spread, scale=strength[0] * np.exp(-(spread**2) / 2)),
        stats.gumbel_r(wind[0] - np.euler_gamma * scale, scale),
        stats.norm(*dead),
    ]


def log_probability(moments):
    """By Gauss–Hermite quadrature over the strength and the normal load."""
    strength, wind, dead = inputs(moments)
    z, weights = np.polynomial.hermite_e.hermegauss(30)
    tails = wind.sf(strength.ppf(ndtr(z.clip(-8, 8)))[:, None] - dead.mean() - dead.std() * z)
    return np.log(weights @ tails @ weights / weights.sum() ** 2)


if __name__ == "__main__":
    warnings.simplefilter("ignore", rare_events.ConvergenceWarning)
    steps = 1e-5 * np.eye(MOMENTS.size).reshape(-1, *MOMENTS.shape)
    exact = np.array([log_probability(MOMENTS + h) - log_probability(MOMENTS - h) for h in steps])
    exact /= 2e-5
    problem = rare_events.Problem(lambda x: x @ [1, -1, -1], inputs=inputs(MOMENTS))
    print(f"P = {np.exp(log_probability(MOMENTS)):.3g}")
    print("method                 runs with answers  error / standard error  within two")
    for name, method in METHODS.items():
        answers = [method(problem, seed=seed).sensitivities.values() for seed in range(RUNS)]
        found = [[d for each in run for d in (each.mean, each.std)] for run in answers if run]
        ratios = (np.array(found) - exact) / [[d.standard_error for d in run] for run in found]
        size, held = np.sqrt(np.mean(ratios**2)), np.mean(np.abs(ratios) < 2)
        print(f"{name:<22} {len(found):>17} {size:>23.1f} {held:>11.0%}")
