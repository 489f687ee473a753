"""Solves on a real, throw-away Slurm, through dask-jobqueue."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

WITH_SLURM = Path(__file__).with_name("with_slurm.sh")

# The tenth solve or so cancels the job that it runs in, as the end of a job's time would.
SOLVER = """
echo "${SLURM_JOB_ID:-local}" >> "$1/jobs"
if [ "$SLURM_JOB_ID" ] && [ "$(wc -l < "$1/jobs")" -ge 10 ] && mkdir "$1/cancelled"; then
    scancel "$SLURM_JOB_ID"
    sleep 100
fi
awk -v strength="$2" -v load="$3" 'BEGIN { printf "%.17g", strength - load }'
"""
SCRIPT = """
import json, os, sys
from dask_jobqueue import SLURMCluster
from distributed import Client
from scipy import stats
from rare_events import Command, Problem, importance_sampling

def run(executor):
    solver = Command(["sh", "solver.sh", os.getcwd(), "{{strength}}", "{{load}}"])
    inputs = {"strength": stats.norm(10, 1), "load": stats.norm(5, 1)}
    problem = Problem(solver, inputs=inputs, executor=executor, journal="journal", on_nan="fail")
    result = importance_sampling(problem, samples=60, seed=1)
    os.remove("journal")
    print(json.dumps([result.probability, result.interval, result.failed_solves]))

loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
with SLURMCluster(
    n_workers=2, cores=1, memory="1GB", walltime="00:10:00", nanny=False, scheduler_options=loopback
) as cluster, Client(cluster) as client:
    client.wait_for_workers(2, timeout=240)
    run(client)
run(None)
"""


def what_is_missing():
    for program in ("slurmctld", "slurmd", "sbatch", "munged", "ip", "unshare"):
        if not shutil.which(program):
            return f"{program}, from the Debian packages slurm-wlm, munge and iproute2"
    if not find_spec("dask_jobqueue"):
        return "dask-jobqueue, from the cluster extra"
    if subprocess.run(["unshare", "--net", "--pid", "true"], capture_output=True).returncode:
        return "root, to give the daemons a network of their own"
    return None


def test_a_cluster_that_loses_a_job_gives_the_local_result(tmp_path):
    if missing := what_is_missing():
        pytest.skip(f"needs {missing}")
    (tmp_path / "solver.sh").write_text(SOLVER)
    ended = subprocess.run(
        [WITH_SLURM, sys.executable, "-c", SCRIPT],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert ended.returncode == 0, ended.stderr
    on_cluster, local = map(json.loads, ended.stdout.splitlines())
    assert on_cluster == local
    assert local[0] > 0
    assert set((tmp_path / "jobs").read_text().split()) == {"1", "2", "local"}
    assert (tmp_path / "cancelled").exists()
