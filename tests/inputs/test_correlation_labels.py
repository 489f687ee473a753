import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import ndtr

from rare_events import Problem, form
from rare_events.inputs import Nataf

NAMES = ["a", "b", "c"]
MATRIX = np.array([[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]])
FRAME = pd.DataFrame(MATRIX, NAMES, NAMES)


def read(correlation, names=NAMES, **options):
    return Nataf(names, [], correlation, **options).correlation


def test_the_labels_decide_which_loads_are_correlated():
    labels = ["S1", "R", "S2"]
    frame = pd.DataFrame([[1, 0, 0.8], [0, 1, 0], [0.8, 0, 1]], labels, labels)
    inputs = {"R": stats.norm(20, 1.5), "S1": stats.norm(5, 1.5), "S2": stats.norm(5, 1.5)}
    problem = Problem(lambda x: x @ [1, -1, -1], inputs=inputs, correlation=frame)
    assert form(problem).probability == pytest.approx(ndtr(-10 / 1.5 / np.sqrt(4.6)), rel=1e-4)


@given(st.permutations(NAMES), st.permutations(NAMES))
def test_rows_and_columns_may_come_in_any_order(rows, columns):
    shuffled = FRAME.loc[rows, columns]
    both = FRAME.loc[rows, rows]
    one_axis = both.reset_index(drop=True)
    for table in (shuffled, shuffled.to_dict(), one_axis, one_axis.T):
        np.testing.assert_array_equal(read(table), MATRIX)


def test_a_frame_without_labels_is_read_by_position():
    np.testing.assert_array_equal(read(pd.DataFrame(MATRIX)), MATRIX)


def test_inputs_without_names_take_any_labels_by_position():
    placeholders = ["x1", "x2", "x3"]
    numbered = pd.DataFrame(MATRIX).loc[[2, 0, 1], [1, 2, 0]]
    for table in (FRAME, FRAME.loc[["c", "a", "b"]], numbered):
        np.testing.assert_array_equal(read(table, placeholders, named=False), MATRIX)
    own = pd.DataFrame(MATRIX, placeholders, placeholders).iloc[::-1, ::-1]
    np.testing.assert_array_equal(read(own, placeholders, named=False), MATRIX)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (FRAME.rename(index={"b": "B"}, columns={"b": "B"}), "'B' is none of the inputs"),
        (FRAME.rename(index={"c": "d"}), "'d' is none of the inputs"),
        (pd.DataFrame(MATRIX, list("xyz"), list("xyz")), "'x' is none of the inputs"),
        (pd.DataFrame(MATRIX, list("aab"), list("aab")), "'a' appears 2 times"),
        (FRAME.iloc[:2, :2], "a row and a column for c"),
        (FRAME.where(FRAME != 0.3), "b and c must lie between"),
        (np.ma.masked_equal(MATRIX, 0.3), "b and c must lie between"),
    ],
)
def test_wrong_labels_and_missing_entries_are_refused(table, cause):
    with pytest.raises(ValueError, match=cause):
        read(table)


def test_a_constant_may_have_a_row_but_no_correlation():
    declared = ["a", "k", "b", "c"]
    table = FRAME.reindex(index=declared, columns=declared)
    for given_ in (table, table.fillna(0).to_numpy(), MATRIX):
        np.testing.assert_array_equal(read(given_, declared=declared), MATRIX)
    with pytest.raises(ValueError, match="k is a constant"):
        read(table.fillna(0.1), declared=declared)
