"""Colours, markers and lines that stay distinct, whichever studies and settings are drawn."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from rare_events.plotting.style import BLUE, GREEN, MARKERS, ORANGE, PURPLE, RED, SKY
from replication.drawing.targets import DASHED, SOLID, target_colour, target_line

Look = dict[str, Any]
_HALF_OPEN = {"markerfacecoloralt": "white"}
LINES: tuple[Look, ...] = (
    SOLID,
    DASHED,
    {"linestyle": (0, (1, 1.2)), "fillstyle": "left"} | _HALF_OPEN,
    {"linestyle": (0, (5, 1.2, 1, 1.2)), "fillstyle": "bottom"} | _HALF_OPEN,
)
# In an order that keeps the colours which are most alike for last.
_STUDY_COLOURS = (BLUE, RED, GREEN, "#000000", PURPLE, SKY, ORANGE, "#999999")
STUDIES: tuple[Look, ...] = tuple(
    {"color": colour, "marker": marker}
    for colour, marker in zip(_STUDY_COLOURS, MARKERS, strict=False)
)


def distinct_lines(
    setting: str, values: Iterable[float], usual: Callable[[float], Look] = target_line
) -> dict[float, Look]:
    """A line for each value of a setting: its `usual` one, unless two would share that."""
    ordered = sorted(set(values))
    if len(ordered) > len(LINES):
        raise ValueError(
            f"this figure needs at most {len(LINES)} values of {setting} to tell them apart, "
            f"not {len(ordered)}"
        )
    lines = [usual(value) for value in ordered]
    shared = any(lines.count(line) > 1 for line in lines)
    return dict(zip(ordered, LINES if shared else lines, strict=False))


def target_looks(targets: Iterable[float]) -> dict[float, Look]:
    """The colour and line of each target δ: the usual ones, unless two would share a colour."""
    ordered = sorted(set(targets))
    if len(set(map(target_colour, ordered))) == len(ordered):
        return {t: {"color": target_colour(t)} | target_line(t) for t in ordered}
    colours = colormaps["plasma"](np.linspace(0, 0.86, len(ordered)))
    return {t: {"color": to_hex(colours[k])} | LINES[k % 2] for k, t in enumerate(ordered)}
