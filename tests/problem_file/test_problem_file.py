"""Problem files as people type them."""

import json
import re
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.stats._distr_params import distcont, distdiscrete

from rare_events.problem_file import read_problem
from rare_events.problem_file._inputs import input_of

DATA = Path(__file__).parents[1] / "data"
CLEAN = """\
limit_state: model.py:g
inputs:
  strength: {distribution: lognormal, mean: 4000, cov: 0.07}
  load: {distribution: normal, mean: 1500, std: 350}
correlation:
  - [strength, load, 0.3]
"""
INPUTS = CLEAN[CLEAN.index("  strength") : CLEAN.index("correlation")]
U = np.array([-3.0, 2.0])


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("problems")
    (folder / "model.py").write_text("def g(x):\n    return x[:, 0] - x[:, -1]\n")

    def read(content):
        path = folder / "problem.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_problem(path)

    return read


def one_input(entry):
    return f"limit_state: model.py:g\ninputs:\n  x: {{distribution: {entry}}}\n"


def test_a_file_of_the_first_release_reads_as_it_did():
    """The JSON file holds what release 0.1.0 made of the problem file."""
    then = json.loads((DATA / "problem_format_1.json").read_text("utf-8"))
    problem = read_problem(DATA / "problem_format_1.yaml")
    assert problem.names == tuple(then["inputs"])
    assert problem.to_physical(then["u"]) == pytest.approx([*then["inputs"].values()], rel=1e-9)
    assert problem(then["u"]) == pytest.approx([then["g"]], rel=1e-9)
    assert (problem.vectorized, problem.on_nan) == (then["vectorized"], then["on_nan"])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("old", "new"),
    [
        *[("std", key) for key in ("sd", "stdev", "sigma", "Std Dev", "standard deviation", "σ")],
        ("std: 350", "variance: 122500"),
        ("mean: 1500", "mu: 1.5D3"),
        ("cov: 0.07", "cov: 7%"),
        ("cov: 0.07", "CV: 7.0 %"),
        ("0.3", "30%"),
        ("distribution: normal", "type: norm"),
        ("lognormal", "lognorm"),
        (": ", ":\N{NO-BREAK SPACE}"),
        ("\n  - [strength, load, 0.3]", " [strength, load, 0.3]"),
        ("[strength, load, 0.3]", "[1, 0.3]\n  - [0.3, 1]"),
        (INPUTS, re.sub(r"(\w+): \{", r"- {name: \1, ", INPUTS)),
        (INPUTS, re.sub(r"(\w+): \{", r"- \1: {", INPUTS)),
    ],
)
def test_another_spelling_reads_like_the_clean_file(read, old, new):
    typed, clean = read(CLEAN.replace(old, new)), read(CLEAN)
    assert typed.names == clean.names
    assert typed.to_physical(U).tolist() == clean.to_physical(U).tolist()


def test_windows_1252_reads_like_the_clean_file(read):
    typed = "# at 20 °C\r\n" + CLEAN.replace("mean: ", "mean:\N{NO-BREAK SPACE}")
    assert read(typed.encode("cp1252"))(U) == read(CLEAN)(U)


@pytest.mark.parametrize("empty", ["[]", "{}"])
def test_an_empty_correlation_is_none(read, empty):
    independent = CLEAN[: CLEAN.index("correlation")]
    assert read(f"{independent}correlation: {empty}")(U) == read(independent)(U) != read(CLEAN)(U)


@pytest.mark.parametrize("name", ["NO", "on", "Yes", "true", "null", "inf", "nan", "007", "1e3"])
@pytest.mark.parametrize("replaced", ["strength", "load"])
def test_a_name_is_a_name(read, name, replaced):
    problem = read(CLEAN.replace(replaced, name))
    assert name in problem.names
    assert problem(U) == read(CLEAN)(U)


def test_every_scipy_family_is_itself():
    for name, values in distcont + distdiscrete:
        family = getattr(stats, name)
        values = [list(value) if np.ndim(value) else value for value in values]
        shapes = dict(zip(re.findall(r"\w+", family.shapes or ""), values, strict=True))
        found = input_of({"distribution": name, "loc": 2} | shapes).value
        assert (found.dist.name, found.kwds) == (name, {"loc": 2} | shapes)


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("gumbel_l, loc: 5, scale: 2", stats.gumbel_l(5, 2)),
        ("weibull_max, c: 2, scale: 3", stats.weibull_max(2, scale=3)),
        ("loguniform, lower: 1, upper: 100", stats.loguniform(1, 100)),
        ("Log-Uniform, a: 1, b: 100", stats.loguniform(1, 100)),
        ("weibull, shape: 2, scale: 3", stats.weibull_min(2, scale=3)),
        ("lognormal, log_mean: 1, log_std: 0.5", stats.lognorm(0.5, scale=np.e)),
        ("triangular, min: 1, mode: 2, max: 5", stats.triang(0.25, 1, 4)),
        ("beta, lower: 0, upper: 10, mean: 4, std: 2", stats.beta(2, 3, 0, 10)),
        ("t, df: 4, mean: 10, std: 2", stats.t(4, 10, 2**0.5)),
        ("truncnorm, a: 0, b: .inf", stats.halfnorm()),
        ("poisson, mean: 3", stats.poisson(3)),
        ("binomial, n: 20, p: 20%", stats.binom(20, 0.2)),
        ("table, values: [0, 1], probabilities: [0.9, 10%]", stats.bernoulli(0.1)),
    ],
)
def test_a_family_by_its_usual_parameters(read, entry, expected):
    u = np.array([-3, -0.4, 1, 2.5])
    found = read(one_input(entry)).to_physical(u[:, None])[:, 0]
    assert found == pytest.approx(expected.ppf(stats.norm.cdf(u)))


@pytest.mark.parametrize(("lower", "upper"), [(-1, np.inf), (-np.inf, 0.5), (-2, 1), (9, 12)])
def test_a_truncated_normal_meets_scipys_in_both_tails(read, lower, upper):
    problem = read(one_input(f"normal, mean: 0, std: 1, truncate: [{lower}, {upper}]"))
    expected, u = stats.truncnorm(lower, upper), np.array([0.1, 1, 4, 6, 9])
    tail = stats.norm.sf(u)
    assert problem.to_physical(-u[:, None])[:, 0] == pytest.approx(expected.ppf(tail), rel=1e-8)
    mirrored = stats.truncnorm(-upper, -lower)  # its ppf keeps more digits than its isf
    assert problem.to_physical(u[:, None])[:, 0] == pytest.approx(-mirrored.ppf(tail), rel=1e-8)


@pytest.mark.parametrize("bounds", ["{lower: 2, upper: 6}", "{min: 1.5, max: 6.9}"])
def test_a_truncated_count_keeps_both_bounds_and_its_proportions(read, bounds):
    problem = read(one_input(f"poisson, mean: 3, truncate: {bounds}"))
    u = stats.norm.ppf((np.arange(10_000) + 0.5) / 10_000)
    values, counts = np.unique(problem.to_physical([[-9], *u[:, None], [9]]), return_counts=True)
    chances = stats.poisson(3).pmf(values)
    assert (values.tolist(), problem.discrete_inputs) == ([2, 3, 4, 5, 6], ("x",))
    assert counts / 10_000 == pytest.approx(chances / chances.sum(), abs=3e-4)


def test_gumbel_l_by_its_moments_leans_left():
    found = input_of({"distribution": "gumbel_l", "mean": 5, "std": 2}).value
    assert found.stats("mvs") == pytest.approx((5, 4, -1.13955), rel=1e-5)


@pytest.mark.parametrize(
    "name",
    ["weibull3", "weibull_mix", "gumbel_2", "log_gumbel", "truncated_normal", "lnormal", "gammas"],
)
def test_another_distribution_is_never_suggested(read, name):
    with pytest.raises(ValueError, match="is unknown; give the name that the family has in scipy"):
        read(one_input(f"{name}, mean: 1, std: 1"))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("weibul_max, c: 2", "did you mean weibull_max"),
        ("lognromal, mean: 1, std: 1", "did you mean lognormal"),
        ("weibull_max, mean: 1, std: 1", "weibull_max needs c, but has mean and std"),
        ("loguniform, mean: 1, std: 1", "loguniform needs lower and upper, or a and b"),
        ("lognormal, mu: 1, sigma: 1", "mu can mean the variable or its logarithm"),
        ("normal", "normal needs mean and std"),
        ("normal, mean: 1, std: 7%", "for a share of the mean, cov: 7%"),
        ("normal, mean: 1, std: 1, sd: 2", "std is given twice"),
        ("normal, mean: '1,5', std: 1", "without commas or spaces"),
        ("normal, mean: 1 500, std: 1", "without commas or spaces"),
        ("normal, mean: 5 kN, std: 1", "mean must be a finite number, not '5 kN'"),
        ("normal, mean: yes, std: 1", "mean must be a finite number"),
        ("normal, mean: 1, std: 1, min: 0", "write truncate:"),
        ("normal, mean: 1, std: 1, truncate: [2, 1]", "truncate: lower must be less than upper"),
        ("expon, mean: 1, truncate: {upper: -1}", "has no values from -inf to -1"),
        ("poisson, mean: 1, truncate: [1.2, 1.8]", "has no values"),
        ("cauchy, mean: 1, std: 1", "has no standard deviation"),
        ("binom, n: 2.5, p: 0.5", "scipy.stats.binom does not allow n = 2.5"),
        ("table, values: [1, 2], probabilities: [0.5, 0.4]", "add up to 1"),
    ],
)
def test_a_mistake_in_an_input_is_named(read, entry, cause):
    with pytest.raises(ValueError, match=rf"problem\.yaml: inputs\.x: .*{re.escape(cause)}"):
        read(one_input(entry))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("model.py:g", r'"models\beam.py:g"', "in double quotes a backslash starts an escape"),
        ("model.py:g", r'"models\model.py:g"', "in double quotes a backslash starts an escape"),
        ("inputs:", 'journal: "runs\\new"\ninputs:', "in double quotes a backslash"),
        ("model.py:g", "“model.py:g”", "typographic quotation marks"),
        (CLEAN, f"```yaml\n{CLEAN}```\n", "line 1: a Markdown code fence"),
        ("0.3", "0,3", "a number with a decimal point"),
        (INPUTS, "  - {distribution: normal, mean: 0, std: 1}\n", "needs a `name:`"),
        (INPUTS, "  - {name: a, value: 1}\n" * 2, "'a' is given twice"),
    ],
)
def test_a_mistake_in_the_file_is_named(read, old, new, cause):
    with pytest.raises(ValueError, match=rf"problem\.yaml: .*{re.escape(cause)}"):
        read(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("entry", "doubt"),
    [
        ("lognormal, mean: 10, cov: 7", "For 7 per cent write 7%; if you mean it, write 700%"),
        ("normal, mean: 10, cv: 1", "100% of the mean"),
        ("lognormal, mean: 10, sigma: 0.1", "of the variable itself"),
    ],
)
def test_a_likely_misunderstanding_is_warned_of(read, entry, doubt):
    with pytest.warns(UserWarning, match=rf"problem\.yaml: inputs\.x: .*{doubt}"):
        read(one_input(entry))


@pytest.mark.filterwarnings("error")
def test_a_large_cov_that_is_meant_brings_no_warning():
    found = input_of({"distribution": "gamma", "mean": 2, "cov": "150%"}).value
    assert found.std() == pytest.approx(3)


def gives_a_problem_or_a_message(read, content):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        try:
            problem = read(content)
        except ValueError as error:
            assert re.match(r".*problem\.yaml: \S", str(error))
        else:
            assert problem.dimension >= 1


@settings(max_examples=150)
@given(st.integers(0, len(CLEAN)), st.integers(0, 8), st.binary(max_size=8))
def test_any_damage_gives_a_problem_or_a_message(read, start, length, patch):
    content = CLEAN.encode()
    gives_a_problem_or_a_message(read, content[:start] + patch + content[start + length :])


ODD_VALUES = ["[]", "{}", "[[]]", "{a: b}", "[a, 1]", "~", "''", "no", "-1", "0", "1e400", "1e-320"]
ODD_VALUES += ["9" * 400, ".nan", "'%'", "~nobody/x", "!!binary aGk=", "!!set {a}", "x" * 300]


@pytest.mark.parametrize("value", ODD_VALUES, ids=lambda value: value[:12])
def test_any_value_in_any_place_gives_a_problem_or_a_message(read, value):
    whole = CLEAN + "vectorized: true\non_nan: fail\nversion: 1\ndimension: 2\njournal: a.journal\n"
    for place in re.finditer(r"[\w.]+(:g)?|\{.*\}|\[.*\]", whole):
        gives_a_problem_or_a_message(read, whole[: place.start()] + value + whole[place.end() :])


EVERY_KEY = f"""\
command: ['{sys.executable}', deck]
templates: {{deck: model.py}}
read: model.py:g
timeout: 5
env: {{A: b}}
system: series
tasks: 4
inputs:
  x: {{distribution: t, df: 5, truncate: {{lower: 1}}}}
  y: {{distribution: table, values: [1, 2], probabilities: [0.5, 0.5]}}
levels:
  - {{cost: 1, mesh_size: 2, constants: {{n: 1}}, files: [model.py], stdin: deck, output: out}}
"""
PLACES = [
    place
    for value in (r"[\w.:]+", r"\{[^{}]*\}", r"\[.*?\]", r"\{.*\}")
    for place in re.finditer(rf"(?<=[:-] ){value}", EVERY_KEY)
]


@settings(max_examples=150)
@given(st.sampled_from(PLACES), st.sampled_from(ODD_VALUES))
def test_any_value_for_a_command_or_a_level_gives_a_problem_or_a_message(read, place, value):
    content = EVERY_KEY[: place.start()] + value + EVERY_KEY[place.end() :]
    gives_a_problem_or_a_message(read, content)


def test_the_file_with_every_key_is_valid_before_it_is_damaged(read):
    with pytest.warns(UserWarning, match="no placeholder"):
        assert read(EVERY_KEY)[0].names == ("x", "y")


@pytest.mark.parametrize("key", ["correlation", "Constants"])
def test_a_list_may_have_all_its_entries_commented_out(tmp_path, key):
    (tmp_path / "model.py").write_text("def g(x):\n    return x[:, 0]\n")
    path = tmp_path / "problem.yaml"
    path.write_text(one_input("normal, mean: 3, std: 2") + f"{key}:\n#  - [x, y, 0.5]\n")
    assert read_problem(path)([[1]]) == [5]
