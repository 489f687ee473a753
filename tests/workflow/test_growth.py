"""One's own study computes only what is new, keeps what is finished, and follows its code."""

import re
import shlex
import subprocess

import pandas as pd
import pytest
from tiny_project import METHOD, OWN, WITH_OWN, calls, estimates, rows_of

from replication.progress.meter import Work, share_done

slow = pytest.mark.slow
MINE = ("mine", *WITH_OWN)


@slow
def test_a_study_that_grows_computes_only_its_new_runs(tiny_copy):
    for old, new, lacking in [
        ("runs: 3", "runs: 4", 2),
        ("[5, 6]", "[7, 6, 5]", 4),
        ("runs: 4", "runs: 4\n    jobs: 3", 0),
    ]:
        tiny_copy.edit(OWN, old, new)
        tiny_copy.build(*MINE)
        assert calls(tiny_copy) == lacking
    fresh = tiny_copy.from_nothing(tiny_copy.root.with_name("fresh"))
    fresh.build(*MINE)
    assert (calls(fresh), rows_of(fresh, "mine")) == (12, rows_of(tiny_copy, "mine"))


@slow
def test_an_exception_loses_no_finished_run_and_can_be_repeated(tiny_copy):
    fault = "    if samples == 6 and Path('calls').read_text().count('mine') > 2:\n        1 / 0\n"
    tiny_copy.edit(METHOD, "    offset =", f"{fault}    offset =")
    messages = tiny_copy.build(*MINE, succeeds=False)
    assert re.search(r"run 1 of the study mine failed, .*'samples': 6.* the seed \d+", messages)
    assert "3 finished runs are kept" in messages
    command = re.search(r"To repeat that run alone:\n(.*)", messages)[1]
    repeat = subprocess.run(shlex.split(command), cwd=tiny_copy.root, capture_output=True)
    assert b"ZeroDivisionError" in repeat.stderr

    calls(tiny_copy)
    tiny_copy.edit(OWN, "runs: 3", "runs: 2")
    tiny_copy.build(*MINE)
    assert calls(tiny_copy) == 1


@slow
def test_an_import_that_cannot_be_followed_is_refused_until_it_is_listed(tiny_copy):
    (tiny_copy.root / "elsewhere").mkdir()
    (tiny_copy.root / "elsewhere/far.py").write_text("SCALE = 1")
    imported = "import sys\nsys.path.insert(0, 'elsewhere')\nfrom far import SCALE"
    tiny_copy.edit(METHOD, "SCALE = 1", imported)
    assert "the import of far cannot be followed" in tiny_copy.build(*MINE, succeeds=False)
    tiny_copy.edit(OWN, "[offset.txt]", "[offset.txt, ../elsewhere/far.py]")
    tiny_copy.build(*MINE)
    tiny_copy.edit("elsewhere/far.py", "1", "2")
    assert tiny_copy.planned(*MINE)[1] == {"mine"}


@slow
def test_compiled_code_follows_its_helper(tiny_copy):
    (tiny_copy.root / "mine/helper.py").write_text("import numba\nf = numba.njit(lambda: 1)")
    compiled = "import numba, helper\n@numba.njit(cache=True)\ndef g(): return helper.f()\n"
    tiny_copy.edit(METHOD, "SCALE = 1", f"{compiled}SCALE = g()")
    tiny_copy.build(*MINE)
    before = list(map(float, estimates(tiny_copy, "mine")))
    tiny_copy.edit("mine/helper.py", "1", "2")
    tiny_copy.build(*MINE)
    assert list(map(float, estimates(tiny_copy, "mine"))) == pytest.approx([2 * p for p in before])


@slow
def test_texts_that_look_like_one_number_stay_apart(tiny_copy):
    tiny_copy.edit(OWN, "{samples: [5, 6]}", '{samples: 5, grade: ["007", "7"]}')
    tiny_copy.build(*MINE)
    summary = pd.read_csv(tiny_copy.root / "results/published/summaries/mine.csv", dtype=str)
    assert summary[["grade", "runs"]].to_numpy().tolist() == [["007", "3"], ["7", "3"]]


@slow
@pytest.mark.parametrize("name", ["count", "verify"])
def test_a_name_that_is_taken_is_refused(tiny_copy, name):
    tiny_copy.edit(OWN, "  mine:", f"  {name}:")
    tiny_copy.edit(OWN, "[mine,", f"[{name},")
    assert re.search(f"study {name}: .* rename", tiny_copy.build(*WITH_OWN, succeeds=False))


def test_progress_goes_by_time_and_not_by_jobs():
    short = [Work("figure", 1, 0, 1.0)] * 10
    assert share_done([*short, Work("a", 90, 9, 0.0)]) == pytest.approx(0.1)
    assert share_done([*short, Work("a", 90, 9, 0.5)]) == pytest.approx(0.55)
    # The job that has not started goes by the one of its own study.
    jobs = [Work("a", 10, 10, 1.0), Work("b", 100, 10, 0.5), Work("b", None, 20, 0.0)]
    assert share_done(jobs) == pytest.approx(60 / 310)
