"""What each mechanism of `estimate` is worth: the same runs with it and without it.

Run: OPENBLAS_NUM_THREADS=1 python benchmarks/estimate_ablation.py [MECHANISM ...]

Each mechanism is judged on the problems for which it exists. The error of a run joins its real
error and its stated one, at equal cost; the table gives its geometric mean without the mechanism
over that with it, and the largest such ratio for one problem. It takes about 10 minutes.
"""

import math
import multiprocessing
import pkgutil
import sys
from collections import defaultdict
from contextlib import ExitStack
from functools import cache
from unittest.mock import patch

import numpy as np
from estimate_accuracy import outcomes
from scoring import print_header, print_row

FIRST_SEED = 5000
MOST_SOLVES = 200_000  # a run that lacks a mechanism may otherwise take millions
# Each is a list of (set, budget, runs, pattern of names), as in estimate_accuracy.py.
GROUPS = {
    "generated": [("generated", 200, 80, "")],
    "series": [("series-levels", 200, 40, "")],
    "many inputs": [("elements", 200, 10, ""), ("elements", 500, 5, ""), ("flow-cell", 500, 3, "")],
    "few inputs": [("structures", 60, 2, ""), ("standard", 60, 2, "")],
    "other units": [("other-units", 200, 20, "")],
    "no budget": [("hard", 0, 1, "^(?!first|fibres, 20|2 out of 5)"), ("standard", 0, 2, "")],
}


def in_full(name):
    package = "_steps.design_points" if name.startswith(("modes.", "from_inside.")) else "_adaptive"
    return f"rare_events.{package}.{name}"


def original(name):
    return pkgutil.resolve_name(in_full(name))


def giving(value):
    return lambda *arguments: value


def without_families(*names):
    fit = original("sampled.proposal.SampledProposal._fit_families")

    def others(self):
        return {name: family for name, family in fit(self).items() if name not in names}

    return {"sampled.proposal.SampledProposal._fit_families": others}


def mechanisms():
    """For each name, its group of problems and what stands in for it."""
    similar = original("surrogate.features._similar_inputs")
    start = original("surrogate.features.Features.__init__")

    def scores_alone(self, *arguments):
        start(self, *arguments)
        self._is_normal = True

    return {
        "warp": (
            "few inputs",
            {
                f"surrogate.{m}.may_warp": giving(False)
                for m in ("process", "fitting", "likelihood")
            },
        ),
        "blend": ("few inputs", {"surrogate.features.Features.__init__": scores_alone}),
        "rival fit": (
            "generated",
            {"surrogate.fitting._SLIGHT_ERROR": np.inf, "surrogate.fitting._POOR_FIT": np.inf},
        ),
        "sums": (
            "generated",
            {"surrogate.features._similar_inputs": lambda q: (similar(q)[0], similar(q)[1][:, :0])},
        ),
        "regions": ("generated", {"surrogate.margin._OUTLYING": 1e100}),
        "first fit to safe values": (
            "other units",
            {"surrogate.margin.Margin._start": giving(None)},
        ),
        "plunges": ("other units", {"surrogate.margin._OTHER_UNITS": np.inf}),
        "check points": ("generated", {"predicted.schedule.Pipeline._checks_due": giving(0)}),
        "followed modes": ("series", {"predicted.leads._MOST_MODES": 0}),
        "ridges": ("generated", {"from_inside.SearchFromInside._edge_of_ridge": giving(None)}),
        "repeated fits": ("generated", {"predicted.proposal._MOST_FITS": 1}),
        "judged rounds": (
            "generated",
            {"correction.rounds.Correction.variance_under": giving(1.0)},
        ),
        "bands": (
            "many inputs",
            {"surrogate.features._similar_inputs": lambda q: (0 * similar(q)[0], similar(q)[1])},
        ),
        "calibration": ("generated", {"surrogate.margin._CALIBRATION_BOUNDS": (1.0, 1.0)}),
        "reflections": ("many inputs", {"predicted.points.reflections": lambda *a: a[2][None][:0]}),
        "lessons": ("many inputs", {"predicted.schedule._BLURRED": np.inf}),
        "planes": ("no budget", {"sampled.proposal.SampledProposal._try_planes": giving(None)}),
        "cut sets": ("no budget", without_families("cut sets")),
        "products": (
            "no budget",
            without_families("product", "pooled product", "product of components"),
        ),
        "several planes": ("no budget", {"sampled.facets._SPLITS": 0}),
        "tilt": ("no budget", {"sampled.cut_sets._NEWTON_STEPS": 0}),
        "noise": ("no budget", {"sampled.start.measure_noise": giving(0.0)}),
        "normals from signs": (
            "no budget",
            {"from_inside.SearchFromInside._tangent_from_signs": giving(None)},
        ),
        "later check points": ("no budget", {"modes._FEW_MODES": math.inf}),
    }


def runs_at(title, budget, seed, pattern):
    return list(outcomes(title, budget, [seed], pattern, max_evaluations=MOST_SOLVES))


def runs_of(group):
    """In forked processes, which inherit the patches."""
    jobs = [
        (title, budget, FIRST_SEED + run, pattern)
        for title, budget, count, pattern in GROUPS[group]
        for run in range(count)
    ]
    with multiprocessing.get_context("fork").Pool() as workers:
        return [run for runs in workers.starmap(runs_at, jobs, chunksize=1) for run in runs]


def log_error(run):
    """A run without an interval counts as an error of 100%."""
    stated = math.log(run.upper / run.lower) / 4 if run.lower else 1.0
    error = min(math.hypot(math.log(max(run.ratio, 1e-9)), stated), 1.0)
    return math.log(error * math.sqrt(max(run.cost, 1)))


def faults(runs):
    return sum(run.is_unanswered for run in runs), sum(run.is_far_miss for run in runs)


def main(names):
    baseline, table = cache(runs_of), mechanisms()
    print_header("Without", "Problems", "Runs", "Error", "Worst problem", "No answer", "Far misses")
    for name in names or table:
        group, replacements = table[name]
        whole = baseline(group)
        with ExitStack() as stack:
            for target, replacement in replacements.items():
                stack.enter_context(patch(in_full(target), replacement))
            reduced = runs_of(group)
        changes = defaultdict(list)
        for before, after in zip(whole, reduced, strict=True):
            changes[before.name].append(log_error(after) - log_error(before))
        every = np.concatenate(list(changes.values()))
        ratio, worst = math.exp(every.mean()), max(changes, key=lambda k: np.mean(changes[k]))
        print_row(
            name,
            group,
            str(len(every)),
            f"{ratio:.2f} ± {ratio * every.std() / math.sqrt(len(every)):.2f}",
            f"{math.exp(np.mean(changes[worst])):.1f} on {worst}",
            *(f"{a} → {b}" for a, b in zip(faults(whole), faults(reduced), strict=True)),
        )


if __name__ == "__main__":
    main(sys.argv[1:])
