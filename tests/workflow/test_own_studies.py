"""A user's own estimator or model, beside the published record."""

import re
import shutil

import pandas as pd
import pytest
from scipy import stats
from workflow_helpers import ROOT, Project

from replication.catalogue.catalogue import Catalogue, code_file
from replication.catalogue.completion import complete
from replication.keys.fingerprint import used_files
from replication.runs.simulation import simulate

EXAMPLE = ROOT / "examples" / "own_estimator"
MODEL_EXAMPLE = ROOT / "examples" / "own_model"
OWN = ("--config", "own=my studies/studies.yaml")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "my studies")


def catalogue(folder, old="", new=""):
    file = folder / "studies.yaml"
    file.write_text(file.read_text().replace(old, new))
    read = Catalogue(ROOT, ["article1", "article3"], "published", file)
    complete(read, "own_costs")
    return read


@pytest.mark.slow
def test_the_example_builds_from_the_record_and_an_edit_reruns_only_its_study(folder):
    project = Project.recorded(folder.parent)
    assert project.planned(*OWN)[1] == {"widened"}, "the record needs `confirm_record`"
    messages = project.build(*OWN)
    assert re.findall(r"wildcards: study=(\w+), part=", messages) == ["widened"]
    assert messages.splitlines()[-1].endswith(" figures/published/own/")
    drawn = pd.read_csv(project.root / "figures/published/own/costs.csv")
    assert drawn.groupby("study").size().to_dict() == {
        "widened": 6,
        "convex_sis": 6,
        "convex_enkf": 6,
    }
    ours = drawn[drawn["study"] == "widened"]
    assert (abs(ours["mean"] - 4.207306e-3) < 4 * ours["standard_error"]).all()

    project.edit("my studies/estimator.py", "<= 0", "< 0")
    assert project.planned(*OWN) == ({"simulate", "summarise", "own_costs", "all"}, {"widened"})


def test_the_tutorial_shows_the_examples_files():
    page = (ROOT / "docs/tutorials/own-estimator.md").read_text("utf-8")
    for file in (EXAMPLE / "estimator.py", MODEL_EXAMPLE / "model.py"):
        assert file.read_text("utf-8") in page
        assert file.with_name("studies.yaml").read_text("utf-8") in page


def test_the_reference_of_the_model_example_agrees_with_quadrature():
    studies = Catalogue(ROOT, [], "published", MODEL_EXAMPLE / "studies.yaml")
    (row,) = simulate(studies.study("rod_reference"), {"samples": 1000}, 0, 0)
    truth = stats.lognorm(0.1, scale=15).expect(stats.gumbel_r(5, 1).sf)
    assert float(row["estimate"]) == pytest.approx(truth, rel=4 * float(row["cov"]))


def test_an_own_model_runs_under_a_library_estimator_and_follows_its_neighbours(folder):
    (folder / "tilt.py").write_text("SLOPE = 1\n")
    (folder / "model.py").write_text(
        "from rare_events import Problem\nfrom tilt import SLOPE\n"
        "def plane(offset):\n    return Problem(lambda u: offset - SLOPE * u[:, 0], 2)\n"
    )
    entry = "{model: model.py:plane, model_settings: {offset: 3}, estimator: form, runs: 1}"
    study = catalogue(folder, "studies:\n", f"studies:\n  plane: {entry}\n").study("plane")
    (row,) = simulate(study, {"offset": 3}, 0, 0)
    assert float(row["estimate"]) == pytest.approx(1.349898e-3, rel=1e-4)
    assert folder / "tilt.py" in used_files(code_file(study, "model"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("estimator.py:", "other.py:", "there is no file .*other.py"),
        (":widened_sampling", ":wide", "estimator.py defines no function wide"),
        (":widened_sampling", "", "file.py:function"),
        ("width:", "widht:", "did you mean 'width'"),
        ("width:", "steps:", "rename that setting"),
        ("convex_sis", "parabolic_sis", "one and the same reference"),
        ("  widened:", "  convex_sis:", "'convex_sis' is defined twice"),
        ("    caption:", "    settings: {eror: rmse}\n    caption:", "did you mean 'error'"),
        ("    caption:", "    settings: {label: A}\n    caption:", "uses the name 'label'"),
        ("[1.3, 2]", '[2, "2"]', "twice"),
    ],
)
def test_a_mistake_in_the_file_is_named(folder, old, new, message):
    with pytest.raises(ValueError, match=message):
        catalogue(folder, old, new)


def test_an_estimator_must_return_a_result(folder):
    (folder / "estimator.py").write_text("def widened_sampling(problem, **settings): return 0.1")
    with pytest.raises(TypeError, match=r"must return a rare_events\.Result, not 0\.1"):
        simulate(catalogue(folder).study("widened"), {}, 0, 0)
