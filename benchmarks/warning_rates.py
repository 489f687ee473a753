"""How often the methods that rest on assumptions warn, and how often they are wrong in silence.

Run: OPENBLAS_NUM_THREADS=1 python benchmarks/warning_rates.py [--runs 10] [--each] [method ...]
"""

import argparse
from typing import NamedTuple

import numpy as np
from engineering_problems import ENGINEERING
from reliability_problems import COMPARISON, FURTHER
from scoring import print_header, print_row, run_ours
from tabulated import quick_limit_state

import rare_events

# FORM and SORM have no interval. They are right within these factors, and otherwise wrong.
WRONG_FACTORS = {"form": 2.0, "sorm": 1.5}
METHODS = [*WRONG_FACTORS, "line_sampling", "importance_sampling"]
# A problem counts as right or close if this share of its runs is.
MOSTLY = 0.9
CLOSE_FACTOR = 1.25
REFERENCE_ERROR = 0.005  # line sampling can be sharper than the sampled references
MOST_INPUTS = 100  # SORM takes n² solves


def quick_problem(case):
    """A table of quantiles would hide discrete inputs from the checks."""
    problem = case.problem()
    if problem.discrete_inputs:
        return problem
    return rare_events.Problem(quick_limit_state(case), problem.dimension)


class Verdict(NamedTuple):
    close: bool = False
    right: bool = False
    wrong: bool = False
    warned: bool = True


def verdict(name, outcome, truth):
    """A sampler is right if its interval holds, and wrong if one of twice the width does not."""
    if outcome.probability == 0 or not (outcome.interval or name in WRONG_FACTORS):
        return Verdict()  # the run did not converge
    error = abs(np.log(outcome.probability / truth))
    if name in WRONG_FACTORS:
        right = error < np.log(WRONG_FACTORS[name])
        wrong = not right
    else:
        end = outcome.interval[int(truth > outcome.probability)]
        reach = abs(np.log(end / outcome.probability))
        right, wrong = error <= reach + REFERENCE_ERROR, error > 2 * reach + REFERENCE_ERROR
    return Verdict(right and error < np.log(CLOSE_FACTOR), right, wrong, outcome.warned)


def judge(name, problem, truth, runs):
    """The verdicts of the runs, as arrays. A first run without any answer is the only one."""
    verdicts = []
    for seed in range(runs):
        # A run in doubt has no interval, so the same run without its checks is judged.
        method = getattr(rare_events, name)
        warned = run_ours(method, problem, seed).warned
        outcome = run_ours(method, problem, seed, check=False)._replace(warned=warned)
        verdicts.append(verdict(name, outcome, truth))
        if seed == 0 and outcome.probability == 0:
            break
    return Verdict(*np.array(verdicts).T)


def share(flags):
    flags = np.concatenate(flags)
    return f"{flags.sum()} of {len(flags)} ({flags.mean():.1%})" if len(flags) else "none"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--each", action="store_true", help="list the problems with a fault")
    parser.add_argument("methods", nargs="*", default=METHODS)
    options = parser.parse_args()
    cases = {
        label: (problem, case.probability)
        for label, case in (COMPARISON | FURTHER | ENGINEERING).items()
        if case.probability and (problem := quick_problem(case)).dimension <= MOST_INPUTS
    }
    print(f"{len(cases)} problems, {options.runs} runs of each")
    print_header("Runs that warn", "close problems", "right problems", "wrong runs")
    for name in options.methods:
        judged = {label: judge(name, *case, options.runs) for label, case in cases.items()}
        print_row(
            f"`{name}`",
            share([runs.warned for runs in judged.values() if runs.close.mean() >= MOSTLY]),
            share([runs.warned for runs in judged.values() if runs.right.mean() >= MOSTLY]),
            share([runs.warned[runs.wrong] for runs in judged.values()]),
        )
        for label, runs in judged.items() if options.each else ():
            if silent := (runs.wrong & ~runs.warned).sum():
                print(f"  {label}: {silent} wrong in silence", flush=True)
            if runs.right.mean() >= MOSTLY and runs.warned.any():
                alarms, close = runs.warned.sum(), runs.close.sum()
                print(f"  {label}: mostly right, {close} close, but {alarms} warn", flush=True)
