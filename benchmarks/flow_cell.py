"""CPU time, accuracy and memory of the flow cell's fast solver, beside scikit-fem.

Run: OPENBLAS_NUM_THREADS=1 python benchmarks/flow_cell.py
"""

import time

import numpy as np
from memory import peak_megabytes

from rare_events import models, subset_simulation
from replication.analysis.solvers import flow_cell as reference

THRESHOLD = 0.03
ROUNDS = 9


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def per_sample(problem, u, batch):
    batches = np.split(u[:, : problem.dimension], len(u) // batch)
    return sum(seconds(problem, points) for points in batches) / len(u)


def show_scaling(levels, u):
    print("1/h   µs per sample   ns per node   (batches of 100)")
    for level, h in zip(levels, levels.mesh_sizes, strict=True):
        taken = np.median([per_sample(level, u[:100], 100) for _ in range(5)])
        print(f"{1 / h:<5.0f} {1e6 * taken:13.1f} {1e9 * taken / (1 / h + 1) ** 2:13.1f}")


def show_speed_up(problem, regions):
    """scikit-fem is timed on assembly and solve alone; the fast solver on field and path too."""
    mesh = reference.square_mesh(128)
    permeability = reference.solve(regions["prior"][0]).permeability
    cases = [(name, batch) for name in regions for batch in (100, 25)]
    # Taking turns spreads a busy machine's slow spells over both solvers.
    rounds = [
        [seconds(reference.darcy_velocity, mesh, permeability)]
        + [per_sample(problem, regions[name], batch) for name, batch in cases]
        for _ in range(ROUNDS)
    ]
    plain, *fast = np.median(rounds, axis=0)
    print(f"h = 1/128, scikit-fem RT0/P0: {1e3 * plain:.0f} ms")
    for (name, batch), taken in zip(cases, fast, strict=True):
        print(f"{name:8} batches of {batch:<4} {1e3 * taken:.3f} ms, {plain / taken:,.0f} times")


def show_accuracy(levels, regions):
    print("relative error against the float64 solver, 100 samples: median, largest")
    for level, h in zip(levels, levels.mesh_sizes, strict=True):
        columns = []
        for name, u in regions.items():
            points = u[:100, : level.dimension]
            exact = [level.limit_state.precise_time(point) for point in points]
            errors = np.abs((level(points) + THRESHOLD) / exact - 1)
            columns.append(f"{name} {np.median(errors):.1e} {errors.max():.1e}")
        print(f"{1 / h:<5.0f}", *columns, sep="   ")


def main():
    levels, rng = models.flow_cell(levels=8), np.random.default_rng(0)
    failed = subset_simulation(levels[4], samples=2000, check=False, seed=rng).failure_samples
    regions = {"prior": rng.standard_normal((500, 150)), "failure": rng.choice(failed, 500)}
    show_scaling(levels, regions["failure"])
    print(f"peak memory of the process so far: {peak_megabytes():.0f} MB\n")
    show_speed_up(levels[5], regions)
    show_accuracy(levels[:6], regions)
    print(f"peak memory with scikit-fem: {peak_megabytes():.0f} MB\n")
    for level in (levels[5], levels[7]):
        taken = seconds(level.limit_state.precise_time, regions["prior"][0])
        print(f"float64 solver, h = 1/{level.limit_state.cells}: {1e3 * taken:.0f} ms")
    print(f"peak memory with that: {peak_megabytes():.0f} MB")
    taken = per_sample(models.groundwater(), regions["prior"], 500)
    print(f"groundwater, h = 1/8: {1e6 * taken:.0f} µs")


if __name__ == "__main__":
    main()
