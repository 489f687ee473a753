"""A legend above the panels that fits the figure's width."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.legend import Legend

_MARGIN = 0.1  # inches, both sides together


def fitting_legend(
    figure: Figure, handles: Sequence[Artist], columns: int, **look: Any
) -> tuple[Legend, int]:
    """The legend with the most columns that fit, and its number of rows.

    If a single column is too wide, its labels are wrapped.
    """
    labels = [str(handle.get_label()) for handle in handles]
    room = figure.bbox.width - _MARGIN * figure.dpi
    while True:
        # Labels are set afterwards, because Matplotlib drops one that begins with an underscore.
        blanks = [""] * len(labels)
        legend = figure.legend(handles, blanks, ncols=columns, loc="outside upper center", **look)
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set_text(label)
        rows, excess = math.ceil(len(labels) / columns), legend.get_window_extent().width / room
        longest = max(len(line) for label in labels for line in label.split("\n"))
        if excess <= 1 or (columns == 1 and longest <= 1):
            return legend, rows
        legend.remove()
        if columns > 1:
            columns = min(columns - 1, math.ceil(len(labels) / (rows + 1)))
        else:
            width = max(1, int(0.95 * longest / excess))
            labels = [textwrap.fill(str(handle.get_label()), width) for handle in handles]
