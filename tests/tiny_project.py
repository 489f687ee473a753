"""The real rules around one study and one table that take no time, and whose jobs can be upset."""

import os
import re
import signal
import time

import numpy as np
import psutil
from workflow_helpers import Project

from rare_events.studies._seeds import stable_seed
from replication.runs.rows import read_rows

RECIPE = "src/replication/recipes/probe.py"
HELPER = "src/replication/recipes/_probe_helper.py"
SCRIPT = "workflow/scripts/tiny.py"
RULES = "workflow/rules/tiny.smk"
SAMPLES = "workflow/scripts/samples/probe_numbers.py"
OWN, METHOD = "mine/studies.yaml", "mine/method.py"
WITH_OWN = ("--config", f"own={OWN}")
OWN_TABLE = "figures/published/own/table.csv"
CONFIG = "config/tiny.yaml"
TABLE = "figures/published/tiny/table.csv"
FILES = {
    CONFIG: """
title: Tiny
studies:
  probed: {model: convex, estimator: probe, settings: {samples: [10, 20]}, runs: 3}
  truth: {model: convex, estimator: probe, settings: {samples: 99}, runs: 1}
  other: {model: convex, estimator: probe, settings: {samples: [7]}, runs: 2}
samples:
  probe_numbers: {settings: {samples: 3}}
outputs:
  table: {caption: Caption 1}
""",
    SAMPLES: """
from rare_events.studies.job import Job
from replication.recipes._probe_helper import FACTOR

job = Job.from_command_line()
job.save_samples(numbers=[FACTOR] * job.settings["samples"])
""",
    OWN: """
title: Mine
studies:
  mine:
    model: convex
    estimator: method.py:method
    settings: {samples: [5, 6]}
    runs: 3
    files: [offset.txt]
outputs:
  table: {caption: Mine., script: draw.py, studies: [mine, probed]}
""",
    METHOD: """
from pathlib import Path

from rare_events import Result
from replication.recipes._probe_helper import upset

SCALE = 1


def method(problem, *, samples, seed, grade=""):
    upset("simulate")
    with open("calls", "a") as calls:
        print("mine", file=calls)
    offset = float(Path("mine/offset.txt").read_text())
    return Result("mine", SCALE * (seed % 97 + offset + len(grade)) / 1000)
""",
    "mine/offset.txt": "1",
    "mine/draw.py": """
import os
import sys
from pathlib import Path

for file in snakemake.output:
    Path(file).write_text("".join(Path(summary).read_text() for summary in snakemake.input))
if os.environ.get("FAIL") == "exit":
    sys.exit("no")
""",
    RULES: """
rule tiny_table:
    input:
        **summaries("probed"),
    output:
        **table("tiny/table"),
    params:
        job=job,
    script:
        "../scripts/tiny.py"
""",
    HELPER: """
import os
import time
from pathlib import Path

FACTOR = 1


def upset(stage):
    if os.environ.get("FAIL") == stage:
        raise RuntimeError("a fault from outside")
    if os.environ.get("PAUSE") == stage and not Path("resume").exists():
        Path("pid").write_text(str(os.getpid()))
        Path("pid").rename("paused")
        deadline = time.monotonic() + 300
        while not Path("resume").exists() and time.monotonic() < deadline:
            time.sleep(0.02)
""",
    RECIPE: """
import numpy as np

from rare_events.results.result import Result
from replication.recipes._probe_helper import FACTOR, upset


def probe(problem, *, samples, seed):
    upset("simulate")
    with open("calls", "a") as calls:
        print("probe", file=calls)
    return Result("probe", np.random.default_rng(seed).random(samples).mean() / FACTOR)
""",
    SCRIPT: """
from pathlib import Path

from rare_events.studies.job import Job
from replication.recipes._probe_helper import upset

job = Job.from_snakemake(snakemake)
text = Path(snakemake.input[0]).read_text() + f"version 1, {job.settings['caption']}{job.changes}"
upset("draw")
for kind in job.outputs:
    job.output(kind).write_text(text)
""",
}


def tiny(root):
    project = Project.whole(root)
    for name, text in FILES.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    settings = root / "config/config.yaml"
    settings.write_text(re.sub(r"sources:.*(\n .*)*", "sources: [tiny]", settings.read_text()))
    return project


def published(root):
    """With a record of its own, and built once."""
    project = tiny(root)
    project.build("publish", "--config", "scale=paper")
    project.build()
    project.build(*WITH_OWN)
    calls(project)
    return project


def calls(project):
    """How many runs were computed since this was last asked."""
    file = project.root / "calls"
    count = len(file.read_text().split()) if file.exists() else 0
    file.unlink(missing_ok=True)
    return count


def rows_of(project, study):
    return read_rows(project.root / f"results/published/runs/{study}.csv.gz")


def estimates(project, study):
    return [row["estimate"] for row in rows_of(project, study)]


def todays_estimates(project, study):
    """What the probe gives for the study's rows, worked out here from the project's text."""
    factor = int(re.search(r"FACTOR = (\d+)", (project.root / HELPER).read_text())[1])
    root_seed = int(
        re.search(r"\nseed: (\d+)", (project.root / "config/config.yaml").read_text())[1]
    )
    found = []
    for row in rows_of(project, study):
        samples = int(row["samples"])
        seed = stable_seed(root_seed, study, {"samples": samples}, int(row["run"]))
        found.append(f"{np.random.default_rng(seed).random(samples).mean() / factor:.9e}")
    return found


def paused(project, stage, *arguments):
    """A build whose job waits at this stage, and that job's process id."""
    for name in ("paused", "resume"):
        (project.root / name).unlink(missing_ok=True)
    build = project.start(*arguments, env={"PAUSE": stage})
    while not (project.root / "paused").exists():
        assert build.poll() is None, build.communicate()[0]
        time.sleep(0.02)
    return build, int((project.root / "paused").read_text())


def resume(project, job):
    """Let the job go on, and wait for its end."""
    process = psutil.Process(job)
    (project.root / "resume").touch()
    try:
        while process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.02)
    except psutil.NoSuchProcess:
        pass


def kill_all(build):
    os.killpg(build.pid, signal.SIGKILL)
    build.communicate()
