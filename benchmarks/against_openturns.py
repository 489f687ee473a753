"""`estimate` and `subset_simulation` beside OpenTURNS. Needs the `bench` extra.

Run: OPENBLAS_NUM_THREADS=1 python benchmarks/against_openturns.py [--runs 40] [--reuse-peers]
"""

import argparse
import math
import time
from functools import partial

import numpy as np
import openturns as ot
import openturns_methods as peer
from reliability_problems import COMPARISON
from scoring import (
    geometric_mean,
    kept,
    print_header,
    print_row,
    run_estimate,
    score,
    score_outcomes,
)

from rare_events import Problem, subset_simulation

# Directional sampling has no search to pay for, so its work does not depend on this number.
DIRECTIONAL_SOLVES = 1000
UNTUNED = "directional sampling, untuned"
TIMED_RUNS = 11


def scores_of_openturns(runs, reuse):
    """For each method, a score for each problem; None where every run raised an error."""
    scores = {}
    for name, method in (peer.METHODS | {UNTUNED: peer.default_directional_sampling}).items():
        solves = DIRECTIONAL_SOLVES if "directional" in name else peer.SOLVES
        scores[name] = []
        for label, case in COMPARISON.items():
            compute = partial(peer.runs_of, method, case, runs, solves)
            outcomes = kept(f"{method.__name__}, {label}, {runs} x {solves}", compute, reuse)
            if errors := outcomes.count(None):
                print(f"{name} on {label}: {errors} runs raised an error and are left out")
            scores[name].append(score_outcomes(outcomes, case.probability))
    return scores


def compare_work(runs, reuse):
    theirs = scores_of_openturns(runs, reuse)
    untuned = theirs.pop(UNTUNED)
    best = least_works(theirs.values())
    ours = [score(run_estimate, case, runs) for case in COMPARISON.values()]
    columns = {"`estimate`": ours} | theirs
    print_header("Work (coverage)", *columns, "best of five")
    for row, name in enumerate(COMPARISON):
        print_row(name, *(cell([column[row]]) for column in columns.values()), f"{best[row]:.1f}")
    print_row("**Mean**", *map(cell, columns.values()), f"{geometric_mean(best):.1f}")
    plain = least_works((theirs | {"directional sampling": untuned}).values())
    print(f"\n{UNTUNED}: {cell(untuned)}; with it, the best of five: {geometric_mean(plain):.1f}")


def least_works(columns):
    return [min(s.work for s in row if s) for row in zip(*columns, strict=True)]


def cell(scores):
    """The geometric mean of the works and the mean coverage, where there was an answer."""
    if not (answered := [s for s in scores if s]):
        return "no answer"
    work, coverage = geometric_mean([s.work for s in answered]), [s.coverage for s in answered]
    return f"{work:,.{2 if work < 1 else 1}f} ({np.mean(coverage):.0%})"


def compare_time(runs):
    print_header("Inputs", "ours", "OpenTURNS, the same G", "OpenTURNS, symbolic G")
    for n in (2, 150):
        problem = Problem(lambda u: 3.5 - u.sum(axis=1) / math.sqrt(u.shape[1]), n)
        names = [f"u{k}" for k in range(n)]
        symbolic = ot.SymbolicFunction(names, [f"3.5 - ({' + '.join(names)}) / sqrt({n})"])
        methods = [
            partial(subset_simulation, problem, samples=peer.SAMPLES_A_LEVEL, check=False),
            partial(peer.run_openturns, peer.subset_simulation, peer.wrapped(problem, n)),
            partial(peer.run_openturns, peer.subset_simulation, symbolic),
        ]
        print_row(str(n), *(f"{milliseconds(method, runs):.1f} ms" for method in methods))


def milliseconds(method, runs):
    """The median CPU time of one run."""
    times = []
    for seed in range(runs):
        start = time.process_time()
        method(seed=seed)
        times.append(time.process_time() - start)
    return 1000 * np.median(times)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=40)
    parser.add_argument("--reuse-peers", action="store_true", help="keep OpenTURNS' last runs")
    options = parser.parse_args()
    print(f"OpenTURNS {ot.__version__}, {options.runs} runs")
    compare_work(options.runs, options.reuse_peers)
    compare_time(TIMED_RUNS)
