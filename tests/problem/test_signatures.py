"""From Python 3.14 on, an annotation may name what is imported only for a type checker."""

import functools
import sys

import numpy as np
import pytest

from rare_events import Command, Problem, RandomField
from rare_events.evaluation.model_file import FileFunction

pytestmark = pytest.mark.skipif(sys.version_info < (3, 14), reason="annotations are not lazy")

MODEL = """\
def g(u2: NDArray, u1: npt.NDArray[float] = 0) -> NDArray:
    return u1 - u2

def read(text: Text, u1: Real) -> Real:
    return float(text) - u1

def covariance(r: NDArray) -> NDArray:
    return 2**-r
"""


def test_annotations_are_never_evaluated(tmp_path):
    (tmp_path / "model.py").write_text(MODEL)
    exec(MODEL, model := {})
    g = model["g"]
    wrapped = functools.wraps(g)(lambda *args, **kwargs: g(*args, **kwargs))
    in_file = FileFunction.find("model.py:g", tmp_path)
    for function in (g, wrapped, functools.partial(g), np.vectorize(g), in_file):
        assert Problem(function, 2)([[5, 2]]) == 3
    assert Problem(Command(["echo", "7"], read=model["read"]), 1)([[4]]) == 3
    assert RandomField([0, 1], model["covariance"], terms=2).captured_variance == pytest.approx(1)
