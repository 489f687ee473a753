"""Constants, systems, commands and levels in a problem file."""

import re
import sys

import numpy as np
import pytest
from evaluation.test_umbridge import serve

from rare_events.problem_file import read_problem

INPUTS = """\
inputs:
  strength: {distribution: normal, mean: 10, std: 1}
  area: 2
  load: {distribution: normal, mean: 5, std: 2}
"""
MODEL = """\
import functools
import numpy as np
from rare_events import FailedSolveError

def by_name(load, area, strength):
    return strength * area - load

def by_column(x):
    return x[:, 0] * x[:, 1] - x[:, 2]

@functools.wraps(by_name)
def forwarding(*args, **kwargs):
    return by_name(*args, **kwargs)

@functools.wraps(by_name)
def unpacking(x):
    return by_name(*x.T[::-1])

vectorized = np.vectorize(by_name)

def meshed(strength, load, area, cells):
    return strength * area - load + 1 / cells

def three(strength, load, area):
    return np.column_stack([strength, load, strength * area])

def diverging(x):
    raise FailedSolveError("no equilibrium")

def scaled(outputs, area):
    return area * outputs[0]

def margin(text, strength):
    return strength - float(text)
"""
U = [[-1.0, 2.0]]  # a strength of 9 and a load of 9
needs_shell = pytest.mark.skipif(sys.platform == "win32", reason="uses cat, echo and sh")


@pytest.fixture
def read(tmp_path):
    folder = tmp_path / "my bracket (2)"
    folder.mkdir()

    def read(content, **files):
        for name, text in {"model.py": MODEL, "problem.yaml": INPUTS + content, **files}.items():
            (folder / name).write_text(text)
        return read_problem(folder / "problem.yaml")

    return read


@pytest.mark.parametrize("name", ["by_name", "by_column", "forwarding", "unpacking", "vectorized"])
def test_a_function_gets_its_inputs_and_constants_as_in_python(read, name):
    problem = read(f"limit_state: model.py:{name}")
    assert (problem.names, problem.constants) == (("strength", "load"), {"area": 2})
    assert problem(U) == [9]


@pytest.mark.parametrize(("system", "g"), [("Series", 9), ("2", 11), ("parallel", 22)])
def test_a_system(read, system, g):
    assert read(f"limit_state: model.py:three\nsystem: {system}")([[1.0, 2.0]]) == [g]


def test_a_function_may_report_a_failed_solve(read):
    assert read("limit_state: model.py:diverging\nvectorized: no\non_nan: fail")(U) == [-np.inf]


def test_levels_set_their_own_constants(read):
    levels = read("""\
limit_state: model.py:meshed
constants: {cells: 8}
levels:
  - {cost: 1, mesh_size: 0.5, constants: {cells: 2, area: 3}}
  - {cost: 4, mesh_size: 0.125, constants: {area: 2}}
""")
    assert (levels.costs, levels.mesh_sizes) == ((0.25, 1), (0.5, 0.125))
    assert [level(U) for level in levels] == [18.5, 9.125]


def test_levels_in_the_wrong_order_are_warned_of(read):
    with pytest.warns(UserWarning, match="an earlier one costs more"):
        read("limit_state: model.py:by_name\nlevels: [{cost: 9}, {cost: 1}]")


@needs_shell
def test_levels_set_their_own_files_or_their_own_model(read):
    levels = read(
        """\
command: cat deck\N{NO-BREAK SPACE}mesh
templates: deck
levels:
  - {cost: 1, limit_state: model.py:by_name}
  - {cost: 2, templates: {mesh: coarse}}
  - {cost: 4, files: {mesh: fine}}
""",
        deck="{{strength}} {{load}}\n",
        coarse="{{area}}\n",
        fine="0.25\n",
    )
    assert [level(U) for level in levels] == [9, 2, 0.25]


@needs_shell
def test_a_command_gets_its_words_as_typed(read, tmp_path):
    log = tmp_path / "log"
    problem = read(f"""\
command: [sh, -c, 'echo "$@" "$MODE" > {log}; echo 4', sh, 010, 1.10, no, "{{{{load:.1f}}}}"]
env: {{MODE: off}}
read: model.py:margin
""")
    assert problem(U) == [5]
    assert log.read_text() == "010 1.10 no 9.0 off\n"


def test_levels_set_the_config_of_a_served_model(read, tmp_path):
    pytest.importorskip("umbridge")
    with serve(tmp_path) as url:  # the model is 2 + h minus its first input
        levels = read(f"""\
umbridge: {url}
read: model.py:scaled
retries: 0
levels: [{{cost: 1, config: {{h: 0.5}}}}, {{cost: 2, config: {{h: 0.25}}}}]
""")
        assert [level(U) for level in levels] == [-13, -13.5]


def test_the_journals_tolerance_can_be_set(read):
    """The second model differs by a thousandth, which is noise only if the file says so."""
    files = {f"g{k}.py": f"def g(x):\n    return 1.00{k} * x[:, 0]\n" for k in (0, 1)}
    read("limit_state: g0.py:g\njournal: a.journal\ntasks: 4", **files)(U)
    changed = "limit_state: g1.py:g\njournal: a.journal\n"
    assert read(changed + "journal_tolerance: 1%")(U) == [9]
    with pytest.raises(ValueError, match="journal"):
        read(changed)(U)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("limit_state: model.py:meshed", "parameter cells is not an input"),
        ("limit_state: model.py:by_name\ncommand: cat", "command does not go with limit_state"),
        ("limit_state: model.py:by_name\ntimeout: 5", "timeout does not go with limit_state"),
        ("limit_state: model.py:by_name\nsystem: serial", "system must be"),
        ("limit_state: model.py:by_name\nconstants: {load: 1}", "name of a random input"),
        ("limit_state: model.py:by_name\ncorrelation: [area, load, 0.1]", "is a constant"),
        ("command: echo {{lod}}", "did you mean load"),
        ("command: cat deck > out", "no shell runs it"),
        ("command: no-such-solver deck", "no-such-solver"),
        ("command: cat deck\ntemplates: deck", "deck"),
        ("command: echo\nlevels: [{constants: {n: 1}}]", "level 0: cost is missing"),
        ("command: echo\nlevels: [{cost: 0}]", "level 0: cost must be a positive"),
        ("command: echo\nlevels: {cost: 1}", "levels must be a list"),
        (
            "command: echo\nlevels: [{cost: 1, constants: {n: 1}}, {cost: 2, constants: {N: 2}}]",
            "level 1: the constant N must be set for all levels",
        ),
    ],
)
def test_a_mistake_is_refused_before_any_solve(read, content, cause):
    with pytest.raises(ValueError, match=rf"problem\.yaml: .*{re.escape(cause)}"):
        read(content)


@pytest.mark.parametrize("placeholder", ["{{wind load}}", "{{ wind load : 8.4f }}", "{{f'c}}"])
def test_a_placeholder_in_a_command_line_stays_one_word(tmp_path, placeholder):
    name = placeholder.strip("{ }").partition(" :")[0]
    (path := tmp_path / "problem.yaml").write_text(
        f"command: >-\n  printf '%s %.0s' {placeholder} 9\n"
        f"inputs:\n  {name}: {{distribution: normal, mean: 5, std: 1}}\n"
    )
    assert read_problem(path)([[1.5]]) == 6.5
