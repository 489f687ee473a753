"""One HTML page with the problem, the answer, the warnings and the plots. It loads nothing."""

import base64
import io
import os
import warnings
from typing import Any, NamedTuple

import jinja2

from rare_events._adaptive.known.spreadsheet import as_csv
from rare_events.cli import _inputs
from rare_events.cli._console import say
from rare_events.cli._masking import masked
from rare_events.cli._provenance import Provenance
from rare_events.cli._table import TextTable
from rare_events.problem_file._description import Description

_MOST_ROWS = 200
_MOST_CELLS = 20_000  # of the table of solves


class Answer(NamedTuple):
    """What a command found: for the terminal, for JSON and for the report."""

    title: str
    text: str
    summary: dict[str, Any]
    tables: list[TextTable]
    headline: dict[str, str]
    warnings: list[str]


class _Plots(NamedTuple):
    png: str = ""  # in Base64
    why_not: str = ""


class _Solves(NamedTuple):
    csv: str
    shown: int
    total: int


def page(
    description: Description,
    provenance: Provenance,
    found: Any,
    answer: Answer,
    summary: dict[str, Any],
    settings: dict[str, Any],
) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("rare_events.cli", ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    settings = {"seed": summary["seed"]} | settings
    return templates.get_template("report.html.jinja").render(
        description=description,
        problem_text=masked(description.text),
        provenance=provenance,
        answer=answer,
        summary=summary,
        warnings=answer.warnings + summary["warnings"],
        plots=_plots(found),
        solves=_last_solves(found.solves),
        inputs=_inputs.table_of(_inputs.facts_of(description), _inputs.constants_of(description)),
        most_rows=_MOST_ROWS,
        settings=[f"{key} = {value}".removesuffix(".0") for key, value in settings.items()],
    )


def _last_solves(columns: dict[str, Any]) -> _Solves:
    """The last ones are those of the correction, on which the answer rests."""
    total = len(next(iter(columns.values()), ()))
    shown = min(total, 1 + _MOST_CELLS // max(len(columns), 1))
    last = {name: column[total - shown :] for name, column in columns.items()}
    return _Solves(as_csv(last), shown, total)


def _plots(found: Any) -> _Plots:
    try:
        return _Plots(base64.b64encode(_png(found)).decode())
    except Exception as error:  # the rest of the page is worth having
        say(f"warning: the report has no plots of the run: {error}")
        return _Plots(why_not=str(error))


def _png(found: Any) -> bytes:
    from rare_events.plotting.result import plot

    os.environ["MPLBACKEND"] = "Agg"  # no window, and no need for a display
    picture = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # such as a letter that the font lacks
        drawn = plot(found)
        drawn.savefig(picture, format="png", dpi=200)
    from matplotlib import pyplot

    pyplot.close(drawn)
    return picture.getvalue()
