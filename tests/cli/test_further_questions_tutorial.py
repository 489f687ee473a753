"""The tutorial's commands, run with CalculiX and checked against quadrature."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from rare_events.cli import main
from rare_events.problem_file._distributions import gumbel, lognormal

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "tutorials" / "further-questions.md").read_text("utf-8")
# In deflection = (A · force / thickness + B · pressure) / modulus; see the tutorial before it.
A, B = 136.0, 17_717


def probability(scatter=0.25, thickness=10, limit=2.4):
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    inputs = lognormal(4, 1.4), lognormal(210_000, 8400), lognormal(400, 40)
    pressure, modulus, strength = np.ix_(*(each.isf(stats.norm.sf(nodes)) for each in inputs))
    sags = thickness * (limit * modulus - B * pressure) / A
    yields = thickness * (strength * 160**2 / 6 - pressure * 400**2 / 2) / 400
    weights /= weights.sum()
    return gumbel(1e4, 1e4 * scatter).sf(np.minimum(sags, yields)) @ weights @ weights @ weights


def test_the_page_shows_the_files_as_they_are():
    for name in ("plate.yaml", "modes.py"):
        assert f"\n{(ROOT / 'src/rare_events/examples/calculix' / name).read_text()}```" in PAGE


def assert_answers(first, wider, curve, design):
    def number(pattern, text):
        return float(re.search(pattern, text)[1])

    assert number(r"probability (\S+)", first) == pytest.approx(probability(), rel=0.1)
    assert number(r"\n  yielding +\S+ +(\S+)", first) == pytest.approx(
        probability(limit=99), rel=0.2
    )
    assert number(r"probability (\S+)", wider) == pytest.approx(probability(0.3), rel=0.1)
    for limit in (1.8, 2.2, 2.6, 3):
        found = number(rf"\n  {limit} +(\S+)", curve)
        assert found == pytest.approx(probability(limit=limit), rel=0.12)
    thickness = number(r"thickness = (\S+)", design)
    assert stats.norm.isf(probability(0.3, thickness)) == pytest.approx(3.8, abs=0.03)


def test_the_answers_that_the_page_shows_are_right():
    assert_answers(*re.findall(r"```text\n(.*?)```", PAGE, re.DOTALL))


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("ccx") is None, reason="CalculiX is not installed")
def test_the_commands_of_the_page(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    printed = []
    for line in re.findall(r"(?m)^(?:cd|sed|rare-events) .*", PAGE):
        program, *arguments = shlex.split(line)
        if program == "cd":
            monkeypatch.chdir(*arguments)
        elif program == "sed":
            subprocess.run(line, shell=True, check=True)
        else:
            assert main(arguments) == 0
            out, messages = capfd.readouterr()
            printed.append(out)
            assert not messages
    assert_answers(*printed[1:])
