"""The processor time of the studies at the paper scale, in this checkout and in another.

    git worktree add ../before bf220f6
    python benchmarks/study_times.py ../before [ONE_RUN_IN]

Both repeat the same evenly spaced runs of each study that they share, one in 50 unless told, under
this checkout's pin. The time is scaled up to all runs. The two take turns, run by run, so that they
meet the same load on the machine.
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

from replication.runs.simulation import simulate
from replication.runs.study import Study

AS_IN_A_JOB = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}


def serve():
    """Answer each line of the input, which names a run, with its time."""
    for line in sys.stdin:
        study, *task = json.loads(line)
        start = time.process_time()
        with redirect_stderr(io.StringIO()):  # each unconverged run gives its reason
            simulate(Study(**study), *task)
        print(time.process_time() - start, flush=True)


def start_in(checkout):
    from replication.runs.arithmetic import pinned_environment  # the other has none

    return subprocess.Popen(
        [sys.executable, Path(__file__).resolve()],
        cwd=checkout,
        env=os.environ | pinned_environment() | AS_IN_A_JOB | {"PYTHONPATH": "src"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def seconds(worker, manifest, task):
    request = json.dumps([manifest["study"], *task, manifest["root_seed"]])
    print(request, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def core_minutes(workers, manifest, one_run_in):
    tasks = list(Study(**manifest["study"]).tasks())
    size = -(-len(tasks) // one_run_in)
    sample = [tasks[(2 * k + 1) * len(tasks) // (2 * size)] for k in range(size)]
    for worker in workers:
        seconds(worker, manifest, sample[0])  # compile, and build the model
    times = pd.DataFrame([seconds(worker, manifest, task) for worker in workers] for task in sample)
    return (times.mean() * len(tasks) / 60).tolist()


def manifests(checkout):
    files = sorted(Path(checkout, "resources/published").glob("*.json"))
    return {file.stem: json.loads(file.read_text()) for file in files}


def compare(other, one_run_in=50):
    this, theirs = Path(__file__).parents[1], manifests(other)
    with start_in(other) as first, start_in(this) as second:
        minutes = {
            name: core_minutes([first, second], manifest, int(one_run_in))
            for name, manifest in manifests(this).items()
            if name in theirs and theirs[name]["study"] == manifest["study"]
        }
    times = pd.DataFrame(minutes, index=["other", "this"]).T
    times.loc[f"all {len(times)} studies"] = times.sum()
    print(times.assign(speedup=times["other"] / times["this"]).round(2).to_string())


if sys.argv[1:]:
    compare(*sys.argv[1:])
else:
    serve()
