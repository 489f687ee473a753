"""A build that ends well has the bytes of a build from nothing, whatever happened before it."""

import os
import random
import re
import shutil
import time

import pytest
from tiny_project import CONFIG, HELPER, RULES, SCRIPT, TABLE, kill_all, paused, resume, tiny
from workflow_helpers import Project

pytestmark = [pytest.mark.xdist_group("staleness"), pytest.mark.slow]
SUMMARY = "results/quick/summaries/probed.csv"
# Each edit goes back and forth, so that a sequence also returns to earlier states.
EDITS = {
    "library": (HELPER, "FACTOR = 1", "FACTOR = 2"),
    "settings": (CONFIG, "[10, 20]", "[10, 30]"),
    "caption": (CONFIG, "Caption 1", "Caption 2"),
    "script": (SCRIPT, "version 1", "version 2"),
    "rule": (RULES, '"probed"', '"other"'),
    "seed": ("config/config.yaml", "\nseed: 2021", "\nseed: 7"),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = tiny(tmp_path_factory.mktemp("built"))
    project.build(TABLE)
    return project


@pytest.fixture
def project(built, tmp_path):
    return built.copy_to(tmp_path)


@pytest.fixture(scope="module")
def from_nothing(built, tmp_path_factory):
    """The table that a new copy gives after these edits."""
    known = {frozenset(): table(built)}

    def table_after(*edits):
        if frozenset(edits) not in known:
            fresh = built.copy_to(tmp_path_factory.mktemp("fresh"))
            for folder in ("results", "figures", "logs", ".snakemake", ".cache/stamps"):
                shutil.rmtree(fresh.root / folder)
            for edit in edits:
                fresh.edit(*EDITS[edit])
            fresh.build(TABLE)
            assert table(fresh) not in known.values(), "an edit that changes nothing tests nothing"
            known[frozenset(edits)] = table(fresh)
        return known[frozenset(edits)]

    return table_after


def table(project):
    return (project.root / TABLE).read_bytes()


def jobs(messages):
    return re.findall(r"^localrule (\w+):", messages, re.MULTILINE)


def test_a_failed_job_runs_again(project, from_nothing):
    project.edit(*EDITS["library"])
    for _ in range(2):
        project.build("tiny_table", env={"FAIL": "simulate"}, succeeds=False)
    project.build("tiny_table")
    assert table(project) == from_nothing("library")


def test_going_back_simulates_nothing_until_the_unused_parts_are_cleared(project, from_nothing):
    shutil.rmtree(project.root / ".snakemake")
    project.build(TABLE, "--config", "seed=7")
    assert table(project) != from_nothing()
    assert jobs(project.build(TABLE)) == ["summarise", "tiny_table"]
    assert table(project) == from_nothing()

    assert len(list(project.root.glob("results/quick/parts/probed/*"))) == 2
    project.build("clear_unused_parts")
    assert len(list(project.root.glob("results/quick/parts/probed/*"))) == 1
    assert jobs(project.build(TABLE)) == []


def test_a_dry_run_and_lost_bookkeeping_cost_no_simulation(project):
    assert "simulate" in project.planned(TABLE, "--config", "seed=7")[0]
    for folder in (".snakemake", ".cache/stamps", "logs", "results/quick/parts"):
        shutil.rmtree(project.root / folder)
    assert jobs(project.build(TABLE)) == []


@pytest.mark.parametrize("stage", ["simulate", "draw"])
def test_a_job_that_outlives_its_build_overwrites_nothing(project, from_nothing, stage):
    project.edit(*EDITS["seed"])
    build, job = paused(project, stage, TABLE)
    build.kill()
    build.wait()
    project.edit(EDITS["seed"][0], *EDITS["seed"][:0:-1])
    project.edit(*EDITS["settings"])
    project.build(TABLE)
    resume(project, job)
    assert table(project) == from_nothing("settings")
    assert jobs(project.build(TABLE)) == []


def test_code_that_is_edited_while_its_job_runs_is_not_cached(project):
    build, job = paused(project, "simulate", TABLE, "--config", "seed=7")
    project.edit(*EDITS["library"])
    resume(project, job)
    assert "_probe_helper.py was edited during the build" in build.communicate()[0]
    assert build.returncode


def test_a_second_build_waits_for_the_first(project, from_nothing):
    first, job = paused(project, "draw", TABLE, "--config", "seed=7")
    second = project.start(TABLE)
    assert any("Waiting for another build" in line for line in iter(second.stdout.readline, ""))
    resume(project, job)
    first.communicate(), second.communicate()
    assert (first.returncode, second.returncode) == (0, 0)
    assert table(project) == from_nothing()


def test_damaged_files_are_made_again_whatever_their_dates(project, from_nothing):
    (part,) = project.root.glob("results/quick/parts/probed/*")
    for file in (part, project.root / SUMMARY, project.root / TABLE):
        file.write_bytes(b"" if file == part else file.read_bytes().splitlines(keepends=True)[0])
        os.utime(file, (time.time() + 3 * 3600,) * 2)
    assert jobs(project.build(TABLE)) == ["simulate", "summarise", "tiny_table"]
    assert table(project) == from_nothing()


class Saboteur:
    """Things that can happen to a project between two builds."""

    def __init__(self, project, rng):
        self.project, self.rng, self.edits = project, rng, set()

    def edit(self):
        name = self.rng.choice(list(EDITS))
        file, old, new = EDITS[name]
        self.project.edit(file, *((new, old) if name in self.edits else (old, new)))
        self.edits ^= {name}

    def fail(self):
        stage = self.rng.choice(["simulate", "draw"])
        self.project.start(TABLE, env={"FAIL": stage}).communicate()

    def kill(self):
        kill_all(paused(self.project, "draw", TABLE, "--force")[0])

    def dry_run(self):
        self.project.planned(TABLE, "--config", "seed=3")

    def forget(self):
        folder = self.rng.choice([".snakemake", ".cache/stamps", "results/quick/receipts"])
        shutil.rmtree(self.project.root / folder, ignore_errors=True)

    def damage(self):
        files = [
            *self.project.root.glob("results/**/*.*"),
            *self.project.root.glob("figures/*/*/*"),
        ]
        file = self.rng.choice(sorted(files))
        dates = file.stat()
        file.write_bytes(file.read_bytes()[:-9])
        os.utime(file, ns=(dates.st_atime_ns, dates.st_mtime_ns))


@pytest.mark.parametrize("seed", range(int(os.environ.get("STALENESS_SEEDS", 1))))
def test_a_random_sequence_of_edits_faults_and_builds(project: Project, from_nothing, seed):
    rng = random.Random(seed)
    saboteur = Saboteur(project, rng)
    faults = ["fail", "kill", "dry_run", "forget", "damage", "damage", "forget", "fail"]
    rng.shuffle(faults)
    for first, second in zip(faults[::2], faults[1::2], strict=True):
        for action in ("edit", first, *["edit"] * rng.randrange(2), second):
            getattr(saboteur, action)()
        project.build(rng.choice([TABLE, "tiny_table", "tiny"]))
        assert table(project) == from_nothing(*saboteur.edits)
