"""One HTML page with the problem, the answer, the warnings and the plots. It loads nothing."""

import base64
import io
import os
import tempfile
import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import jinja2

from rare_events.cli import _answers, _inputs
from rare_events.cli._console import say
from rare_events.cli._table import figure
from rare_events.problem_file._description import Description
from rare_events.result import Result

_MOST_ROWS = 200


class _Plots(NamedTuple):
    png: str = ""  # in Base64
    why_not: str = ""


def check_writable(path: Path) -> None:
    """Before the run, while a mistake costs nothing."""
    if path.exists() and not (path.is_file() and path.suffix.lower() in (".html", ".htm")):
        raise ValueError(f"--report would replace {path}, which is not an .html file")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise ValueError(f"--report cannot write in {path.parent}: {error.strerror}") from None


def write(
    path: Path,
    description: Description,
    result: Result,
    summary: dict[str, Any],
    settings: dict[str, Any],
) -> None:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("rare_events.cli", ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    settings = {"seed": summary["seed"]} | settings
    page = templates.get_template("report.html.jinja").render(
        description=description,
        result=result,
        headline=_headline(result),
        warnings=_warnings(result) + summary["warnings"],
        answers=_answers.tables_of(summary),
        plots=_plots(result),
        inputs=_inputs.table_of(_inputs.facts_of(description), _inputs.constants_of(description)),
        most_rows=_MOST_ROWS,
        version=version("rare-events"),
        settings=[f"{key} = {value}".removesuffix(".0") for key, value in settings.items()],
    )
    draft = path.with_name(f".{os.getpid()}.html")  # a full disk must not cost the last report
    try:
        draft.write_text(page, "utf-8", "backslashreplace")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _headline(result: Result) -> dict[str, str]:
    label = "Probability of failure" if result.converged else "Last value, not converged"
    facts = {label: figure(result.probability, 3)}
    if result.interval is not None:
        facts["95% interval"] = " to ".join(figure(end, 3) for end in result.interval)
    if result.cov is not None:
        facts["Coefficient of variation"] = f"{result.cov:.1%}"
    if result.reliability_index is not None:
        facts["Reliability index"] = figure(result.reliability_index, 4)
    facts["Solves"] = f"{result.evaluations:,}"
    if result.cost != result.evaluations:
        facts["Cost in finest-level solves"] = f"{result.cost:,.0f}"
    if result.reused_solves:
        facts["Reused from the journal"] = f"{result.reused_solves:,}"
    return facts


def _warnings(result: Result) -> list[str]:
    found = [] if result.converged else ["The run did not converge. Do not rely on its value."]
    found += [result.message] if result.message else []
    if result.failed_solves:
        found.append(f"{result.failed_solves:,} solves failed, and were counted as on_nan says.")
    if result.interval is None:
        found.append(f"The method {result.method} gives no interval for this run's error.")
    return found


def _plots(result: Result) -> _Plots:
    try:
        return _Plots(base64.b64encode(_png(result)).decode())
    except Exception as error:  # the rest of the page is worth having
        say(f"warning: the report has no plots of the run: {error}")
        return _Plots(why_not=str(error))


def _png(result: Result) -> bytes:
    from rare_events.plotting.result import plot

    os.environ["MPLBACKEND"] = "Agg"  # no window, and no need for a display
    picture = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # such as a letter that the font lacks
        drawn = plot(result, names=result.names)
        drawn.savefig(picture, format="png", dpi=200)
    from matplotlib import pyplot

    pyplot.close(drawn)
    return picture.getvalue()
