"""A private copy of the project in which to build, edit and break things."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).parents[1]
PARTS = (
    "src",
    "workflow",
    "config",
    "profiles",
    "Snakefile",
    "environment.yml",
    "requirements.lock",
)

# The real scripts and rules on problems that take no time.
SMALL_SOURCE = """
title: Small
studies:
  truth: {model: convex, estimator: polar_quadrature, runs: 1}
  small_sis:
    model: convex
    estimator: sis
    reference: truth
    settings: {kernel: [acs, vmfn], seed_fraction: 0.1, weight_cov: 1, samples: [100, 200]}
    runs: 12
    jobs: 3
    quick: {runs: 3, jobs: 2, settings: {samples: 200}}
  small_sus:
    model: convex
    estimator: subset_simulation
    settings: {samples: 100}
    runs: 40
outputs:
  fig01: {caption: "Costs <b>& *more*", script: article1/costs_by_kernel, studies: [small_sis]}
  table: {caption: Quoted., script: quoted_table, claims: true}
"""
SMALL_CLAIMS = """
small:
  convex:
    place: Section 1
    statement: "P is <b>4.2e-3</b> | *roughly*"
    quantity: mean
    printed: 4.2e-3
    accept: {relative: 0.5}
    ours: {statistic: mean, study: small_sus}
  kernels:
    place: Section 2, Figure 1
    statement: Both kernels are cheap.
    finding: a-heading
    quantity: cost
    ours: {statistic: cost, study: small_sis}
    checks:
      - {where: {kernel: acs}, accept: {below: 1}}
      - {where: {kernel: vmfn}, aside: ours}
"""


def runs_of(estimates, cost=10.0, **setting):
    columns = {"variant": np.nan, "estimate": estimates, "cov": np.nan, "cost": cost, "steps": 3}
    return pd.DataFrame(setting | columns | {"converged": np.asarray(estimates) > 0})


class Project:
    def __init__(self, root):
        self.root = root

    @classmethod
    def whole(cls, root):
        for part in PARTS:
            if (ROOT / part).is_dir():
                shutil.copytree(
                    ROOT / part, root / part, ignore=shutil.ignore_patterns("__pycache__")
                )
            else:
                shutil.copy(ROOT / part, root / part)
        return cls(root)

    @classmethod
    def small(cls, root):
        project = cls.whole(root)
        (root / "config/small.yaml").write_text(SMALL_SOURCE)
        (root / "config/claims.yaml").write_text(SMALL_CLAIMS)
        settings = root / "config/config.yaml"
        settings.write_text(re.sub(r"sources: .*", "sources: [small]", settings.read_text()))
        return project

    def copy_to(self, root):
        shutil.copytree(self.root, root, dirs_exist_ok=True)
        return Project(root)

    def start(self, *arguments, cores=2, env=None):
        command = [sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments]
        return subprocess.Popen(
            command,
            cwd=self.root,
            env=os.environ | (env or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def build(self, *arguments, succeeds=True, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, output[-5000:]
        return output

    def planned(self, *arguments):
        """The rules that a build would run, and the studies that it would simulate."""
        plan = self.build("--dry-run", *arguments)
        rules = set(re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE))
        return rules, set(re.findall(r"wildcards: study=(\w+), part=", plan))

    def edit(self, file, old, new):
        text = (self.root / file).read_text()
        assert old in text
        (self.root / file).write_text(text.replace(old, new, 1))

    def outputs(self):
        files = [*self.root.glob("figures/**/*.*"), *self.root.glob("results/**/[!.]*.*")]
        return {
            str(file.relative_to(self.root)): file.read_bytes()
            for file in files
            if not {"parts", "receipts"} & set(file.parts) and not file.name.startswith(".")
        }
