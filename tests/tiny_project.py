"""The real rules around one study and one table that take no time, and whose jobs can be upset."""

import os
import re
import signal
import time

import psutil
from workflow_helpers import Project

RECIPE = "src/rare_events/studies/recipes/_probe.py"
HELPER = "src/rare_events/studies/recipes/_probe_helper.py"
SCRIPT = "workflow/scripts/tiny.py"
RULES = "workflow/rules/tiny.smk"
CONFIG = "config/tiny.yaml"
TABLE = "figures/quick/tiny/table.csv"
FILES = {
    CONFIG: """
title: Tiny
studies:
  probed: {model: convex, estimator: probe, settings: {samples: [10, 20]}, runs: 3}
  other: {model: convex, estimator: probe, settings: {samples: [7]}, runs: 2}
outputs:
  table: {caption: Caption 1}
""",
    RULES: """
rule tiny_table:
    input:
        **summaries("probed"),
        stamp=stamp("tiny_table"),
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

from rare_events.result import Result
from rare_events.studies.recipes._probe_helper import FACTOR, upset


def probe(problem, *, samples, seed):
    upset("simulate")
    return Result("probe", np.random.default_rng(seed).random(samples).mean() / FACTOR)
""",
    SCRIPT: """
from pathlib import Path

from rare_events.studies.job import Job
from rare_events.studies.recipes._probe_helper import upset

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
        (root / name).write_text(text)
    settings = root / "config/config.yaml"
    settings.write_text(re.sub(r"sources:.*(\n .*)*", "sources: [tiny]", settings.read_text()))
    return project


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
