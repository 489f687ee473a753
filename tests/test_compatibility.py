"""What the manual shows keeps working, and so does a stored run record."""

import json
import pkgutil
import re
from pathlib import Path

from replication.record.published import read_record
from replication.runs.study import Study

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"


def names_shown(text):
    """Each name that a page imports from the library, or spells out in full."""
    imports = re.findall(r"^from (rare_events[\w.]*) import (.+)", text, re.MULTILINE)
    imported = {f"{module}.{name}" for module, names in imports for name in names.split(", ")}
    return imported | set(re.findall(r"`(rare_events\.[\w.]*\w)", text))


def exists(name):
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def test_every_name_that_the_manual_shows_exists():
    pages = [ROOT / "README.md", *ROOT.glob("config/**/*.md"), *ROOT.glob("docs/**/*.md")]
    names = {name for page in pages for name in names_shown(page.read_text("utf-8"))}
    assert {"rare_events.estimate", "rare_events.studies.job.Job"} <= names
    assert not exists("rare_events.studies.job.Task")
    assert [name for name in names if not exists(name)] == []


def test_a_run_record_of_format_1_opens_whole():
    folder = DATA / "record_format_1"  # as commit a25615f wrote it
    manifest = json.loads((folder / "convex_reference.json").read_text("utf-8"))
    (row,) = read_record(folder, Study(**manifest["study"]), manifest["root_seed"])
    assert 4.20e-3 < float(row["estimate"]) < 4.21e-3
