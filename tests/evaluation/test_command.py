"""An executable as G. The solvers are small shell and awk programs."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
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
from rare_events.evaluation.command import deck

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
        (["echo"], {"output": "out_{{load}}.dat"}, "cannot hold a placeholder"),
        (["echo"], {"files": ""}, "files must hold paths"),
        (["echo"], {"files": ".", "workdir": "runs"}, "copied into itself"),
        (["echo"], {"env": {"LOAD": "{{laod}}"}}, "env LOAD: .* did you mean load"),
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
        ("echo 7,NA", {}, "missing"),
        ("echo '7 ******'", {}, "too wide"),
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
        wait_until(lambda: not list(scratch.glob("rare-events-*")))


@pytest.mark.parametrize("on_nan", ["raise", "fail", "safe"])
@pytest.mark.parametrize("read", [None, str.strip])
def test_output_that_could_mean_two_numbers_stops_the_run(scratch, on_nan, read):
    with pytest.raises(LimitStateError, match=r"u1 = 2.*'-1,5'.*read function") as caught:
        Problem(shell("echo -1,5", read=read), 1, on_nan=on_nan)([[2]])
    assert not isinstance(caught.value, FailedSolveError)
    assert not list(scratch.iterdir())


def test_a_wrapper_that_cannot_find_its_solver_is_never_counted():
    with pytest.raises(LimitStateError, match=r"(?s)127.*no-such-solver"):
        Problem(shell("no-such-solver"), 1, on_nan="fail")([[0]])


@pytest.mark.parametrize(
    "given",
    [
        {"files": ["case"]},
        {"files": {"case/result": "case/result"}},
        {"templates": {"case/result": "case/result"}},
    ],
)
def test_an_old_file_is_never_a_result(given):
    Path("case").mkdir()
    Path("case/result").write_text("7\n")

    def value(code):
        return Problem(shell(code, output="case/result", **given), 1, on_nan="fail")([[0]])

    assert value("true") == -np.inf
    assert value("echo 7 > case/result") == 7
    assert value("echo 3 >> case/result") == 3
    assert Path("case/result").read_text() == "7\n"


def test_an_old_result_in_a_copied_folder_is_not_read_behind_what_was_appended():
    Path("case").mkdir()
    Path("case/log").write_text("7\n")
    with pytest.raises(FailedSolveError, match="no number"):
        shell("echo diverged >> case/log", files="case", output="case/log")(u1=0)


def test_placeholders_in_the_environment_are_filled_in():
    solver = Command(["printenv", "LOAD"], env={"LOAD": "{{load}}"})
    assert Problem(solver, inputs={"load": stats.norm(5, 1)})([[1.5]]) == 6.5


def test_a_batch_file_on_windows_gets_no_text_that_its_shell_would_act_on(monkeypatch):
    monkeypatch.setattr(deck, "_RUNS_BATCH_FILES", True)
    for name in ("launch.BAT", "launch.exe"):
        Path(name).touch(0o755)
    Command(["./launch.BAT", "job=my model", "{{load:>10.3e}}"])
    Command(["./launch.exe", "R&D"])
    for word in ("R&D", "%PATH%", 'a"b'):
        with pytest.raises(ValueError, match="through a shell"):
            Command(["./launch.BAT", word])


def test_loky_runs_a_command():
    loky = pytest.importorskip("loky")
    with loky.ProcessPoolExecutor(1) as executor:
        values = Problem(Command(MARGIN), inputs=INPUTS, executor=executor)(U)
    assert np.array_equal(values, Problem(Command(MARGIN), inputs=INPUTS)(U))


DASK = """
import os, sys
from distributed import Client, LocalCluster
from rare_events import Command, Problem

if __name__ == "__main__":
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 2}
    with LocalCluster(n_workers=1, **options) as cluster, Client(cluster) as client:
        workers = client.run(os.getpid)
        solver = Command(["sh", "-c", 'sleep 500 & echo $! >> "$0"; wait', sys.argv[1], "{{u1}}"])
        try:
            Problem(solver, 1, executor=client, on_nan="fail")([[0.0]] * 8)
        except KeyboardInterrupt:
            input()  # as in a notebook, the cluster stays
        value = Problem(Command(["echo", "{{u1}}"]), 1, executor=client)([[2.5]])
        print(value, client.run(os.getpid) == workers)
"""


@pytest.mark.slow
def test_ctrl_c_under_dask_ends_the_solvers_and_keeps_the_workers(tmp_path):
    pytest.importorskip("distributed")
    (script := tmp_path / "script.py").write_text(DASK)
    (pids := tmp_path / "pids").touch()
    with python(script, pids, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        wait_until(lambda: len(pids.read_text().split()) == 2)
        os.kill(process.pid, signal.SIGINT)
        wait_until(lambda: not any(map(is_running, pids.read_text().split())))
        assert process.communicate("\n", PATIENCE)[0] == "[2.5] True\n"
