"""Open and save a figure of the workflow."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from matplotlib import rc_context, rcParams
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from rare_events._destination import Destination
from rare_events.plotting.style import GREY, TEXT_WIDTH, use_style

if TYPE_CHECKING:
    import pandas as pd

_FOOTER_HEIGHT = 0.15  # inches


def new_figure(
    rows: int = 1, columns: int = 1, *, height: float = 2.6, width: float = TEXT_WIDTH, **grid: Any
) -> tuple[Figure, Any]:
    """A figure in the shared style with its axes; `grid` goes to `Figure.subplots`."""
    use_style()
    figure = Figure(figsize=(width, height))
    return figure, figure.subplots(rows, columns, **grid)


def legend_above(
    figure: Figure,
    columns: int | None = None,
    *,
    first: Sequence[Artist] = (),
    more: Sequence[Artist] = (),
    **look: Any,
) -> None:
    """One legend for all panels, outside them, with a row of `more` entries beneath it.

    It shows the entries `first`, or else each label of the panels once.
    """
    entries: dict[str, Artist] = {}
    drawn = (handle for axes in figure.axes for handle in axes.get_legend_handles_labels()[0])
    for handle in first or drawn:
        entries.setdefault(str(handle.get_label()), handle)
    columns = columns or len(entries)
    look["loc"] = "outside upper center"
    figure.legend(handles=list(entries.values()), ncols=columns, **look)
    if more:
        # Outside legends do not stack, so a blank title keeps the first one's rows free.
        blank = "\n".join(" " * math.ceil(len(entries) / columns))
        spacing: dict[str, Any] = {"labelspacing": 0.9, "handletextpad": 0.2} | look
        figure.legend(handles=more, ncols=len(more), title=blank, **spacing)


def save_figure(
    job: Destination, figure: Figure, data: "pd.DataFrame | None" = None, note: str = ""
) -> None:
    """Write PDF, PNG and the plotted `data`. The `note` and a reduced scale go in a footer."""
    notes = [note] if note else []
    if job.scale not in ("paper", "published"):
        notes.append(f"Scale “{job.scale}”: not the paper's full set of runs and settings.")
    if notes:
        width, height = figure.get_size_inches()
        footer = _FOOTER_HEIGHT * len(notes)
        figure.set_size_inches(width, height + footer)
        # Only the constrained layout can reserve space, so the footer takes the label's place.
        label = figure.get_supxlabel()
        if label:
            raise ValueError("label each panel's x axis: the figure's own label holds the footer")
        figure.supxlabel("\n".join(notes), x=0.995, ha="right", fontsize=7, color=GREY)
    _fix_layout(figure)
    figure.savefig(job.output("png"), metadata={"Software": None})
    figure.savefig(job.output("pdf"), metadata={"CreationDate": None})
    if data is not None:
        from rare_events._csv_file import write_csv  # pandas is slow to import

        write_csv(job, data)


def _fix_layout(figure: Figure) -> None:
    """Lay the figure out once. While it has any layout engine, each `savefig` draws it twice."""
    figure.set_dpi(rcParams["savefig.dpi"])
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    with rc_context({"figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)
