"""The processor time of all studies at the paper scale, in this checkout and in another.

    git worktree add ../before a25615f
    python benchmarks/study_times.py ../before

Each checkout repeats evenly spaced runs of each study in its own record, with their seeds, and the
time is scaled up to all runs. The two work at the same time, so that they share the machine's load.
"""

import io
import json
import os
import subprocess
import sys
import time
from contextlib import redirect_stderr
from pathlib import Path

import pandas as pd

ONE_RUN_IN = 50
AS_IN_A_JOB = {
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}


def core_minutes(manifest):
    from rare_events.studies.simulation import simulate
    from rare_events.studies.study import Study

    study = Study(**manifest["study"])
    tasks = list(study.tasks())
    size = -(-len(tasks) // ONE_RUN_IN)
    sample = [tasks[(2 * k + 1) * len(tasks) // (2 * size)] for k in range(size)]
    simulate(study, *sample[0], manifest["root_seed"])  # compile, and build the model
    start = time.process_time()
    for task in sample:
        simulate(study, *task, manifest["root_seed"])
    return (time.process_time() - start) * len(tasks) / size / 60


def start_in(checkout):
    return subprocess.Popen(
        [sys.executable, Path(__file__).resolve()],
        cwd=checkout,
        env=os.environ | AS_IN_A_JOB | {"PYTHONPATH": "src"},
        stdout=subprocess.PIPE,
    )


def compare(other):
    workers = {"other": start_in(other), "this": start_in(Path(__file__).parents[1])}
    times = pd.DataFrame({name: json.load(worker.stdout) for name, worker in workers.items()})
    shared = times.dropna().sum()
    times.loc["studies in both"], times.loc["all studies"] = shared, times.sum()
    print(times.assign(speedup=times["other"] / times["this"]).round(2).to_string())


if len(sys.argv) > 1:
    compare(sys.argv[1])
else:
    manifests = sorted(Path("resources/published").glob("*.json"))
    with redirect_stderr(io.StringIO()):  # each unconverged run gives its reason
        minutes = {path.stem: core_minutes(json.loads(path.read_text())) for path in manifests}
    print(json.dumps(minutes))
