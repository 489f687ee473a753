"""What was released keeps working: import paths, arguments, and the run record."""

import inspect
import json
import pkgutil
from pathlib import Path

import pytest
from rare_events.studies.published import read_record

from rare_events.studies.study import Study

DATA = Path(__file__).parent / "data"


def fault_of(released):
    """Why a call written for `module:name(positional, *, keywords)` no longer works, if so."""
    name, _, arguments = released.rstrip(")").partition("(")
    try:
        member = pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return "is gone"
    if not arguments:
        return None
    positional, _, keywords = (part.replace(",", " ").split() for part in arguments.partition("*"))
    signature = inspect.signature(member)
    names = [name for name in signature.parameters if name != "self"]
    if names[: len(positional)] != positional:
        return f"now takes {signature}"
    try:
        leading = len(positional) + ("self" in signature.parameters)
        signature.bind(*range(leading), **dict.fromkeys(keywords))
    except TypeError as error:
        return str(error)
    return None


@pytest.mark.parametrize("release", ["a25615f", "bf220f6"])
def test_released_names_take_their_released_arguments(release):
    released = (DATA / f"interface_{release}.txt").read_text("utf-8").splitlines()
    assert {line: fault for line in released if (fault := fault_of(line))} == {}


def test_a_lost_name_or_argument_is_noticed():
    assert fault_of("rare_events:no_such_method")
    assert fault_of("rare_events:sis(model)")
    assert fault_of("rare_events:sis(problem, *, no_such_keyword)")


def test_a_run_record_of_format_1_opens_whole():
    folder = DATA / "record_format_1"  # as commit a25615f wrote it
    manifest = json.loads((folder / "convex_reference.json").read_text("utf-8"))
    (row,) = read_record(folder, Study(**manifest["study"]), manifest["root_seed"])
    assert 4.20e-3 < float(row["estimate"]) < 4.21e-3
