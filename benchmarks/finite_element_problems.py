"""Small finite-element models with 60 to 110 inputs.

`DEVELOPMENT` served to develop `estimate`; `HELD_OUT` was run only once its numbers were fixed.
Each reference is an importance sample of the true G, with a standard error of at most 1.5%,
in which no surrogate takes part.

Run, to recompute the references: python benchmarks/finite_element_problems.py [name ...]
"""

import sys

import numpy as np
from reliability_problems import Case
from scipy import stats

from rare_events import estimate
from rare_events.problem_file._distributions import gumbel, lognormal


def field_modes(points, length, terms):
    """The leading Karhunen–Loève terms of an exponential covariance, one in each column."""
    points = np.reshape(points, (len(points), -1))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    variances, modes = np.linalg.eigh(np.exp(-distances / length))
    modes = modes * np.sign(np.cos(np.arange(len(points))) @ modes)
    return (modes * np.sqrt(variances))[:, ::-1][:, :terms]


def assembled(blocks, dofs, free):
    """The matrix of each element on the free degrees of freedom, shape (elements, m, m)."""
    matrices = np.zeros((len(dofs), np.max(dofs) + 1, np.max(dofs) + 1))
    for matrix, block, own in zip(matrices, blocks, dofs, strict=True):
        matrix[np.ix_(own, own)] = block
    return matrices[:, free][:, :, free]


def solve(factors, matrices, loads, fixed=0.0):
    stiffness = np.tensordot(factors.T, matrices, 1) + fixed
    loads = np.broadcast_to(loads, stiffness.shape[:2])
    return np.linalg.solve(stiffness, loads[..., None])[..., 0]


def beam_elements(count):
    """Bending and geometric stiffness of cubic elements on a beam of length 1."""
    h = 1 / count
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    bending = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    geometric = [[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]
    dofs = 2 * np.arange(count)[:, None] + np.arange(4)
    return scale * bending / h**3, scale * geometric / (30 * h), dofs


def truss_tower(storeys=9):
    """The sway of a braced tower: an area and a modulus for each bar, a wind load on each floor."""
    nodes = np.array([(side, floor) for floor in range(storeys + 1) for side in (0, 2)], float)
    panel = [(0, 2), (1, 3), (2, 3), (0, 3), (1, 2)]
    bars = np.array([(2 * k + a, 2 * k + b) for k in range(storeys) for a, b in panel])
    spans = nodes[bars[:, 1]] - nodes[bars[:, 0]]
    blocks = [np.outer([*-s, *s], [*-s, *s]) / np.linalg.norm(s) ** 3 for s in spans]
    dofs = (2 * bars[:, :, None] + [0, 1]).reshape(-1, 4)
    matrices, m = assembled(blocks, dofs, np.arange(4, 2 * len(nodes))), len(bars)

    def g(x):
        loads = np.zeros((x.shape[1], 4 * storeys))
        loads[:, ::4] = x[2 * m :].T
        return 1000 - solve(x[:m] * x[m : 2 * m], matrices, loads)[:, -2]

    return g, [lognormal(1, 0.2)] * m + [lognormal(1, 0.12)] * m + [gumbel(1, 0.25)] * storeys


def tilting_beam(elements=16, terms=64):
    """A beam on a random elastic soil, under two loads, that may tilt either way."""
    bending, _, dofs = beam_elements(elements)
    free, s = np.arange(2 * elements + 2), (np.arange(8) + 0.5) / 8
    cubics = [1 - 3 * s**2 + 2 * s**3, s * (1 - s) ** 2, 3 * s**2 - 2 * s**3, s**2 * (s - 1)]
    shapes = np.transpose(cubics) * [1, 1 / elements, 1, 1 / elements]
    blocks = [np.outer(row, row) / (8 * elements) for row in shapes] * elements
    springs = assembled(blocks, np.repeat(dofs, 8, axis=0), free)
    beam = 0.02 * assembled([bending] * elements, dofs, free).sum(axis=0)
    modes = field_modes(np.linspace(0, 1, 8 * elements), 0.15, terms)

    def g(x):
        loads = np.zeros((x.shape[1], len(free)))
        loads[:, [elements // 2, 3 * elements // 2]] = x[terms:].T
        settlement = solve(np.exp(0.4 * modes @ x[:terms]), springs, loads, beam)
        return 7.5 - abs(settlement[:, 0] - settlement[:, -2])

    return g, [stats.norm()] * terms + [lognormal(1, 0.1)] * 2


def weakest_link(elements=160, terms=80):
    """A rod under its load and its own weight, which breaks where its random strength is least."""
    places = np.linspace(0, 1, elements)
    modes = field_modes(places, 0.2, terms)

    def g(x):
        forces = x[terms] + 0.3 * places[:, None]
        return (3.4 * np.exp(0.15 * modes @ x[:terms]) - forces).min(axis=0)

    return g, [stats.norm()] * terms + [gumbel(1, 0.12)]


def yielding_frame(storeys=14):
    """The roof drift of a shear frame whose columns, two to a storey, yield and then harden."""
    m = 2 * storeys
    design = np.arange(storeys, 0, -1.0)[:, None]

    def g(x):
        stiffness = x[:m].reshape(2, storeys, -1) * design / 2
        strength = x[m : 2 * m].reshape(2, storeys, -1) * design * 0.8
        shear = np.cumsum(x[2 * m : -1][::-1], axis=0)[::-1] * x[-1]
        drift = np.zeros_like(shear)
        for _ in range(4):  # Newton's method ends after as many steps as there are branches
            force = np.minimum(stiffness * drift, 0.9 * strength + 0.1 * stiffness * drift)
            tangent = np.where(stiffness * drift > strength, 0.1, 1) * stiffness
            drift += (shear - force.sum(axis=0)) / tangent.sum(axis=0)
        return 60 - drift.sum(axis=0)

    columns = [lognormal(1, 0.15)] * m + [lognormal(1, 0.15)] * m
    return g, [*columns, *[gumbel(1, 0.3)] * storeys, lognormal(1, 0.1)]


def aquifer(cells=8, terms=100):
    """The head at a well in a square of random conductivity, on linear triangles."""
    nodes = np.array([(i, j) for i in range(cells + 1) for j in range(cells + 1)]) / cells
    corners = [i * (cells + 1) + j for i in range(cells) for j in range(cells)]
    up = cells + 1
    dofs = np.array([t for c in corners for t in ((c, c + 1, c + up), (c + up + 1, c + 1, c + up))])
    block = np.array([[2, -1, -1], [-1, 1, 0], [-1, 0, 1]]) / 2
    free = np.arange(up, len(nodes) - up)
    matrices = assembled([block] * len(dofs), dofs, free)
    modes = field_modes(nodes[dofs].mean(axis=1), 0.3, terms)
    recharge = np.full(len(free), 1 / cells**2)

    def g(x):
        return 0.8 - solve(np.exp(0.8 * modes @ x), matrices, recharge)[:, len(free) // 2]

    return g, terms


def buckling_column(elements=30):
    """The buckling load of a pinned column with a modulus and a depth for each element."""
    bending, geometric, dofs = beam_elements(elements)
    free = np.delete(np.arange(2 * elements + 2), [0, 2 * elements])
    matrices = assembled([bending] * elements, dofs, free)
    root = np.linalg.inv(np.linalg.cholesky(assembled([geometric] * elements, dofs, free).sum(0)))
    matrices = root @ matrices @ root.T

    def g(x):
        rigidity = x[:elements] * x[elements:-1] ** 3
        return np.linalg.eigvalsh(np.tensordot(rigidity.T, matrices, 1))[:, 0] - x[-1]

    return g, [lognormal(1, 0.15)] * elements + [lognormal(1, 0.1)] * elements + [gumbel(5.8, 0.25)]


DEVELOPMENT = {
    "truss tower": Case(*truss_tower(), 9.310e-6),
    "tilting beam": Case(*tilting_beam(), 5.318e-6),
    "weakest link": Case(*weakest_link(), 4.102e-6),
}
HELD_OUT = {
    "yielding frame": Case(*yielding_frame(), 5.220e-5),
    "aquifer": Case(*aquifer(), 1.431e-6),
    "buckling column": Case(*buckling_column(), 4.607e-6),
}

if __name__ == "__main__":
    cases = DEVELOPMENT | HELD_OUT
    for name in sys.argv[1:] or cases:
        result = estimate(cases[name].problem(), target_cov=0.015, seed=0)
        print(f"{name}: {result.probability:.4e}, cov {result.cov:.2%}", result.message, flush=True)
