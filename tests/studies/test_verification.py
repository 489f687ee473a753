"""The published record, and that `verify` confirms a sound one and no other."""

import hashlib
import json
import re
import shutil

import pytest
from numpy._core._multiarray_umath import __cpu_dispatch__
from workflow_helpers import ROOT, Project

from replication.catalogue.catalogue import Catalogue, read_checked
from replication.record.published import read_manifest, read_record
from replication.record.verification import verify
from replication.runs.rows import read_rows, write_rows
from replication.runs.study import Study

pytestmark = pytest.mark.xdist_group("verification")
OLD_PROCESSOR = {
    "NPY_DISABLE_CPU_FEATURES": " ".join(__cpu_dispatch__),
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-FMA4",
}
RECORD = "resources/published"


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    project = Project.small(tmp_path_factory.mktemp("published"))
    project.build("publish", "--config", "scale=paper")
    return project


@pytest.fixture
def project(published, tmp_path):
    return published.copy_to(tmp_path)


def rewrite(project, change, *, with_checksum):
    runs, manifest = (project.root / RECORD / f"small_sus.{kind}" for kind in ("csv.gz", "json"))
    write_rows(runs, change(read_rows(runs)))
    if with_checksum:
        checksum = {"sha256": hashlib.sha256(runs.read_bytes()).hexdigest()}
        manifest.write_text(json.dumps(json.loads(manifest.read_text()) | checksum))


def test_the_published_scale_redraws_the_paper_scale_without_simulating(project):
    assert "rule simulate" not in project.build("--config", "scale=published")
    outputs = project.outputs()
    for name in ("small/fig01.png", "small/fig01.pdf", "small/table.md", "claims.csv"):
        assert outputs[f"figures/published/{name}"] == outputs[f"figures/paper/{name}"]
    assert outputs["figures/gallery/small/fig01.png"] == outputs["figures/paper/small/fig01.png"]


def test_a_sound_record_is_confirmed_exactly(published):
    assert "small_sus: 40 of 40 runs equal; compared exactly" in published.build("verify")


def test_a_biased_estimator_is_noticed_with_either_rounding(project):
    estimate = 'math.exp(log_probability), "cov"'
    project.edit("src/rare_events/estimators/subset_simulation.py", estimate, f"1.01 * {estimate}")
    assert "DIFFERENT: small_sus" in project.build("verify", succeeds=False)
    output = project.build("verify", succeeds=False, env=OLD_PROCESSOR)
    assert "DIFFERENT: small_sus" in output
    assert "compared statistically: different" in output


@pytest.mark.parametrize(
    ("change", "with_checksum", "fault"),
    [
        (lambda rows: [rows[0] | {"estimate": "4.2e-03"}, *rows[1:]], False, "checksum"),
        (lambda rows: [rows[0] | {"estimate": "4.2e-03"}, *rows[1:]], True, "run 0: recorded"),
        (lambda rows: rows[:-1], True, "exactly the study's runs"),
        (lambda rows: [*rows, rows[-1]], True, "exactly the study's runs"),
    ],
)
def test_an_edited_record_is_noticed(project, change, with_checksum, fault):
    rewrite(project, change, with_checksum=with_checksum)
    assert fault in project.build("verify", succeeds=False)


def test_a_record_of_other_settings_or_a_later_format_is_refused(project):
    folder, study = (
        project.root / RECORD,
        Catalogue(project.root, ["small"], "paper").study("truth"),
    )
    with pytest.raises(ValueError, match="another seed"):
        read_record(folder, study, root_seed=1)
    project.edit(f"{RECORD}/truth.json", '"format_version": 1', '"format_version": 2')
    with pytest.raises(ValueError, match="format version 2"):
        read_manifest(folder, "truth")


@pytest.mark.parametrize(
    "content", ["", '{"format_version": 1, "stu', "[]", '{"format_version": 1}']
)
def test_a_damaged_manifest_is_named(tmp_path, content):
    shutil.copytree(ROOT / "tests/data/record_format_1", tmp_path, dirs_exist_ok=True)
    study = Study(**read_manifest(tmp_path, "convex_reference")["study"])
    (tmp_path / "convex_reference.json").write_text(content)
    (fault,) = verify(tmp_path, [study], 2021, sample_seed=0, seconds=1, workers=1).faults
    assert "convex_reference.json is damaged" in fault


def test_a_record_from_before_the_pin_is_compared_statistically():
    folder = ROOT / "tests/data/record_format_1"
    study = Study(**read_manifest(folder, "convex_reference")["study"])
    outcome = verify(folder, [study], 2021, sample_seed=0, seconds=1, workers=1)
    assert outcome.inexact_because == ["the record's arithmetic was not pinned"]
    assert outcome.lines[-1].endswith("compared statistically: confirmed")


def test_a_manifest_names_its_commit_or_says_that_there_is_none(published):
    assert read_manifest(published.root / RECORD, "truth")["commits"] == ["unknown"]
    (commit, *_) = read_manifest(ROOT / RECORD, "convex_reference")["commits"]
    assert re.fullmatch("[0-9a-f]{40}", commit)


def test_the_committed_record_is_confirmed_without_newer_instruction_sets(monkeypatch):
    """One run of a study for each kind of compiled or vectorised code."""
    settings = read_checked(ROOT, "config/config.yaml", "config")
    catalogue = Catalogue(ROOT, settings["sources"], "paper")
    names = ["convex_sis", "diffusion_mlsis", "flow_cell_mlsus", "series_enkf"]
    for variable, value in OLD_PROCESSOR.items():
        monkeypatch.setenv(variable, value)
    studies = [catalogue.study(name) for name in names]
    outcome = verify(ROOT / RECORD, studies, settings["seed"], sample_seed=0, seconds=2, workers=1)
    assert outcome.faults == []
    assert outcome.report().startswith("The bits may differ")
    assert all("compared statistically" in line for line in outcome.lines[-len(names) :])
    assert len(outcome.unchecked) < len(names)


def test_no_committed_run_ended_on_a_nan():
    """Such a run is recorded without evaluations, and these models are defined everywhere."""
    files = list((ROOT / RECORD).glob("*.csv.gz"))
    assert files
    for file in files:
        assert all(int(row["evaluations"]) > 0 for row in read_rows(file)), file.name
