"""The pipeline of `estimate`, with known solves before it and a record of the solves after it."""

from dataclasses import replace
from typing import Any

from rare_events._adaptive.core.diagnostics import Estimate
from rare_events._adaptive.known.checked import Known, known_solves
from rare_events._adaptive.known.constants import VaryingConstants
from rare_events._adaptive.known.log import SolveLog
from rare_events._adaptive.known.runs import RunsOfCall
from rare_events._adaptive.known.sources import listed_sources
from rare_events._adaptive.pipeline import answer
from rare_events._adaptive.predicted.request import Request
from rare_events._steps.run import Run


def answer_with(run: Run, request: Request, given: Any) -> tuple[Estimate, dict[str, Any]]:
    """The estimate, and the further fields of its result. `given` is the argument `known`."""
    runs, known = RunsOfCall(run), Known()
    if listed_sources(given):
        question = (request.budget, request.target_cov, request.rounds, bool(request.gradient))
        known = known_solves(runs, given, question, request.budget, request.rounds)
        for other in runs.others:  # known solves at other constants were checked there
            run.cost += other.cost
            run.evaluations += other.evaluations
            run.failed_solves += other.failed_solves
        constants = VaryingConstants(known.batches, runs.constants)
        request = replace(
            request,
            known=constants.solves(known.batches),
            constants=constants(runs.constants),
            witnesses=runs.finest_points,
            rounds=request.rounds - known.rounds,
        )
    found = answer(run, request)
    found = replace(found, findings=(*known.findings, *found.findings))
    record = SolveLog(run.levels, runs.batches, known.batches, (run, found))
    return found, {"known_solves": len(known), "_record": record}
