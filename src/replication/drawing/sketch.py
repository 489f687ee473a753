"""Two artificial convex failure domains in the plane, for the sketches of the error analysis."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rare_events._util.types import Array
from rare_events.plotting.style import BLUE, GREY, LIGHT_GREY, ORANGE, RED

EXTENT = 3.6
GRID = np.linspace(-EXTENT, EXTENT, 721)
DESIGN_POINT = r"$u_h^{\mathrm{MLFP}}$"


@dataclass(frozen=True)
class Domain:
    """The points below a parabola."""

    name: str
    colour: str
    linestyle: str
    apex: tuple[float, float]
    bend: float

    def surface(self, u1: Any = GRID) -> Array:
        return self.apex[1] - self.bend * (u1 - self.apex[0]) ** 2

    def nearest(self, point: Any) -> Array:
        """The point of the surface that is nearest to `point`."""
        points = np.column_stack([GRID, self.surface()])
        return points[np.linalg.norm(points - point, axis=1).argmin()]

    def outline(self, axes: Axes) -> None:
        label = rf"$\partial {self.name}$"
        axes.plot(GRID, self.surface(), self.linestyle, color=self.colour, label=label)

    def fill(self, axes: Axes) -> None:
        axes.fill_between(GRID, self.surface(), -2 * EXTENT, color=self.colour, alpha=0.3, lw=0)
        axes.text(self.apex[0], -2.7, f"${self.name}$", fontsize=12, ha="center")


EXACT = Domain("A", BLUE, "-", (0.3, -1.2), 0.24)
APPROXIMATE = Domain("A_h", RED, "--", (0.0, -1.5), 0.15)


def draw_plane(axes: Axes, top: float = 1.0, *, contours: bool = True) -> None:
    """The (u₁, u₂) plane with its origin and some contours of the standard normal density."""
    axes.set(xlim=(-EXTENT, EXTENT), ylim=(-EXTENT, top), aspect="equal", xticks=[], yticks=[])
    axes.set(xlabel="$u_1$", ylabel="$u_2$")
    for radius in (1, 2, 3, 4) if contours else ():
        circle(axes, radius, color=LIGHT_GREY, linewidth=0.6, zorder=0)
    mark(axes, (0, 0), "$0$", (-8, 3))


def circle(axes: Axes, radius: float, centre: Any = (0, 0), **style: Any) -> None:
    angles = np.linspace(0, 2 * np.pi, 200)
    axes.plot(centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles), **style)


def mark(axes: Axes, point: Any, label: str, offset: tuple[float, float]) -> None:
    """A dot, with a label `offset` typographic points away."""
    axes.plot(*point, "o", color="black", markersize=3, zorder=5)
    axes.annotate(label, point, offset, textcoords="offset points")


def measure(axes: Axes, start: Any, end: Any, label: str, offset: tuple[float, float]) -> None:
    """A double arrow, with a label `offset` typographic points from its middle."""
    arrow = {"arrowstyle": "<->", "color": GREY, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", start, end, arrowprops=arrow | {"mutation_scale": 7})
    axes.annotate(label, np.add(start, end) / 2, offset, textcoords="offset points")


def draw_difference(axes: Axes) -> None:
    """Both surfaces and the symmetric difference between them."""
    EXACT.outline(axes)
    APPROXIMATE.outline(axes)
    between = GRID, EXACT.surface(), APPROXIMATE.surface()
    axes.fill_between(*between, color=ORANGE, alpha=0.45, lw=0, label=r"$A \,\Delta\, A_h$")


def largest_distance() -> float:
    """C₃hˢ: how far the visible part of the exact surface strays from the approximate one."""
    points = np.column_stack([GRID, EXACT.surface()])[EXACT.surface() > -EXTENT]
    return max(float(np.linalg.norm(APPROXIMATE.nearest(point) - point)) for point in points)


def draw_margin(axes: Axes) -> None:
    """The points within C₃hˢ of the approximate surface."""
    u1 = 1.5 * GRID
    curve = np.array([u1, APPROXIMATE.surface(u1)])
    normal = np.array([-np.gradient(curve[1], u1), np.ones_like(u1)])
    shift = largest_distance() * normal / np.linalg.norm(normal, axis=0)
    outline = np.hstack([curve + shift, (curve - shift)[:, ::-1]])
    axes.fill(*outline, color=RED, alpha=0.13, lw=0, label=r"within $C_3 h^s$ of $\partial A_h$")
