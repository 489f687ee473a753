"""The workflow can be read, and its environments are true."""

import re
import tomllib

import pytest
from workflow_helpers import ROOT, real_outputs

from rare_events._util.yaml_file import read_yaml
from replication.catalogue.catalogue import Catalogue, read_checked
from replication.keys.fingerprint import SOURCE, used_files

SOURCES = read_checked(ROOT, "config/config.yaml", "config")["sources"]


def test_every_figure_and_table_has_a_written_rule_and_every_reference_fits():
    catalogue = Catalogue(ROOT, SOURCES, "paper")
    for name, entry in real_outputs("paper").items():
        assert entry["rule_file"].endswith(f"/{entry['source']}.smk"), name
        assert (ROOT / "workflow/scripts" / f"{entry['script']}.py").is_file(), name
    for study in catalogue.studies:
        catalogue.check_reference(study)


def test_the_conda_environment_names_the_locked_version_of_each_dependency():
    pins = read_yaml(ROOT / "environment.yml")["dependencies"][-1]["pip"]
    locked = {line.split()[0] for line in (ROOT / "requirements.lock").read_text().splitlines()}
    assert {re.sub(r"\[.*\]", "", pin) for pin in pins} <= locked
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    needed = [*project["dependencies"], *extras["plot"], *extras["workflow"][1:]]
    assert names(needed) <= names(pins)


def names(requirements):
    return {re.match(r"[\w-]+", requirement)[0] for requirement in requirements}


def test_every_import_of_the_library_and_the_scripts_leads_to_a_file():
    files = {*SOURCE.rglob("*.py"), *(ROOT / "workflow/scripts").rglob("*.py")}
    assert files <= set(used_files(*files))


def test_an_import_that_matches_no_file_is_named(tmp_path):
    (tmp_path / "script.py").write_text("from rare_events._steps.sampling.nothing import this")
    with pytest.raises(ValueError, match=r"this from rare_events\._steps\.sampling\.nothing"):
        used_files(tmp_path / "script.py")
