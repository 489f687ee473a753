"""The record counts only for the code that it was confirmed for."""

import os
import shutil
import time

import pytest
from tiny_project import CONFIG, HELPER, SAMPLES, TABLE, calls, estimates, todays_estimates
from workflow_helpers import ROOT

from replication.catalogue.catalogue import Catalogue, read_checked
from replication.record.standing import Standing

RECORD = "resources/published"
CONFIRMED = f"{RECORD}/confirmed.csv"
GROWN = "studies:\n  probed: {runs: 4, settings: {samples: [20, 40]}}\n"
MINE = ("--configfile", "mine.yaml")
slow = pytest.mark.slow


def text(project, file):
    return (project.root / file).read_text()


def test_the_committed_record_is_confirmed_for_todays_code():
    config = read_checked(ROOT, "config/config.yaml", "config")
    catalogue = Catalogue(ROOT, config["sources"], "published")
    standing = Standing(ROOT / RECORD, catalogue, config["seed"])
    edits = {edit for entry in standing.entries for edit in standing.edits(*entry)}
    assert edits == set(), "run `snakemake --cores 2 confirm_record`"
    assert all(map(standing.holds, catalogue.studies))


@slow
def test_the_default_build_takes_the_record_and_recomputes_a_run_of_each_study(tiny_copy):
    fresh = tiny_copy.from_nothing(tiny_copy.root.with_name("fresh"))
    for file in fresh.root.glob(f"{RECORD}/*"):  # as from an archive of another time zone
        os.utime(file, (time.time() + 3 * 3600,) * 2)
    taken, recomputed, everything, page = fresh.build().splitlines()[-4:]
    assert calls(fresh) == 3
    assert taken == "9 runs were taken from the record."
    assert recomputed.startswith("3 of the record's runs") and recomputed.endswith("3 are equal.")
    assert everything.endswith("snakemake --cores 2 --config scale=paper")
    assert page.endswith(" figures/published/index.html")
    assert "Changed" not in text(fresh, TABLE) + text(fresh, "figures/published/index.html")


@slow
def test_the_default_build_fails_if_a_recomputed_run_differs(tiny_copy):
    tiny_copy.edit(HELPER, "FACTOR = 1", 'FACTOR = int(os.environ.get("FACTOR", 1))')
    tiny_copy.build("confirm_record")
    assert "DIFFERENT: probed" in tiny_copy.build(env={"FACTOR": "2"}, succeeds=False)


@slow
def test_only_the_runs_that_the_record_lacks_are_computed_until_the_code_is_edited(tiny_copy):
    (tiny_copy.root / "mine.yaml").write_text(GROWN)
    tiny_copy.build("tiny_table", *MINE)
    assert calls(tiny_copy) == 5
    assert estimates(tiny_copy, "probed") == todays_estimates(tiny_copy, "probed")
    assert "probed has samples = [20, 40], runs = 4" in text(tiny_copy, TABLE)

    tiny_copy.edit(HELPER, "FACTOR = 1", "FACTOR = 2")
    before_any_job = tiny_copy.build("tiny_table", *MINE).partition("localrule")[0]
    assert calls(tiny_copy) == 8
    assert estimates(tiny_copy, "probed") == todays_estimates(tiny_copy, "probed")
    assert f"{HELPER} was edited" in text(tiny_copy, TABLE)
    for words in (f"after the edit of {HELPER}", "  probed: 1 s", "confirm_record"):
        assert words in before_any_job
    assert "  other:" not in before_any_job


@slow
def test_an_edit_that_changes_no_number_can_be_confirmed_and_no_other(tiny_copy, tiny_published):
    tiny_copy.edit(HELPER, "FACTOR = 1", "FACTOR = 2")
    refusal = tiny_copy.build("confirm_record", succeeds=False)
    assert "DIFFERENT: probed" in refusal and "DIFFERENT: probe_numbers" in refusal
    assert text(tiny_copy, CONFIRMED) == text(tiny_published, CONFIRMED)

    tiny_copy.edit(HELPER, "FACTOR = 2", "FACTOR = 2 - 1")
    assert tiny_copy.planned("probed")[1] == {"probed"}
    other_rounding = {"NPY_DISABLE_CPU_FEATURES": "X86_V3"}
    refusal = tiny_copy.build("confirm_record", env=other_rounding, succeeds=False)
    assert "needs a machine which computes the record's bits" in refusal
    tiny_copy.build("confirm_record")
    assert "rule simulate" not in tiny_copy.build("gallery")
    assert text(tiny_copy, TABLE) == text(tiny_published, TABLE)


@slow
def test_a_record_from_before_confirmations_opens_and_can_be_confirmed(tiny_copy, tiny_published):
    (tiny_copy.root / CONFIRMED).unlink()
    assert "not confirmed for today's code" in tiny_copy.build("--dry-run")
    tiny_copy.build("confirm_record")
    assert text(tiny_copy, CONFIRMED) == text(tiny_published, CONFIRMED)


@slow
@pytest.mark.parametrize(
    ("edit", "options", "cause"),
    [
        ((CONFIG, "{samples: 3}", "{samples: 4}"), [], "the entry probe_numbers"),
        ((CONFIG, "runs: 3", "runs: 3, reference: truth"), [], "the entry probed"),
        ((CONFIG, "runs: 3", "runs: 2"), [], "the entry probed"),
        ((CONFIG, "  other:", "  # other:"), [], "lacks studies that the record has"),
        ((SAMPLES, "[FACTOR]", "[0]"), [], "probe_numbers.py was edited"),
        (None, ["--config", "seed=7"], "the seed is 7, not 2021"),
        (None, ["--config", "sources=[tiny, solvers]"], "the sources are tiny, solvers"),
    ],
)
def test_the_gallery_refuses_what_departs_from_the_record(tiny_copy, edit, options, cause):
    if edit:
        tiny_copy.edit(*edit)
    assert cause in tiny_copy.build("gallery", *options, succeeds=False)


@slow
def test_an_edit_can_be_published_but_an_override_cannot(tiny_copy):
    (tiny_copy.root / "mine.yaml").write_text(GROWN)
    for target in ("publish", "results/paper/published/probed.done"):
        refusal = tiny_copy.build(target, *MINE, "--config", "scale=paper", succeeds=False)
        assert "cannot hold a changed build: probed has samples" in refusal
    tiny_copy.edit(HELPER, "FACTOR = 1", "FACTOR = 2")
    tiny_copy.build("publish", "--config", "scale=paper")
    assert "rule simulate" not in tiny_copy.build(TABLE)
    assert estimates(tiny_copy, "probed") == todays_estimates(tiny_copy, "probed")
    assert "Changed" not in text(tiny_copy, TABLE) + text(tiny_copy, "figures/gallery/claims.md")


@slow
def test_a_publication_that_was_cut_short_names_its_cure(tiny_copy):
    shutil.copy(tiny_copy.root / RECORD / "other.csv.gz", tiny_copy.root / RECORD / "probed.csv.gz")
    assert "git restore" in tiny_copy.build(succeeds=False)
    tiny_copy.build("results/paper/published/probed.done", "--config", "scale=paper")
    tiny_copy.build()
