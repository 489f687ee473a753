"""A --configfile changes any study, and the record supplies the runs that it holds."""

import os
import time

import pytest
from tiny_project import HELPER, tiny
from workflow_helpers import ROOT, Project

from rare_events.studies._cache.shares import recorded_runs
from rare_events.studies._catalogue.catalogue import Catalogue
from rare_events.studies._record.rows import read_rows

CHANGE = "studies:\n  probed: {runs: 4, settings: {samples: [20, 40]}}\n"
MINE = ("--configfile", "mine.yaml")


def changed(scale, **studies):
    return Catalogue(ROOT, ["article1"], scale, overrides={"studies": studies})


@pytest.mark.parametrize("scale", ["smoke", "quick", "paper"])
def test_an_override_holds_at_every_scale_and_keeps_the_other_settings(scale):
    catalogue = changed(scale, diffusion_sus={"settings": {"samples": [250, 4000]}})
    assert catalogue.study("diffusion_sus").settings == {
        "conditional_probability": [0.1, 0.25],
        "samples": [250, 4000],
    }
    assert catalogue.changes("studies", "diffusion_sus") == [
        "diffusion_sus has samples = [250, 4000]"
    ]
    assert catalogue.changes("studies", "diffusion_sis") == []


def test_numbers_that_snakemake_leaves_as_text_are_numbers():
    catalogue = changed("paper", diffusion_sus={"settings": {"conditional_probability": "2e-1"}})
    assert catalogue.study("diffusion_sus").settings["conditional_probability"] == 0.2


@pytest.mark.parametrize(
    ("studies", "message"),
    [
        ({"diffusion_sos": {"runs": 3}}, "did you mean 'diffusion_s"),
        ({"diffusion_sus": {"rums": 3}}, "'rums'"),
        ({"diffusion_sus": {"settings": {"sample": 3}}}, "did you mean 'samples'"),
        ({"diffusion_sus": {"settings": {"samples": -3}}}, "settings.samples"),
        ({"diffusion_sus": {"model_settings": {"correlation_length": 0.02}}}, "of another model"),
        ({"diffusion_sus": {"reference": "flow_cell_reference"}}, "of another model"),
    ],
)
def test_a_bad_override_is_named(studies, message):
    with pytest.raises(ValueError, match=message):
        changed("quick", **studies)


def test_a_model_changes_together_with_its_reference():
    changed("paper", diffusion_sus={"model_settings": {"correlation_length": 0.01}})  # the default
    longer = {"model_settings": {"correlation_length": 0.02}}
    catalogue = changed("paper", diffusion_sus=longer, diffusion_reference=longer)
    with pytest.raises(ValueError, match=r"correlation_length is 0\.02 there and 0\.01 here"):
        catalogue.check_reference("diffusion_sis")


def test_the_record_serves_only_the_same_setting_seed_and_estimator():
    def held(seed=2021, **override):
        study = changed("published", diffusion_sus=override).study("diffusion_sus")
        return recorded_runs(ROOT / "resources/published", study, seed)

    assert held(settings={"samples": [250, 4000]}) == [100, 0, 100, 0]
    assert set(held(runs=150)) == {100}
    assert set(held(runs=5)) == {5}
    assert set(held(seed=1)) == set(held(estimator="multilevel_subset_simulation")) == {0}


@pytest.mark.slow
def test_only_the_runs_that_the_record_lacks_are_computed(tmp_path):
    project = tiny(tmp_path)
    project.build("results/paper/published/probed.done", "--config", "scale=paper")
    for file in tmp_path.glob("resources/published/*"):  # as from an archive of another time zone
        os.utime(file, (time.time() + 3 * 3600,) * 2)
    (tmp_path / "mine.yaml").write_text(f"scale: published\n{CHANGE}")
    project.build("probed", *MINE, "--config", "scale=paper")
    whole = read_rows(tmp_path / "results/paper/runs/probed.csv.gz")

    project.edit(HELPER, "FACTOR = 1", "FACTOR = 2")  # so that a computed run shows
    project.build("tiny_table", *MINE)
    mixed = read_rows(tmp_path / "results/published/runs/probed.csv.gz")
    ratios = [
        float(a["estimate"]) / float(b["estimate"]) for a, b in zip(whole, mixed, strict=True)
    ]
    assert ratios == pytest.approx([1, 1, 1, 2, 2, 2, 2, 2])
    assert mixed[:3] == whole[:3]
    page = (tmp_path / "figures/published/tiny/table.md").read_text()
    assert "runs = 4" in page and "samples = [20, 40]" in page

    for target, scale in (("publish", "paper"), ("gallery", "published")):
        refusal = project.build(target, *MINE, "--config", f"scale={scale}", succeeds=False)
        assert "cannot hold a changed build" in refusal


@pytest.mark.slow
@pytest.mark.parametrize("prefix", ["", 'prefix: "thesis"'])
def test_own_code_builds_through_a_module_in_another_folder(tmp_path, prefix):
    library = tiny(tmp_path / "library")
    mine, elsewhere = Project(tmp_path / "my work"), tmp_path / "elsewhere"
    files = {
        mine.root / "Snakefile": f"""
module thesis:
    snakefile: "../library/Snakefile"
    config: {{"own": "studies.yaml", "scale": "quick"}}
    {prefix}

use rule * from thesis as thesis_*
""",
        mine.root / "studies.yaml": """
title: Mine
studies:
  plane:
    {model: model.py:plane, model_settings: {tag: "=1+1"}, estimator: form, runs: 1, files: [b.txt]}
outputs:
  table: {caption: Mine., script: draw.py, studies: [plane]}
""",
        mine.root / "model.py": """
from pathlib import Path
from parts.slope import SLOPE
from shared_offset import OFFSET
from rare_events import Problem

def plane(tag):
    return Problem(lambda u: float(Path("b.txt").read_text()) + OFFSET - SLOPE * u[:, 0], 2)
""",
        mine.root / "draw.py": """
import shutil
(summary,) = snakemake.input
for file in snakemake.output:
    shutil.copy(summary, file)
""",
        mine.root / "b.txt": "1",
        mine.root / "parts/slope.py": "SLOPE = 1",
        elsewhere / "shared_offset.py": "OFFSET = 2",
    }
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    table = mine.root / ("thesis" if prefix else "") / "figures/quick/own/table.csv"
    edits = [
        (mine.root / "b.txt", "1", "0.001349"),
        (mine.root / "parts/slope.py", "SLOPE = 1.5", "0.02275"),
        (elsewhere / "shared_offset.py", "OFFSET = 0.5", "0.1586"),
        (mine.root / "b.txt", "4", "0.001349"),
    ]
    for path, text, probability in edits[:2] if prefix else edits:
        path.write_text(text)
        mine.build(env={"PYTHONPATH": str(elsewhere)})
        assert f",{probability}" in table.read_text()
    assert "'=1+1" in table.read_text()
    assert not (library.root / "results").exists()
