"""A control for the vMFN bias: the same kernel, with proposals fitted by an independent run."""

from functools import cache
from itertools import chain, repeat

from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._steps.sampling.kernels import Kernel
from rare_events._util.types import Seed
from rare_events.estimators.sis import _run_scheme, _Sampler
from rare_events.problem import Hierarchy, Problem, finest_level
from rare_events.results.result import Result
from replication.recipes.mlsis_experiment import _SEED_FRACTION, _Borrower, _Lender

_LENDER_SIZE = 40  # times as many samples as a borrowing run


def sis_with_borrowed_proposals(
    problem: Problem | Hierarchy, *, samples: int, weight_cov: float, seed: Seed = None
) -> Result:
    """SIS whose proposals come, step by step, from one large run that all runs share."""
    lender = _lender(problem, _LENDER_SIZE * samples, weight_cov)
    return _sis(problem, _PatientBorrower(lender), samples, weight_cov, seed)


class _PatientBorrower(_Borrower):
    """Keeps the last proposal if it takes more steps than the lender did."""

    def __init__(self, lender: _Lender) -> None:
        super().__init__(lender)
        self._proposals = chain(lender.proposals, repeat(lender.proposal))


@cache
def _lender(problem: Problem | Hierarchy, samples: int, weight_cov: float) -> _Lender:
    lender = _Lender("vmfn")
    _sis(problem, lender, samples, weight_cov, seed=0)
    return lender


def _sis(
    problem: Problem | Hierarchy, kernel: Kernel, samples: int, weight_cov: float, seed: Seed
) -> Result:
    with Run("sis", finest_level(problem), seed, MAX_EVALUATIONS, progress=False) as run:
        _run_scheme(_Sampler(run, kernel, samples, weight_cov, _SEED_FRACTION, 0))
    return run.result
