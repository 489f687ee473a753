"""The constants and error bounds of Article II.

Wagner, Latz, Papaioannou and Ullmann, "Error analysis for probabilities of rare events with
approximate models". The constants belong to an affine G with mean β and standard deviation σ,
and an approximation with `|G − G_h| ≤ C_FE hˢ`. All arguments broadcast. Where a formula does not
apply, its value is inf: a bound that says nothing.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, poch

from rare_events._util.types import Array

__all__ = ["c2", "c4", "c21", "c21_sharp", "c22", "form_error_bound", "probability_error_bound"]


def c21(beta: ArrayLike, sigma: ArrayLike = 1.0, c_fe: ArrayLike = 1.0) -> Array:
    """C₂,₁ of (3.4). If G ≤ G_h, the relative error of the probability is at most C₂,₁ hˢ.

    Args:
        beta: the mean β of the affine G.
        sigma: its standard deviation σ.
        c_fe: the constant of the mesh error, in `|G − G_h| ≤ C_FE hˢ`.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.c21(4.0):.3g}")
        4.52
    """
    beta, sigma = _checked("beta", beta, zero=True), _checked("sigma", sigma)
    with np.errstate(divide="ignore", over="ignore"):
        lipschitz = beta / sigma**2 + 1 / beta + 1 / (beta * sigma**2) + 1 / beta**3
    return lipschitz * _checked("c_fe", c_fe)


def c21_sharp(beta: ArrayLike, sigma: ArrayLike = 1.0, c_fe: ArrayLike = 1.0) -> Array:
    """Ĉ₂,₁ of Remark 3.6, which stays finite as β → 0.

    Args:
        beta: the mean β of the affine G.
        sigma: its standard deviation σ.
        c_fe: the constant of the mesh error, in `|G − G_h| ≤ C_FE hˢ`.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.c21_sharp(4.0):.3g}")
        4.35
    """
    beta, sigma = _checked("beta", beta, zero=True), _checked("sigma", sigma)
    index = beta / sigma
    root = np.sqrt(2 + index**2)
    upper_over_lower = (np.sqrt(4 + index**2) + index) / (root + index)
    slope = beta / sigma**2 + (beta / root + sigma) / (sigma**2 * root + beta * sigma)
    return upper_over_lower * slope * _checked("c_fe", c_fe)


def c22(
    beta: ArrayLike,
    sigma: ArrayLike = 1.0,
    c_fe: ArrayLike = 1.0,
    *,
    h: ArrayLike,
    order: ArrayLike = 1.0,
) -> Array:
    """C₂,₂ of (3.6), for the side G ≥ G_h. It needs C_FE hˢ < β, and tends to C₂,₁ as h → 0.

    Args:
        beta: the mean β of the affine G.
        sigma: its standard deviation σ.
        c_fe: the constant of the mesh error, in `|G − G_h| ≤ C_FE hˢ`.
        h: the mesh size.
        order: the order s of the mesh error.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.c22(4.0, h=0.1):.3g}")
        6.72
    """
    beta, sigma = _checked("beta", beta, zero=True), _checked("sigma", sigma)
    c_fe = _checked("c_fe", c_fe)
    error = c_fe * _checked("h", h, zero=True) ** _checked("order", order)
    with np.errstate(all="ignore"):
        growth = np.exp((2 * beta * error - error**2) / (2 * sigma**2))
        constant = (beta + 1 / beta) * (1 / sigma**2 + 1 / (beta - error) ** 2) * growth * c_fe
    return np.where(error < beta, constant, np.inf)[()]


def c2(
    beta: ArrayLike,
    sigma: ArrayLike = 1.0,
    c_fe: ArrayLike = 1.0,
    *,
    h: ArrayLike,
    order: ArrayLike = 1.0,
) -> Array:
    """C₂ = C₂,₁ + C₂,₂ of Theorem 3.2: `|P_f − P_f,h| / P_f ≤ C₂ hˢ`.

    Args:
        beta: the mean β of the affine G.
        sigma: its standard deviation σ.
        c_fe: the constant of the mesh error, in `|G − G_h| ≤ C_FE hˢ`.
        h: the mesh size.
        order: the order s of the mesh error.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.c2(4.0, h=0.1):.3g}")
        11.2
    """
    return c21(beta, sigma, c_fe) + c22(beta, sigma, c_fe, h=h, order=order)


def c4(dimension: ArrayLike) -> Array:
    """C₄(n) = 1 + √π Γ((n + 1)/2) / Γ(n/2) of Theorem 4.4, which grows like √(πn/2).

    Args:
        dimension: the number n of inputs.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.c4(150):.3g}")
        16.3
    """
    n = _checked("dimension", dimension)
    if (n % 1).any():
        raise ValueError(f"dimension must be a whole number, not {dimension!r}")
    return 1 + np.sqrt(np.pi) * poch(n / 2, 0.5)


def form_error_bound(beta: ArrayLike, distance: ArrayLike) -> Array:
    """Proposition 2.11: a bound on the relative error of the FORM estimate.

    Args:
        beta: the exact reliability index.
        distance: a bound on how far the exact and the approximate limit-state surface lie apart,
            the article's C₃(h) hˢ.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.form_error_bound(4.0, 0.01):.3g}")
        0.0922
    """
    distance = _checked("distance", distance, zero=True)
    return np.where(distance > 0, c2(beta, h=distance), 0.0) * distance


def probability_error_bound(beta_h: ArrayLike, distance: ArrayLike, dimension: ArrayLike) -> Array:
    """Theorem 2.12: a bound on the absolute error of P_f, for convex, unbounded failure domains.

    Args:
        beta_h: the approximate model's reliability index.
        distance: a bound on how far the exact and the approximate limit-state surface lie apart,
            the article's C₃(h) hˢ.
        dimension: the number of inputs.

    Example:
        >>> from rare_events import bounds
        >>> print(f"{bounds.probability_error_bound(4.0, 0.01, 10):.3g}")
        1.42e-05
    """
    beta_h = _checked("beta_h", beta_h, zero=True)
    relative = c4(dimension) * form_error_bound(beta_h, distance)
    # Φ(−β) may underflow, and 0 · inf must stay inf.
    return relative * np.where(np.isinf(relative), 1.0, ndtr(-beta_h))


def _checked(name: str, value: ArrayLike, *, zero: bool = False) -> Array:
    array = np.asarray(value)
    numeric = array.dtype.kind in "iuf" and np.isfinite(array).all()
    if not numeric or (array < 0 if zero else array <= 0).any():
        kind = "non-negative" if zero else "positive"
        raise ValueError(f"{name} must be finite and {kind}, not {value!r}")
    return array.astype(float)
