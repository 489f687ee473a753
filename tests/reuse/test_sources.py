"""Tables of solves are read as they were meant, or refused with the cause."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reuse_helpers import bar
from scipy import stats

from rare_events import Hierarchy, Problem
from rare_events._adaptive.known.sources import read_source
from rare_events._adaptive.known.spreadsheet import as_csv
from rare_events._adaptive.known.standardise import to_standard
from rare_events._adaptive.known.table import Batch, as_columns
from rare_events.problem import as_hierarchy

DATA = Path(__file__).parents[1] / "data"
CLEAN = "load,strength,area,G\n1234.5,1100.25,2.5,0.55\n2500,1000,2,-0.25\n"
SPACED = CLEAN.replace(",", " ")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    problem = bar()

    def read(content):
        path = tmp_path / "old.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        levels = as_hierarchy(problem)
        return as_columns(levels, read_source(path, levels).batches)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("G\n", "G\nN,MPa,mm2,-\n") + "Saved by the test rig",
        CLEAN.upper().replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", "   ").replace("\n", "\r"),
        "Load tests; März;;\n;;;\n".encode("cp1252") + GERMAN.replace("\n", "\n;;;\n\n").encode(),
        "sep=;\n" + GERMAN.replace("1234", "1.234").replace("2500", "2.500").replace("-", "−"),
        CLEAN.replace("1234.5", '"1,234.5"').replace("2500", '"2,500"'),
        "# " + CLEAN,
        "# Tests of load, strength and area\n# " + SPACED,
        "# load strength area G\n" + CLEAN.partition("\n")[2],
        "# load strength area G seconds\n1234.5 1100.25 2.5 0.55 7\n2500 1000 2 -0.25 8\n",
        "# load strength area G\n1 1234.5 1100.25 2.5 0.55\n2 2500 1000 2 -0.25\n",
        "%" + SPACED.replace("\n", " \n"),
        "%eval_id interface load strength area G \n1 NO_ID 1234.5 1100.25 2.5 0.55 \n"
        "2 NO_ID 2500 1000 2 -0.25 \n",
        CLEAN.replace("load,strength,area,G", "load [N],Strength (MPa),area[mm2],G [1]"),
        SPACED.replace("load strength area G", "# load [N] strength [MPa] area G [-]"),
        'run,G,Strength,note,Area,Load\na,0.55,1100.25,"x, y",2.5,1.2345D3\nb,-.25,1e3,,2,2500',
    ],
)
def test_a_file_as_spreadsheets_save_it(read, content):
    columns = read(content)
    assert np.allclose([columns["load"], columns["strength"]], [[1234.5, 2500], [1100.25, 1000]])
    assert [columns[n].tolist() for n in ("area", "limit", "G")] == [
        [2.5, 2],
        [1, 1],
        [0.55, -0.25],
    ]


@pytest.mark.parametrize("cell", ["#DIV/0!", "#NV", "#¡VALOR!", "Err:502", "-nan"])
def test_a_spreadsheets_error_is_a_failed_solve(read, cell):
    assert np.array_equal(read(CLEAN.replace("0.55", cell))["G"], [np.nan, -0.25], equal_nan=True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "holds no solves"),
        (b"PK\x03\x04", "save the sheet as a CSV file"),
        ("load;strength;G\n1,234;1100;1\n", "line 2: load is '1,234', which may be 1234 or 1.234"),
        (CLEAN + "total,1,1,1\n", "line 4: load is 'total', which is no number"),
        (CLEAN.replace(".", ","), "line 2 has more cells than the header"),
        (CLEAN.replace("2500", ""), "line 3 has no finite value for load"),
        (CLEAN.replace("area", "load"), "not clear which of its columns is load"),
        (CLEAN.replace("load", "force"), "no column for load; its columns are force, strength"),
    ],
)
def test_an_unclear_file_is_refused(read, content, cause):
    with pytest.raises(ValueError, match=f"old.csv.*{cause}"):
        read(content)


@pytest.mark.parametrize("names", [("E", "e"), ("G", "level"), ("=1+1", "-x"), ("a,b", 'c"\nd')])
def test_any_names_come_back(tmp_path, names):
    levels = as_hierarchy(Problem(lambda x: x[:, 0], inputs=dict.fromkeys(names, stats.norm())))
    batch = Batch(0, np.array([[0.5, -1.25], [2, 3]]), {}, np.array([[7.0], [-np.inf]]))
    text = as_csv(as_columns(levels, [batch]))
    assert not any(cell.startswith(("=", "-")) for cell in text.splitlines()[0].split(","))
    (path := tmp_path / "solves.csv").write_text(text, "utf-8", newline="")
    (back,) = read_source(path, levels).batches
    assert np.allclose(back.points, batch.points)
    assert np.array_equal(back.values, batch.values)


SKEWED = Problem(
    lambda x: x[:, 0],
    inputs=[stats.gumbel_r(), stats.lognorm(1), stats.uniform(3, 2), stats.poisson(3)],
    correlation=[[1, 0.4, 0, 0], [0.4, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
)


@given(st.lists(st.floats(-5, 5), min_size=4, max_size=4))
def test_physical_inputs_give_their_point_back(u):
    x = SKEWED.to_physical([u])
    found = to_standard(SKEWED, x)
    assert found[0, :3] == pytest.approx(u[:3], abs=1e-6)
    assert SKEWED.to_physical(found)[0, 3] == x[0, 3]


def test_impossible_inputs_give_no_point():
    x = np.array([[0, -1, 4, 3], [0, 1, 5.1, 3], [0, 1, 4, 2.5], [0, 1, 4, 3]])
    assert np.isnan(to_standard(SKEWED, x)).all(axis=1).tolist() == [True, True, True, False]


def test_a_journal_keeps_the_names_and_every_point_of_a_short_run(tmp_path):
    def problem(names, **options):
        def g(**x):
            return {"weld": 3 - x["x0"], "bolt": 4 - x["x1"]}

        return Problem(g, inputs=dict.fromkeys(names, normal), system="series", **options)

    normal, names = stats.norm(), [f"x{k}" for k in range(100)]
    u = np.random.default_rng(0).standard_normal((200, 100))
    problem(names, journal=(path := tmp_path / "run.journal"))(u)
    (backwards := problem(names[::-1]))(u[:1])
    source = read_source(path, as_hierarchy(backwards))
    batch = source.with_values(*source.batches)
    assert np.allclose(batch.points, u[:, ::-1])
    assert np.allclose(batch.values, [3, 4] - u[:, :2])
    assert '"components": ["weld", "bolt"]' in path.read_text()


def test_a_long_run_of_a_cheap_model_keeps_its_journal_small(tmp_path):
    u = np.random.default_rng(0).standard_normal((5000, 100))
    Problem(lambda u: 3 - u[:, 0], 100, journal=tmp_path / "run.journal")(u)
    assert (tmp_path / "run.journal").stat().st_size < u.size * 2


def test_a_journal_of_format_1_gives_the_points_that_it_kept():
    level = Problem(np.sum, inputs={"strength": stats.norm(10, 1), "load": stats.norm(8, 0.5)})
    coarse, _ = read_source(DATA / "format1.journal", Hierarchy([level, level])).batches
    strength, load = level.to_physical(coarse.points).T
    assert len(coarse) == 4
    assert np.allclose(coarse.values[:, 0], strength + 0.25 - load)
