"""The exact numbers that the claims of Article II are measured from."""

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import norm

from rare_events import bounds, models
from rare_events.models._flow_rate import coefficient
from rare_events.studies.job import Job
from replication.analysis.mesh_convergence import convergence_by_case

# Orders are fitted to four meshes: the finest, unless the finest is itself the reference.
FINEST, BELOW_REFERENCE = slice(-4, None), slice(-6, -2)


def constants():
    """Figures 1, 2 and 4. Axes: the two constants, the variance, the probability."""
    sigma, index = np.sqrt([[0.1], [1], [10]]), -ndtri(np.logspace(-10, -2, 9))
    beta = sigma * index
    both = np.array([bounds.c21(beta, sigma), bounds.c21_sharp(beta, sigma)])
    printed_lower_bound = sigma * norm.pdf(index) * beta / (beta**2 + 1)
    near_half = -ndtri(0.49)
    return {
        "lower_bound_over_cdf": printed_lower_bound / ndtr(-index),
        "lipschitz_over_constant": norm.pdf(index) / sigma / ndtr(-index) / both,
        "constant_over_next_variance": both[:, :-1] / both[:, 1:],
        "range_over_variances": both.max(axis=1) / both.min(axis=1),
        "range_over_probabilities": both.max(axis=2) / both.min(axis=2),
        "c21_over_sharp_near_half": bounds.c21(near_half) / bounds.c21_sharp(near_half),
        "c21": bounds.c21(4, c_fe=10),
        "c22_at_advised_steps": bounds.c22(4, c_fe=10, h=[1e-2, 1e-1], order=[1, 2]),
        "c4_at_halved_dimensions": bounds.c4(2 ** np.arange(13, 9, -1)),
    }


def examples():
    numbers = {}
    for case, columns in convergence_by_case().items():
        fitted = BELOW_REFERENCE if case.startswith("flow_rate") else FINEST
        for name, values in columns.items():
            numbers |= {f"{case}/{name}": values, f"{case}/{name}/fitted": values[fitted]}
            numbers[f"{case}/{name}/finest"] = values[-1]
        # On the coarsest meshes the bound can be infinite, which says nothing.
        if case.startswith("flow_rate"):
            numbers[f"{case}/bound/finite"] = columns["bound"][2:-1]
        else:
            ratios = columns["bound"] / (columns["error"] * columns["exact_probability"])
            numbers[f"{case}/bound_over_error"] = ratios[np.isfinite(ratios)]
    for length in (0.3, 0.1):
        field = coefficient(models.flow_rate(length, levels=1).dimension, length)
        numbers[f"flow_rate_{length}/captured_variance"] = field.expansion.captured_variance
    return numbers | {"euler/error/coarsest": numbers["euler/error"][:3]}


def crank_nicolson_probabilities():
    """The scheme's own failure probability on each level, by the midpoint rule."""
    step = 1e-4
    u = np.arange(-8 + step / 2, 8, step)
    levels = models.ode("crank_nicolson")
    return [step * norm.pdf(u[level(u[:, None]) <= 0]).sum() for level in levels]


Job.from_command_line().save_samples(
    **constants(), **examples(), crank_nicolson_by_quadrature=crank_nicolson_probabilities()
)
