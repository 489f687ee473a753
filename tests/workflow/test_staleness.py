"""A build that ends well has the bytes of a build from nothing, whatever happened before it."""

import os
import random
import shutil
import subprocess
import sys

import pytest
from tiny_project import (
    CONFIG,
    HELPER,
    METHOD,
    OWN,
    OWN_TABLE,
    RULES,
    SCRIPT,
    TABLE,
    WITH_OWN,
    calls,
    estimates,
    kill_all,
    paused,
    resume,
    todays_estimates,
)
from workflow_helpers import jobs

pytestmark = pytest.mark.slow
SEED_7 = ("--config", "seed=7")
# Each edit goes back and forth, so that a sequence also returns to earlier states.
EDITS = {
    "library": (HELPER, "FACTOR = 1", "FACTOR = 2"),
    "harmless": (HELPER, "+ 300", "+ 301"),
    "settings": (CONFIG, "[10, 20]", "[10, 30]"),
    "runs": (CONFIG, "runs: 3", "runs: 4"),
    "caption": (CONFIG, "Caption 1", "Caption 2"),
    "script": (SCRIPT, "version 1", "version 2"),
    "rule": (RULES, '"probed"', '"other"'),
    "seed": ("config/config.yaml", "\nseed: 2021", "\nseed: 7"),
    "own code": (METHOD, "SCALE = 1", "SCALE = 2"),
    "own runs": (OWN, "runs: 3", "runs: 5"),
    "own data": ("mine/offset.txt", "1", "2"),
}


def tables(project):
    return [(project.root / file).read_text() for file in (TABLE, OWN_TABLE)]


def tables_from_nothing(project):
    fresh = project.from_nothing(project.root.with_name("fresh"))
    fresh.build(TABLE, OWN_TABLE, *WITH_OWN)
    found = tables(fresh)
    shutil.rmtree(fresh.root)
    return found


def test_a_failed_job_leaves_no_old_figure_standing(tiny_copy):
    before = tables(tiny_copy)[0]
    tiny_copy.edit(*EDITS["library"])
    tiny_copy.build("tiny_table", env={"FAIL": "simulate"}, succeeds=False)
    (tiny_copy.root / "results/published/summaries/probed.csv").unlink()
    tiny_copy.build("tiny_table")
    assert before != tables(tiny_copy)[0] == tables_from_nothing(tiny_copy)[0]


def test_a_script_that_exits_after_writing_runs_again(tiny_copy):
    tiny_copy.edit("mine/draw.py", "import os", "import os, re")
    tiny_copy.build("--keep-incomplete", *WITH_OWN, env={"FAIL": "exit"}, succeeds=False)
    assert "own_table" in jobs(tiny_copy.build(*WITH_OWN))


def test_going_back_simulates_nothing_until_the_unused_parts_are_cleared(tiny_copy):
    before = tables(tiny_copy)
    shutil.rmtree(tiny_copy.root / ".snakemake")
    tiny_copy.build(*WITH_OWN, "seed=7")
    assert tables(tiny_copy) != before
    assert "simulate" not in jobs(tiny_copy.build(*WITH_OWN))
    assert tables(tiny_copy) == before

    def parts():
        return sorted(file.parent.name for file in tiny_copy.root.glob("parts/published/*/*"))

    assert parts() == ["mine", "mine", "probed"]
    tiny_copy.build("clear_unused_parts")
    assert parts() == ["mine", "mine"]
    tiny_copy.edit(METHOD, "SCALE = 1", "SCALE = = 1")
    assert "method.py, line" in tiny_copy.build("clear_unused_parts", *WITH_OWN, succeeds=False)
    tiny_copy.edit(METHOD, "SCALE = = 1", "SCALE = 1")
    tiny_copy.build("clear_unused_parts", *WITH_OWN)
    assert parts() == ["mine"]
    assert "Nothing to be done" in tiny_copy.build(*WITH_OWN)


@pytest.mark.parametrize("stage", ["simulate", "draw"])
def test_a_job_that_outlives_its_build_overwrites_nothing(tiny_copy, tiny_published, stage):
    build, job = paused(tiny_copy, stage, TABLE, *SEED_7)
    build.kill()
    build.wait()
    tiny_copy.build(TABLE)
    resume(tiny_copy, job)
    assert tables(tiny_copy) == tables(tiny_published)
    assert jobs(tiny_copy.build(TABLE)) == []


@pytest.mark.parametrize("edit", ["own code", "own data"])
def test_runs_are_discarded_if_a_file_is_edited_and_restored_meanwhile(tiny_copy, edit):
    file, old, new = EDITS[edit]
    build, job = paused(tiny_copy, "simulate", "mine", *WITH_OWN, "seed=7")
    tiny_copy.edit(file, old, new)
    tiny_copy.edit(file, new, old)
    resume(tiny_copy, job)
    assert f"{file} was edited during the build" in build.communicate()[0]
    assert build.returncode
    assert len(list(tiny_copy.root.glob("parts/published/mine/*"))) == 1  # of the usual seed


def test_only_a_second_build_waits_for_the_first(tiny_copy, tiny_published):
    shutil.rmtree(tiny_copy.root / "figures/published/own")
    first, job = paused(tiny_copy, "simulate", TABLE, *SEED_7)
    for reading in ("--dry-run", "--list-target-rules", "--summary", "verify"):
        assert "Waiting" not in tiny_copy.build(reading)
    # It plans while the table is still the one that it wants.
    second = tiny_copy.start(TABLE, OWN_TABLE, *WITH_OWN)
    assert any("Waiting for another build" in line for line in iter(second.stdout.readline, ""))
    resume(tiny_copy, job)
    first.communicate(), second.communicate()
    assert (first.returncode, second.returncode) == (0, 0)
    assert tables(tiny_copy) == tables(tiny_published)


def test_snakemakes_own_tools_tell_the_truth(tiny_copy):
    def listed(kind):
        lines = tiny_copy.build("--list-changes", kind).splitlines()
        return {line for line in lines if line.startswith(("figures/", "results/"))}

    assert listed("params") == listed("code") == set()
    tiny_copy.edit(*EDITS["caption"])
    assert "{'caption': '\"Caption 2\"'}" in tiny_copy.build("--dry-run", TABLE)
    assert TABLE in listed("params")
    tiny_copy.edit(*EDITS["script"])
    assert TABLE in listed("code")
    tiny_copy.build("--touch")
    assert "Nothing to be done" in tiny_copy.build()

    tiny_copy.build("mine", *WITH_OWN)
    tiny_copy.edit(*EDITS["own code"])
    tiny_copy.edit(OWN, "[5, 6]", "[5, 7]")
    named = "Changed since the last build: mine/method.py, study.settings.samples."
    assert named in tiny_copy.build("--dry-run", "mine", *WITH_OWN)


@pytest.mark.skipif(subprocess.run("unshare -rm true", shell=True).returncode, reason="no unshare")
def test_a_dry_run_answers_in_a_read_only_checkout(tiny_copy):
    def dry_run():
        mount = 'mount --bind . . && mount -o remount,ro,bind "$PWD" && cd "$PWD" && ! touch x'
        command = ["unshare", "-rm", "sh", "-c", f'{mount} && "$0" -m snakemake -n', sys.executable]
        return subprocess.check_output(command, cwd=tiny_copy.root, stderr=subprocess.STDOUT)

    assert b"Nothing to be done" in dry_run()
    shutil.rmtree(tiny_copy.root / ".snakemake")
    shutil.rmtree(tiny_copy.root / "figures")
    assert b"rule tiny_table" in dry_run()


def test_a_forced_study_is_simulated_whatever_holds_its_runs(tiny_copy, tiny_published):
    tiny_copy.build(TABLE, "--forcerun", "probed")
    assert calls(tiny_copy) == 6
    assert tables(tiny_copy) == tables(tiny_published)
    tiny_copy.edit(*EDITS["own runs"])
    tiny_copy.build("--forcerun", "mine", *WITH_OWN)
    assert calls(tiny_copy) == 10


def test_a_sites_profile_keeps_its_settings(tiny_copy):
    (tiny_copy.root / "site").mkdir()
    site = "default-resources: {slurm_account: ours}\nmax-jobs-per-timespan: 10/1s"
    (tiny_copy.root / "site/config.yaml").write_text(site)
    messages = tiny_copy.build("--profile", "site", "--verbose", "--force", TABLE)
    assert "Submitting maximum 10 job(s)" in messages
    assert "slurm_account=ours" in messages
    assert "runtime=10" in tiny_copy.build("--profile", "site", "--dry-run", "--force", "index")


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
        stage = self.rng.choice(["simulate", "draw", "exit"])
        options = self.rng.choice([[], ["--keep-incomplete", "--keep-going"]])
        self.project.start(TABLE, OWN_TABLE, *options, *WITH_OWN, env={"FAIL": stage}).communicate()

    def kill(self):
        kill_all(paused(self.project, "draw", TABLE, "--force")[0])

    def dry_run(self):
        self.project.planned(TABLE, "--config", "seed=3")

    def forget(self):
        folders = [".snakemake", ".snakemake/metadata", ".cache/locks", "parts", "results", "logs"]
        shutil.rmtree(self.project.root / self.rng.choice(folders), ignore_errors=True)

    def confirm(self):
        self.project.start("confirm_record").communicate()

    def publish(self):
        self.project.build("results/paper/published/probed.done", "--config", "scale=paper")


@pytest.mark.parametrize("seed", range(int(os.environ.get("STALENESS_SEEDS", 1))))
def test_a_random_sequence_of_edits_faults_and_builds(tiny_copy, seed):
    rng = random.Random(seed)
    saboteur = Saboteur(tiny_copy, rng)
    faults = ["fail", "kill", "dry_run", "forget", "confirm", "publish", "forget", "fail"]
    rng.shuffle(faults)
    for first, second in zip(faults[::2], faults[1::2], strict=True):
        for action in ("edit", "edit", first, *["edit"] * rng.randrange(3), second):
            getattr(saboteur, action)()
        tiny_copy.build(*rng.choice([(TABLE, OWN_TABLE), ("tiny_table", "own")]), *WITH_OWN)
        assert tables(tiny_copy) == tables_from_nothing(tiny_copy)
        # A build from nothing has the same record, so today's code is the judge of that.
        study = "other" if "rule" in saboteur.edits else "probed"
        assert estimates(tiny_copy, study) == todays_estimates(tiny_copy, study)
