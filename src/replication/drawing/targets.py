"""The colour and the line of each target δ."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

SOLID: dict[str, Any] = {"linestyle": "-"}
DASHED: dict[str, Any] = {"linestyle": (0, (3, 1.5)), "markerfacecolor": "white"}
_TARGETS = (0.25, 0.5, 1, 2, 5, 10)


def target_colour(target: float) -> str:
    """The colour of a target δ where a panel shows one method: the larger δ, the lighter."""
    place = np.interp(np.log(target), np.log(_TARGETS), np.linspace(0, 0.86, len(_TARGETS)))
    return to_hex(colormaps["plasma"](place))


def target_line(target: float) -> dict[str, Any]:
    """Every other δ is dashed with open markers, so that neighbours differ without colour too."""
    return DASHED if target in _TARGETS[1::2] else SOLID
