"""An executable as G. The solvers are small shell and awk programs."""

import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from process_helpers import PATIENCE, is_running, python, wait_until
from scipy import stats

from rare_events import (
    Command,
    FailedSolveError,
    Hierarchy,
    LimitStateError,
    Problem,
    estimate,
    form,
)
from rare_events.evaluation.command.output import last_numbers
from rare_events.evaluation.command.template import Template

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs sh, awk and /proc")

INPUTS = {"strength": stats.norm(10, 1), "load": stats.norm(5, 1)}
MARGIN = ["awk", 'BEGIN { printf "%.17g", {{strength}} - ({{load}}) }']
U = np.random.default_rng(0).standard_normal((6, 2))


def shell(code, **options):
    return Command(["sh", "-c", code, "sh", "{{u1}}"], **options)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """The temporary folder; like the current one, it has a space in its path."""
    for name in ("my scratch", "my model"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "my scratch"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "my scratch"))
    monkeypatch.chdir(tmp_path / "my model")
    return tmp_path / "my scratch"


def test_form_through_a_deck_finds_the_closed_form_and_leaves_nothing(scratch):
    Path("my deck.inp").write_text("{{ strength }} {{load:.16e}}\n")
    Path("solve it").write_text('#!/bin/sh\nawk \'{ printf "%.17g", $1 - $2 }\' "$1" > out\n')
    Path("solve it").chmod(0o755)
    solver = Command(["./solve it", "my deck.inp"], templates=["my deck.inp"], output="out")
    assert form(Problem(solver, inputs=INPUTS)).reliability_index == pytest.approx(5 / 2**0.5)
    assert not list(scratch.iterdir())
    assert len(list(Path().iterdir())) == 2


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.floats(allow_nan=False), st.text().filter(lambda text: "{" not in text))
def test_values_keep_every_bit_and_text_stays_text(value, text):
    filled = Template.parse(text + "{{x}}" + text, "").fill({"x": value})
    assert filled == f"{text}{value!r}{text}"
    assert last_numbers(f"G = {value!r}\n") == [value]
    with suppress(ValueError):
        assert last_numbers(text)


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{{x:10.3e}}|{{n:4d}}|{{n}}|{{n:.1f}}|{{k:d}}", " 1.500e+00|   8|8|8.0|3"),
        ("{{{x}}} {{1, 2}} {x} $x \\1 {{'{{'}}x}}", "{1.5} {{1, 2}} {x} $x \\1 {{x}}"),
    ],
)
def test_formats_and_braces(text, filled):
    assert Template.parse(text, "").fill({"x": 1.5, "n": 8, "k": 3.0}) == filled


@pytest.mark.parametrize("placeholder", ["{{u1:5.3f}}", "{{u1:d}}"])
def test_a_value_that_does_not_fit_its_field_is_never_counted(placeholder):
    with pytest.raises(LimitStateError, match=r"too wide|whole number"):
        Problem(Command(["echo", placeholder]), 1, on_nan="safe")([[-1.5]])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_a_template_keeps_its_bytes(encoding):
    Path("deck").write_bytes("20 °C\r\n{{x}}\r\n".encode(encoding))
    seen = []
    Command(
        ["true"],
        templates="deck",
        read=lambda folder: seen.append((folder / "deck").read_bytes()) or 1,
    )(x=2.5)
    assert seen == ["20 °C\r\n2.5\r\n".encode(encoding)]


def test_arguments_reach_the_program_unchanged():
    words = ["a b", "$HOME", "; exit 1", "*", "'", "", "x" * 5000]
    solver = Command(
        ["printf", "%s|", *words], read=lambda text: int(text == "|".join(words) + "|")
    )
    assert solver() == 1


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1.0D-3", 1e-3),
        ("step 4\n  G = -0.25d+02 mm\ndone\n", -25),
        ("0.1234-101", 0.1234e-101),
        ("1.0E+00-2.0E+00", -2),
        ("-.5 in step2, for info", -0.5),
        ("\x1b[31m−3.\x1b[0m", -3),
        ("1.5,2.5", 2.5),
        ("2.5\n*** finished ***\n" + "*" * 60, 2.5),
        ("7\n-Infinity", -math.inf),
    ],
)
def test_the_last_number(text, number):
    assert last_numbers(text)[-1] == number


@pytest.mark.parametrize("text", ["", "no result", "step 3\nG = ********", "G = -1,5", "2,5E-03"])
def test_output_that_could_be_misread_is_refused(text):
    with pytest.raises(ValueError, match=r"no number|too wide|decimal comma"):
        last_numbers(text)


def test_read_gets_the_text_and_the_inputs_that_it_names():
    solver = Command(
        ["echo", "stress {{load}} in 3 s"],
        read=lambda text, strength: strength - float(text.split()[1]),
    )
    assert np.array_equal(Problem(solver, inputs=INPUTS)(U), (10 + U[:, 0]) - (5 + U[:, 1]))
    assert Command(["echo", "2.0D1 3"], read=lambda text: text.split()[0])() == 20


def test_standard_input_files_and_environment():
    Path("mesh").mkdir()
    Path("mesh/nodes").write_text("{{kept}} 4")
    Path("deck").write_text("{{x}}")
    Path("solver.sh").write_text('echo $(( $(cat) * $(cut -d" " -f2 mesh/nodes) * FACTOR ))')
    options = {"templates": {"in/put": "deck"}, "stdin": "in/put", "env": {"FACTOR": 10}}
    assert Command(["sh", "solver.sh"], files=["mesh"], **options)(x=3) == 120


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (["no-such-solver"], {}, "no-such-solver"),
        (["./deck"], {}, "not executable"),
        ("echo 1", {}, "must be a list"),
        (["echo"], {"templates": ["lost.inp"]}, "lost.inp"),
        (["echo"], {"templates": ["deck"]}, r"deck: \{\{laod\}\} .* did you mean load"),
        (["echo", "{{width}}"], {}, "width"),
        (["echo", "{{load:F10.3}}"], {}, "no valid format"),
        (["echo"], {"output": "../shared.dat"}, "output"),
        (["echo"], {"stdin": "deck"}, "stdin"),
        (["echo"], {"timeout": 0}, "timeout"),
        (["echo"], {"read": lambda text, limit: 1}, "limit"),
    ],
)
def test_a_bad_set_up_is_refused_before_the_first_solve(arguments, options, cause):
    Path("deck").write_text("{{laod}}")
    with pytest.raises(ValueError, match=cause):
        Problem(Command(arguments, **options), inputs=INPUTS)


def test_an_input_without_a_placeholder_is_pointed_out():
    with pytest.warns(UserWarning, match="no placeholder for load"):
        Problem(Command(["echo", "{{strength}}", "{load}"]), inputs=INPUTS | {"spare": 1})


@pytest.mark.parametrize(
    ("code", "options", "cause"),
    [
        ("echo 1; exit 3", {}, "exit status 3"),
        ("echo 1; kill -SEGV $$", {}, "signal 11"),
        ("echo 1; kill -KILL $$", {}, "signal 9"),
        ("echo 1; sleep 100", {"timeout": 0.3}, "timeout of 0.3 s"),
        ("echo diverged", {}, "no number"),
        ("echo 1 NaN", {}, "is NaN"),
        ("echo 1", {"output": "job.dat"}, "no file job.dat"),
        ("echo 1", {"read": lambda text: text.split()[5]}, "IndexError"),
    ],
)
def test_failed_solves(scratch, code, options, cause):
    solver = shell(f"echo singular matrix >&2; {code}", **options)
    values, failed = Problem(solver, 1, on_nan="fail")._evaluate([[2.5]])
    assert (values.tolist(), failed, list(scratch.iterdir())) == ([-np.inf], 1, [])
    with pytest.raises(FailedSolveError, match=f"(?s)u1 = 2.5.*{cause}.*singular matrix") as caught:
        Problem(solver, 1)([[2.5], [3.5]])
    [kept] = scratch.iterdir()
    assert str(kept) in str(caught.value)
    assert caught.value.point.tolist() == [2.5]


@pytest.mark.parametrize(
    ("end", "value"), [("kill $$", 1), ("kill -KILL $$", 1), ("exit 143", 1), ("exit 1", -np.inf)]
)
def test_a_solver_that_is_ended_from_outside_is_started_once_more(tmp_path, scratch, end, value):
    solver = shell(f"mkdir '{tmp_path}/once' && {end}; echo 1")
    assert Problem(solver, 1, on_nan="fail")([[0]]) == value
    assert not list(scratch.iterdir())


def test_a_workdir_keeps_the_folders_of_failed_solves():
    Problem(shell('[ "$1" = 1.0 ] && echo 1', workdir="runs"), 1, on_nan="safe")([[1], [2], [3]])
    assert len(list(Path("runs").iterdir())) == 2


@pytest.mark.parametrize(("ending", "value"), [("wait", np.inf), ("echo 1", 1)])
def test_nothing_that_a_solver_started_outlives_it(tmp_path, ending, value):
    code = f"trap '' TERM; sleep 100 & echo $! > '{tmp_path}/pid'; {ending}"
    assert Problem(shell(code, timeout=1), 1, on_nan="safe")([[0]]) == value
    wait_until(lambda: not is_running(int((tmp_path / "pid").read_text())))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_executors_give_the_serial_values_and_one_kept_folder(pool, scratch):
    solver = pickle.loads(pickle.dumps(Command(MARGIN)))
    with pool(2, get_context("spawn")) if pool is ProcessPoolExecutor else pool(2) as executor:
        values = Problem(solver, inputs=INPUTS, executor=executor)(U)
        with pytest.raises(FailedSolveError, match="u1 = 1:"):
            Problem(shell("exit 1"), 1, executor=executor)([[1], [2], [3]])
    assert np.array_equal(values, (10 + U[:, 0]) - (5 + U[:, 1]))
    assert len(list(scratch.iterdir())) == 1


def test_levels_systems_and_the_journal(tmp_path):
    def levels():
        solver = shell(
            f"echo >> '{tmp_path}/solves'; echo mesh {{{{cells}}}}; echo $1 {{{{cells}}}}"
        )
        inputs = [{"u1": stats.norm(), "cells": cells} for cells in (2, 4)]
        problems = [Problem(solver, inputs=entry, system="parallel") for entry in inputs]
        return Hierarchy(problems, journal=tmp_path / "journal")

    u = np.linspace(-5, 5, 21)[:, None]
    for most_solves in (42, 52):
        for level, cells in zip(levels(), (2, 4), strict=True):
            assert np.array_equal(level(u), np.maximum(u[:, 0], cells))
        assert (tmp_path / "solves").stat().st_size <= most_solves


@pytest.mark.filterwarnings("ignore::rare_events.ConvergenceWarning")
def test_a_budget_on_two_levels_continues_after_a_crash(tmp_path):
    (solves := tmp_path / "solves").touch()
    count = f"echo >> '{solves}'; [ $(wc -c < '{solves}') -le $LICENCES ] || exit 1"
    code = count + """; awk 'BEGIN { printf "%.17g", {{strength}} - ({{load}}) + {{h}} }'"""

    def run(licences, executor=None, journal=None):
        solver = Command(["sh", "-c", code], env={"LICENCES": licences})
        levels = [Problem(solver, inputs=INPUTS | {"h": h}, executor=executor) for h in (0.3, 0)]
        return estimate(Hierarchy(levels, [1, 4], journal=journal), budget=40, seed=1)

    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(FailedSolveError):
            run(30, pool, tmp_path / "journal")
        resumed = run(10_000, pool, tmp_path / "journal")
    straight = run(10_000)
    assert (resumed.probability, resumed.cost) == (straight.probability, straight.cost)
    assert resumed.reused_solves >= 29  # two solves at once may both see the count of 31
    assert resumed.cost <= 40
    assert resumed.probability > 0


INTERRUPTED = """
import sys
from concurrent import futures
from rare_events import Command, Problem

if __name__ == "__main__":
    pool = getattr(futures, sys.argv[1])(2) if sys.argv[1] else None
    solver = Command(["sh", "-c", 'sleep 500 & echo $! >> "$0"; wait', sys.argv[2], "{{u1}}"])
    Problem(solver, 1, executor=pool, on_nan="fail")([[0.0]] * 8)
"""


@pytest.mark.parametrize("pool", ["", "ThreadPoolExecutor", "ProcessPoolExecutor"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_to_python_ends_the_solvers(tmp_path, scratch, pool, number):
    (script := tmp_path / "script.py").write_text(INTERRUPTED)
    (pids := tmp_path / "pids").touch()
    with python(script, pool, pids, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: len(pids.read_text().split()) == (2 if pool else 1))
        os.kill(process.pid, number)
        assert process.wait(PATIENCE) == -number
        wait_until(lambda: not any(map(is_running, pids.read_text().split())))
        wait_until(lambda: not list(scratch.iterdir()))


@pytest.mark.parametrize("name", ["2nd load", "7", "$x_1$", "<b>load</b>", "f'c"])
def test_any_inputs_name_is_a_placeholder(name):
    assert Template.parse("{{1, 2}} {{3:a}} {{" + name + "}}", "").fill({name: 0.5}) == (
        "{{1, 2}} {{3:a}} 0.5"
    )
    solver = Command(["echo", "{{1, 2}} {{" + name + ":.3f}}"])
    assert Problem(solver, inputs={name: stats.norm(4, 1)})([[1.5]]) == [5.5]


@pytest.mark.parametrize(
    ("output", "value"),
    [
        *[(f"G = -2.5 {unit}", -2.5) for unit in ("N/mm^2", "N/mm**2", "s-1", "m^(-2)", "N/mm2")],
        ("–2.5", -2.5),
        ("STRESS-2.5E-1", -0.25),
        ("0.5,123.5", 123.5),
        ("-1.#INF00", -math.inf),
        *[(f"5\n{word}", math.nan) for word in ("-1.#IND00", "1.#QNAN", "NaNQ")],
    ],
)
def test_units_and_unusual_spellings_do_not_change_the_last_number(output, value):
    assert last_numbers(output)[-1] == pytest.approx(value, nan_ok=True)


@pytest.mark.parametrize("output", ["-1,234.5", "G = - 2.5", "2.5 x 10^-3", "2.5 + 0.3i"])
def test_a_part_of_a_number_is_not_taken_for_g(output):
    with pytest.raises(ValueError, match="give a read function"):
        last_numbers(output)
