"""What `estimate`, `curve` and `design` share: read the file, run, print and write."""

import argparse
import secrets
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from rare_events._adaptive.known.spreadsheet import as_csv
from rare_events._adaptive.known.table import input_names
from rare_events.cli import _output, _report
from rare_events.cli._console import Exit, as_json, refuse, show, stdout_to_stderr, warnings_said
from rare_events.cli._provenance import files_of, provenance_of
from rare_events.cli._report import Answer
from rare_events.cli._workers import workers
from rare_events.journal import JournalWarning
from rare_events.problem import as_hierarchy, resumable_seed
from rare_events.problem_file._description import describe
from rare_events.results.result import ConvergenceWarning

_MOST_ROWS = 12


def run_method(
    options: argparse.Namespace,
    method: Callable[..., Any],
    settings: dict[str, Any],
    answer_of: Callable[[Any], Answer],
) -> int:
    _check_outputs(options, map(Path, options.known or ()))  # before the model is even loaded
    with stdout_to_stderr(), warnings_said() as doubts:
        description = describe(options.problem)
        # Now, since a file may be edited while the run goes on.
        provenance = options.report and provenance_of(description, options.known or ())
        with workers(options.workers) as executor:
            problem = description.problem(executor)
            used = files_of(description, options.known or ())
            journal = filter(None, [description.options.get("journal")])
            _check_outputs(options, [*used, *journal], input_names(as_hierarchy(problem)))
            seed = resumable_seed(problem, options.seed)
            seed = secrets.randbits(32) if seed is None else seed
            # The message repeats these.
            warnings.simplefilter("ignore", ConvergenceWarning)
            warnings.filterwarnings("ignore", "[0-9,]+ of the journal's", JournalWarning)
            found = method(problem, seed=seed, **settings)
        answer = answer_of(found)

    status: int = Exit.CONVERGED if found.converged else Exit.NOT_CONVERGED
    tables = (table.as_text(None if table.is_whole else _MOST_ROWS) for table in answer.tables)
    text = "\n\n".join([f"{answer.text}\n  seed {seed}", *tables])
    summary = answer.summary | {"seed": seed, "warnings": doubts}
    if not show(as_json(summary) if options.json else text):
        status = Exit.NOT_WRITTEN
    if options.solves is not None:
        try:
            _output.replace(Path(options.solves), as_csv(found.solves))
        except Exception as error:
            status = refuse(f"the solves were not written: {error}", Exit.NOT_WRITTEN)
    if provenance:
        try:
            page = _report.page(description, provenance, found, answer, summary, settings)
            _output.replace(Path(options.report), page)
        except Exception as error:
            status = refuse(f"the report was not written: {error}", Exit.NOT_WRITTEN)
    return status


def _check_outputs(
    options: argparse.Namespace, read: Iterable[Path], inputs: Sequence[str] = ()
) -> None:
    in_use = list(read)
    for option, path, is_ours in (
        ("--report", options.report, _output.is_report),
        ("--solves", options.solves, partial(_output.is_table_of_solves, inputs)),
    ):
        if path is not None:
            _output.check_writable(option, Path(path), in_use, is_ours)
            in_use.append(Path(path))
