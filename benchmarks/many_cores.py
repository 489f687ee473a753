"""The paper scale on 32 cores, simulated from its jobs' times and their graph.

    snakemake --cores 2
    python benchmarks/many_cores.py [FOLDER_OF_THAT_BUILD]

A job that simulates gets an equal share of its study's core time in the record. Any other job gets
the wall time that Snakemake noted in the build above. Whenever a core is free, it takes a random
job among the ready ones of the highest priority.
"""

import heapq
import json
import random
import re
import statistics
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from replication.record.published import read_manifest

ROOT = Path(__file__).parents[1]
CORES, ORDERS = 32, 21
START = 2.0  # seconds in which a job that simulates loads its libraries and builds its model


@dataclass(eq=False)
class Job:
    log: str
    seconds: float
    priority: int
    inputs: set[str]
    outputs: set[str]


def planned_jobs():
    """The fields of each job, as a dry run prints them."""
    command = [sys.executable, "-m", "snakemake", "-n", "--forceall", "--config", "scale=paper"]
    plan = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    blocks = re.findall(r"^(?:local)?rule \w+:\n((?:    .*\n)+)", plan, re.MULTILINE)
    jobs = [dict(re.findall(r"    (\w+): (.*)", block)) for block in blocks]
    return [job for job in jobs if "log" in job]


def timed_jobs(build):
    notes = [file for file in Path(build, ".snakemake/metadata").rglob("*") if file.is_file()]
    measured = {
        note["log"][0].replace("/published/", "/paper/"): note["endtime"] - note["starttime"]
        for note in (json.loads(file.read_text()) for file in notes)
        if note.get("starttime") and note.get("log") and "/published/" in note["log"][0]
    }
    plan = planned_jobs()
    studies = [re.search(r"/simulate/(\w+)/", job["log"]) for job in plan]
    parts = Counter(study[1] for study in studies if study)
    for job, study in zip(plan, studies, strict=True):
        if study:
            whole = read_manifest(ROOT / "resources/published", study[1])["core_seconds"]
            seconds = START + whole / parts[study[1]]
        elif (seconds := measured.get(job["log"])) is None:
            print(f"no time for {job['log']}; it gets the median")
            seconds = statistics.median(measured.values())
        files = (set(job.get(kind, "").split(", ")) - {""} for kind in ("input", "output"))
        yield Job(job["log"], seconds, int(job.get("priority", 0)), *files)


def wall_time(jobs, seed):
    waiting = random.Random(seed).sample(jobs, len(jobs))
    waiting.sort(key=lambda job: -job.priority)
    missing = set().union(*(job.outputs for job in jobs))
    now, running = 0.0, []
    while waiting or running:
        ready = [job for job in waiting if missing.isdisjoint(job.inputs)]
        for job in ready[: CORES - len(running)]:
            waiting.remove(job)
            heapq.heappush(running, (now + job.seconds, id(job), job))
        now, _, ended = heapq.heappop(running)
        missing -= ended.outputs
    return now


def main(build=ROOT):
    jobs = list(timed_jobs(build))
    total, longest = sum(job.seconds for job in jobs), max(jobs, key=lambda job: job.seconds)
    print(f"{len(jobs)} jobs, {total / 60:.0f} core-minutes")
    print(f"longest: {longest.seconds:.0f} s, {longest.seconds / total:.2%} of all ({longest.log})")
    gains = sorted(total / wall_time(jobs, seed) for seed in range(ORDERS))
    print(
        f"{CORES} cores: {gains[ORDERS // 2]:.1f} times faster ({gains[0]:.1f} to {gains[-1]:.1f})"
    )


main(*sys.argv[1:])
