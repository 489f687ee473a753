"""The CalculiX example, run by the commands of its page and checked against scikit-fem."""

import json
import re
import shlex
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import skfem
from scipy import stats
from skfem.models.elasticity import linear_elasticity, plane_stress

from rare_events.cli import main
from rare_events.examples.calculix.make_meshes import mesh
from rare_events.problem_file import read_problem
from rare_events.problem_file._distributions import gumbel, lognormal

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "src" / "rare_events" / "examples" / "calculix"
PAGE = (ROOT / "docs" / "tutorials" / "external-solver.md").read_text("utf-8")
needs_ccx = pytest.mark.skipif(
    shutil.which("ccx") is None, reason="CalculiX is not installed: apt install calculix-ccx"
)


@cache
def compliances(rows):
    """a and b in deflection = (a · force / thickness + b · pressure) / modulus, in plane stress."""
    square = skfem.MeshTri.init_tensor(np.linspace(0, 1, 2 * rows + 1), np.linspace(0, 1, rows + 1))
    s, t = square.p
    plate = skfem.MeshTri(np.array([400 * s, (160 - 100 * s) * t]), square.t)
    basis = skfem.Basis(plate, skfem.ElementVector(skfem.ElementTriP2()))
    stiffness = linear_elasticity(*plane_stress(1.0, 0.3)).assemble(basis)
    top = skfem.LinearForm(lambda v, _: v[1]).assemble(basis.boundary(lambda x: x[1] == 0))
    wall, tip = basis.get_dofs(lambda x: x[0] == 0).all(), basis.get_dofs(lambda x: x[0] == 400)
    # Move the whole tip down by 1. By reciprocity this one solution gives both compliances.
    shape = basis.zeros()
    shape[tip.all("u^2")] = 1
    fixed = np.concatenate([wall, tip.all("u^2")])
    shape = skfem.solve(*skfem.condense(stiffness, x=shape, D=fixed))
    a = 1 / (shape @ stiffness @ shape)
    return a, a * (top @ shape)


def probability(a, b, mean_thickness=10):
    """Quadrature over three inputs of the chance that the force exceeds what they can carry."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    u, weights = 8 * nodes, 8 * weights * stats.norm.pdf(8 * nodes)
    plates = stats.truncnorm(-2.5, np.inf, mean_thickness, 0.4)
    inputs = lognormal(4, 1.4), lognormal(210_000, 8400), plates
    pressure, modulus, thickness = np.ix_(*(each.isf(stats.norm.sf(u)) for each in inputs))
    exceeded = gumbel(10_000, 2500).sf(thickness * (2.4 * modulus - b * pressure) / a)
    return exceeded @ weights @ weights @ weights


def test_the_page_shows_the_files_as_they_are():
    for name in ("bracket.yaml", "bracket.inp", "margin.py"):
        assert f"\n{(EXAMPLE / name).read_text()}```" in PAGE


def test_the_meshes_are_those_that_the_script_writes():
    for rows in (1, 4, 8):
        assert (EXAMPLE / f"mesh_{rows}.inp").read_text() == mesh(rows)


def table_row(a, b):
    return f"| {a:.1f} | {b:,.0f} | {probability(a, b):.2e} |"


def test_the_page_quotes_the_reference():
    assert compliances(16) == pytest.approx(compliances(32), rel=3e-4)
    assert table_row(*compliances(32)) in PAGE


@pytest.fixture(scope="module")
def of_calculix(tmp_path_factory):
    """a and b on each level, from two solves."""
    folder = tmp_path_factory.mktemp("calculix")
    shutil.copytree(EXAMPLE, folder, dirs_exist_ok=True)
    levels = read_problem(folder / "bracket.yaml")
    u = np.array([[4, 1, -0.5, -0.5], [3.5, 2, -0.5, -0.5]])
    force, pressure, modulus, thickness = levels[-1].to_physical(u).T
    loads = np.column_stack([force / thickness, pressure])
    return [np.linalg.solve(loads, (2.4 - level(u)) * modulus) for level in levels]


@needs_ccx
def test_calculix_converges_to_the_reference(of_calculix):
    coarse, middle, fine = abs(np.divide(of_calculix, compliances(32)) - 1).max(axis=1)
    assert fine < 0.001 < middle < coarse
    for pair in of_calculix:
        assert f"| {probability(*pair):.2e} |" in PAGE


@needs_ccx
def test_the_commands_of_the_page(of_calculix, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    printed = []
    for program, *arguments in map(shlex.split, re.findall(r"(?m)^(?:cd|rare-events) .*", PAGE)):
        if program == "cd":
            monkeypatch.chdir(*arguments)
        else:
            assert main(arguments) == 0
            printed.append(capfd.readouterr().out)
    _, checked, _, as_json = printed
    assert checked.split("\n\n")[0] in PAGE  # the inputs; what follows holds times
    assert "<table>" in Path("report.html").read_text("utf-8")

    result, pair = json.loads(as_json), of_calculix[-1]
    assert result["cost"] <= 200
    assert result["reused_solves"] == result["evaluations"]
    assert result["cov"] < 0.05
    assert result["probability"] == pytest.approx(probability(*pair), rel=4 * result["cov"])
    assert max(result["importance"], key=result["importance"].get) == "force"
    slope = np.log(probability(*pair, mean_thickness=10.001) / probability(*pair)) / 0.001
    found = result["sensitivities"]["thickness"]
    assert found["mean"] == pytest.approx(slope, abs=4 * found["mean_standard_error"])
    assert found["mean_standard_error"] < 0.25
