"""A --configfile changes any study, and the record supplies the runs that it holds."""

import pytest
from tiny_project import tiny
from workflow_helpers import ROOT, Project

from replication.catalogue.catalogue import Catalogue
from replication.catalogue.overrides import as_typed
from replication.record.published import recorded_runs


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


def test_options_are_read_as_they_were_typed(tmp_path):
    (tmp_path / "a.yaml").write_text('studies: {a: {settings: {rate: 1e-4, grade: "007", n: 1}}}')
    given = as_typed([tmp_path / "a.yaml"], {"studies": {"a": {"settings": {"n": "2e-1"}}}})
    assert given == {"studies": {"a": {"settings": {"rate": 1e-4, "grade": "007", "n": 0.2}}}}


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    return Project.recorded(tmp_path_factory.mktemp("real"))


@pytest.mark.slow
@pytest.mark.xdist_group("refusals")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "samples: {diffusion_solutions: {settings: {correlation_length: 0.5}}}",
            "diffusion_solutions: setting 'correlation_length' is unknown",
        ),
        ("samples: {mlsis_path: {settings: {burnin: 1}}}", "did you mean 'burn_in'"),
        ("outputs: {article1_fig04: {settings: {samples: 5}}}", "setting 'samples' is unknown"),
        ("studies: {diffusion_sus: {runs: 3}}\nstudies: {}", "line 2: the key 'studies' is given"),
        ("seed: 2021.0", "seed: 2021.0 must be written with digits alone"),
        ("preload: true", "'preload'"),
    ],
)
def test_what_nothing_would_read_is_refused_before_any_job(real, text, message):
    (real.root / "mine.yaml").write_text(text)
    assert message in real.build("--dry-run", "--configfile", "mine.yaml", succeeds=False)


@pytest.mark.parametrize(
    ("studies", "message"),
    [
        ({"diffusion_sos": {"runs": 3}}, "did you mean 'diffusion_s"),
        ({"diffusion_sus": {"rums": 3}}, "'rums'"),
        ({"diffusion_sus": {"settings": {"sample": 3}}}, "did you mean 'samples'"),
        ({"diffusion_sus": {"settings": {"samples": -3}}}, "settings.samples"),
        ({"diffusion_sus": {"model_settings": {"correlation_length": 0.02}}}, "of another model"),
        ({"diffusion_sus": {"reference_ignores": ["modl"]}}, "did you mean 'model'"),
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

use rule own_table from thesis as thesis_own_table with:
    priority: 5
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
    assert "Your figures and tables" in mine.build(env={"PYTHONPATH": str(elsewhere)})
    forced = ("--forcerun", "thesis_plane")
    assert "rule thesis_simulate" in mine.build(*forced, env={"PYTHONPATH": str(elsewhere)})
