"""`rare-events estimate`."""

import argparse

import rare_events
from rare_events.cli._answers import summary_of, tables_of
from rare_events.cli._method import run_method
from rare_events.cli._options import method_settings
from rare_events.cli._report import Answer
from rare_events.cli._table import figure, span
from rare_events.results.result import Result


def run(options: argparse.Namespace) -> int:
    method = getattr(rare_events, options.method)
    if options.solves is not None and options.method != "estimate":
        raise ValueError(f"--solves does not apply to --method {options.method}")
    return run_method(options, method, method_settings(method, options), _answer)


def _answer(result: Result) -> Answer:
    text, summary = repr(result), summary_of(result)
    if result.converged and result.interval is not None and result.reliability_index is not None:
        text += f"\n  reliability index {result.reliability_index:.3f}"
    return Answer(
        "Failure probability",
        text,
        summary,
        tables_of(summary),
        _headline(result),
        _warnings(result),
    )


def _answer_facts(result: Result) -> dict[str, str]:
    facts = {"Probability of failure": figure(result.probability, 3)}
    if result.interval is not None:
        facts["95% interval"] = span(result.interval)
    if result.cov is not None:
        facts["Coefficient of variation"] = f"{result.cov:.1%}"
    if result.reliability_index is not None:
        facts["Reliability index"] = figure(result.reliability_index, 4)
    return facts


def _headline(result: Result) -> dict[str, str]:
    facts = _answer_facts(result) if result.converged else {"Result": "no answer"}
    facts["Solves"] = f"{result.evaluations:,}"
    if result.cost != result.evaluations:
        facts["Cost in finest-level solves"] = f"{result.cost:,.0f}"
    if result.reused_solves:
        facts["Reused from the journal"] = f"{result.reused_solves:,}"
    if result.known_solves:
        facts["Known solves"] = f"{result.known_solves:,}"
    return facts


def _warnings(result: Result) -> list[str]:
    found = [] if result.converged else ["The run did not converge, so it gives no answer."]
    found += [result.message] if result.message else []
    if result.failed_solves:
        found.append(f"{result.failed_solves:,} solves failed, and were counted as on_nan says.")
    if result.converged and result.interval is None:
        found.append(f"The method {result.method} gives no interval for this run's error.")
    return found
