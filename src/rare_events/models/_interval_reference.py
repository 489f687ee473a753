"""The one-dimensional problems assembled and solved by scikit-fem, one sample at a time.

The fast models are tested and timed against these.
"""

from collections.abc import Callable

import numpy as np
import skfem
from skfem.helpers import dot, grad

from rare_events._util.types import Array


def line_basis(elements: int, degree: int = 1) -> skfem.Basis:
    """Lagrange elements on a uniform mesh of (0, 1), with three Gauss points each."""
    element = {1: skfem.ElementLineP1, 2: skfem.ElementLineP2}[degree]()
    return skfem.Basis(skfem.MeshLine(np.linspace(0, 1, elements + 1)), element, intorder=5)


def solve(
    basis: skfem.Basis,
    coefficient: Callable[[Array], Array],
    source: Callable[[Array], Array],
    *,
    left: float,
    right: float | None,
) -> Array:
    """The solution of −(a v′)′ = f with these end values; `right=None` means v′(1) = 0."""
    stiffness = skfem.BilinearForm(lambda u, v, w: coefficient(w.x[0]) * dot(grad(u), grad(v)))
    load = skfem.LinearForm(lambda v, w: source(w.x[0]) * v)
    fixed = basis.nodal_dofs[0, [0] if right is None else [0, -1]]
    solution = basis.zeros()
    solution[fixed] = [left] if right is None else [left, right]
    system = skfem.condense(stiffness.assemble(basis), load.assemble(basis), x=solution, D=fixed)
    return skfem.solve(*system)


def unit_source_solution(basis: skfem.Basis, coefficient: Callable[[Array], Array]) -> Array:
    """The nodal values of the diffusion and heat transfer problems."""
    return solve(basis, coefficient, np.ones_like, left=0, right=None)


def outflow(basis: skfem.Basis, coefficient: Callable[[Array], Array]) -> float:
    """−a(1) y_h′(1) of the flow rate problem."""
    y = solve(basis, coefficient, np.zeros_like, left=1, right=0)
    return float(coefficient(np.ones(1))[0] * (y[-2] - y[-1]) * basis.nelems)
