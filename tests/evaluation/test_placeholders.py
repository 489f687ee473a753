"""How an input's value is written for a solver."""

import shutil
import sys
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from rare_events import Command, Hierarchy, LimitStateError, Problem, monte_carlo
from rare_events.evaluation.command import template
from rare_events.evaluation.command.template import Template

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs echo and awk")


@settings(max_examples=200)
@given(st.floats(-1e300, 1e300), st.text(max_size=9).filter(lambda text: "{" not in text))
def test_a_value_has_a_point_and_at_most_20_characters_and_text_stays_text(value, text):
    written = Template.parse("{{x}}", "").fill({"x": value})
    assert Template.parse(text + "{{x}}" + text, "").fill({"x": value}) == text + written + text
    assert "." in written
    assert len(written) <= 20
    assert float(written) == pytest.approx(value, rel=0 if len(repr(value)) < 19 else 5e-13, abs=0)


@pytest.mark.parametrize(
    ("text", "value", "filled"),
    [
        ("{{x}}", 1.198502807366133e-05, "1.19850280736613e-05"),
        ("{{x}}", -1.2345678901234567, "-1.2345678901234567"),
        ("{{x}}", 1e-05, "1.0e-05"),
        ("{{x}}", 210000.0, "210000.0"),
        ("{{x}}", 1e22, "1.0e+22"),
        ("{{x:10}}|{{x:<10}}|", 1e-05, "   1.0e-05|1.0e-05   |"),
        ("{{x:8}}", -210000.123, "-2.1e+05"),
        ("{{x:8}}", 0.123456789, "0.123457"),
        ("{{x:10.3e}}", 1.5, " 1.500e+00"),
        ("{{x:4d}}|{{x}}|{{x:3}}|{{x:.1f}}", 8, "   8|8|  8|8.0"),
        ("{{x:d}}", 3.0, "3"),
        ("{{{x}}} {{1, 2}} {x} $x \\1 {{'{{'}}x}}", 1.5, "{1.5} {{1, 2}} {x} $x \\1 {{x}}"),
    ],
)
def test_formats_and_braces(text, value, filled):
    assert Template.parse(text, "").fill({"x": value}) == filled


@pytest.mark.parametrize("name", ["2nd load", "7", "$x_1$", "<b>load</b>", "f'c"])
def test_any_inputs_name_is_a_placeholder(name):
    assert Template.parse("{{1, 2}} {{3:a}} {{" + name + "}}", "").fill({name: 0.5}) == (
        "{{1, 2}} {{3:a}} 0.5"
    )
    solver = Command(["echo", "{{1, 2}} {{" + name + ":.3f}}"])
    assert Problem(solver, inputs={name: stats.norm(4, 1)})([[1.5]]) == [5.5]


def test_only_counts_and_whole_constants_are_written_without_a_point():
    bars = stats.rv_discrete(values=([10, 12], [0.3, 0.7]))
    inputs = {"a": stats.poisson(3), "b": bars, "c": stats.norm(5), "d": 8, "e": 8.0}
    solver = Command(
        ["echo", "{{a}} {{b}} {{c}} {{d}} {{e}}"],
        read=lambda text: int(text == "3 12.0 5.0 8 8.0\n"),
    )
    assert Problem(solver, inputs=inputs)([[0, 0, 0]]) == 1


def test_a_coarse_level_need_not_have_the_finest_levels_counts():
    load = {"load": stats.norm(5)}
    coarse = Problem(Command(["echo", "{{load}}"]), inputs=load)
    fine = Problem(Command(["echo", "{{n}} {{load}}"]), inputs={"n": stats.poisson(3), **load})
    assert Hierarchy([coarse, fine])[0]([[0, 1]]) == 6


@pytest.mark.filterwarnings("ignore:.*rounds u1")
@pytest.mark.parametrize("placeholder", ["{{u1:5.3f}}", "{{u1:d}}", "{{u1:3}}"])
def test_a_value_that_does_not_fit_its_field_is_never_counted(placeholder):
    with pytest.raises(LimitStateError, match=r"too wide|whole number"):
        Problem(Command(["echo", placeholder]), 1, on_nan="safe")([[-1.5]])


@pytest.mark.parametrize(
    ("value", "coarse", "fine"),
    [
        (stats.norm(0.002, 0.0002), "8.3f", "8.6f"),
        (stats.norm(210_000, 100), ".3e", ".5e"),
        (stats.norm(1e-5, 1e-7), "7", "11"),
        (stats.lognorm(2), ".2f", ".4e"),
        (stats.uniform(), ".1f", ".4f"),
        (stats.rv_discrete(values=([0.25, 0.5], [0.5, 0.5])), ".1f", ".2f"),
        (0.0004, ".3f", ".4f"),
    ],
)
def test_a_format_that_rounds_an_input_away_is_reported_before_any_solve(value, coarse, fine):
    def build(form):
        solver = Command(["false", "{{load}}", "{{t:" + form + "}}"])
        Problem(solver, inputs={"load": stats.norm(), "t": value})

    with pytest.warns(UserWarning, match="rounds t by more than 1%"):
        build(coarse)
    with warnings.catch_warnings(action="error"):
        build(fine)


def test_a_journal_that_was_written_with_every_digit_still_replays(tmp_path, monkeypatch):
    def run():
        solver = Command(["awk", 'BEGIN { printf "%.17g", {{t}} * 1e5 - 1 }'])
        inputs = {"t": stats.norm(1.2e-5, 2e-6)}
        problem = Problem(solver, inputs=inputs, journal=tmp_path / "journal")
        return monte_carlo(problem, samples=100, seed=1)

    with monkeypatch.context() as patch:
        patch.setattr(template, "_real", lambda value, width: repr(value))
        first = run()
    second = run()
    assert (second.reused_solves, second.probability) == (100, first.probability)


CUBE = """\
*NODE, NSET=ALL
1, 0., 0., 0.
2, 1., 0., 0.
3, 1., 1., 0.
4, 0., 1., 0.
5, 0., 0., 1.
6, 1., 0., 1.
7, 1., 1., 1.
8, 0., 1., 1.
*ELEMENT, TYPE=C3D8, ELSET=CUBE
1, 1, 2, 3, 4, 5, 6, 7, 8
*NSET, NSET=CORNER
7
*MATERIAL, NAME=STEEL
*ELASTIC
210000., 0.3
*EXPANSION
{{alpha}}
*SOLID SECTION, ELSET=CUBE, MATERIAL=STEEL
*INITIAL CONDITIONS, TYPE=TEMPERATURE
ALL, 0.
*BOUNDARY
1, 1, 3
2, 2, 3
4, 3, 3
*STEP
*STATIC
*TEMPERATURE
ALL, 100.
*NODE PRINT, NSET=CORNER
U
*END STEP
"""


@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX: apt install calculix-ccx")
@pytest.mark.parametrize(
    "alpha", [1.198502807366133e-05, 1.1985028073661336e-05, -np.pi * 1e-5, np.pi * 1e-4, 1e-05]
)
def test_calculix_heats_a_cube_with_the_coefficient_that_we_meant(tmp_path, alpha):
    (tmp_path / "cube.inp").write_text(CUBE)
    solver = Command(["ccx", "cube"], templates="cube.inp", output="cube.dat", base=tmp_path)
    assert solver(alpha=alpha) == pytest.approx(100 * alpha, rel=1e-6)
