"""Configuration, seeds and error measures."""

import html
import shutil

import dateutil
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from workflow_helpers import ROOT, SMALL_CLAIMS, SMALL_SOURCE, Project, runs_of

from rare_events import Problem
from rare_events.studies._seeds import stable_seed
from rare_events.studies.tables import escape
from replication.analysis.statistics import STATISTICS, Reference, resample, summarise
from replication.catalogue.catalogue import Catalogue
from replication.claims.definitions import read_claims
from replication.keys.fingerprint import digest, library_versions, used_files
from replication.runs import simulation
from replication.runs.study import Study


@pytest.fixture
def project(tmp_path):
    shutil.copytree(ROOT / "workflow/schemas", tmp_path / "workflow/schemas")
    (tmp_path / "config/claims").mkdir(parents=True)
    shutil.copy(ROOT / "config/terms.yaml", tmp_path / "config")
    (tmp_path / "config/small.yaml").write_text(SMALL_SOURCE)
    (tmp_path / "config/claims/small.yaml").write_text(SMALL_CLAIMS)
    return Project(tmp_path)


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("small", "weight_cov: 1", "weigth_cov: 1", "'weigth_cov'"),
        ("small", "weight_cov: 1", "weight_cov: -1", "small_sis.settings.weight_cov"),
        ("small", "[acs, vmfn]", "[acs, vfmn]", "'vfmn'"),
        ("small", "[100, 200]", "[100.5, 200]", "samples.0"),
        ("small", "runs: 40", "runs: many", "small_sus.runs"),
        ("small", "{samples: 100}", "{weight_cov: 1}", "setting 'weight_cov' is unknown"),
        ("small", "estimator: sis", "estimator: sys", "estimator 'sys'"),
        ("small", "reference: truth", "reference: truht", "did you mean 'truth'"),
        ("small", "{samples: 200}", "{samples: 300}", "quick must be a subset"),
        ("small", "runs: 40", "runs: 1e1", "small_sus.runs: 10.0 must be written with digits"),
        ("small", "runs: 40", "runs: 1000000000", "small_sus.runs: .* maximum of 100000"),
        (
            "small",
            "runs: 12",
            "runs: 100000\n    cases: [{burn_in: 0}, {burn_in: 1}, {burn_in: 2}]",
            "1,200,000 runs",
        ),
        ("small", "[100, 200]", str(list(range(1, 5002))), "10,002 settings, and the limit"),
        ("small", "[100, 200]", "[200, 200.0]", "the setting .*200.* twice"),
        ("small", "runs: 40", "runs: 40\n    cases: [{samples: 5}]", "'samples' .* be ignored"),
        ("small", "runs: 40", "runs: 40\n    model_settings: {samples: 5}", "'samples' is in both"),
        ("small", "reference: truth", "reference: small_sis", "cannot be its own reference"),
        ("small", "runs: 1}", "runs: 1, reference: small_sis}", "truth → small_sis → truth"),
        ("claims/small", "study: small_sus", "study: small_sos", "'small_sos'"),
        ("claims/small", "study: small_sus", "study: small_sus, where: {kernel: acs}", "'kernel'"),
        ("claims/small", "printed: 4.2e-3", "", "'printed'"),
        ("claims/small", "accept: {relative: 0.5}", "", "'accept'"),
        ("claims/small", "quantity: mean", "checks: [quantiy: mean]", "'quantiy'"),
        ("claims/small", "place: Section 1", "place: A\n  shown_in: fig1", "did you mean 'fig01'"),
    ],
)
def test_a_mistake_in_the_configuration_is_named(project, file, old, new, named):
    project.edit(f"config/{file}.yaml", old, new)
    with pytest.raises(ValueError, match=named):
        read_claims(Catalogue(project.root, ["small"], "quick"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_configuration_as_windows_saves_it(project, encoding):
    plain = Catalogue(project.root, ["small"], "paper").studies
    text = SMALL_SOURCE.replace("seed_fraction: 0.1", "seed_fraction: 1e-1").replace("\n", "\r\n")
    (project.root / "config/small.yaml").write_bytes(text.encode(encoding))
    assert Catalogue(project.root, ["small"], "paper").studies == plain


@given(st.dictionaries(st.text(max_size=3), st.integers(0, 9), min_size=1), st.integers(0, 99))
def test_a_seed_depends_on_values_and_not_on_their_order_or_spelling(setting, run):
    respelt = {key: float(value) for key, value in reversed(setting.items())}
    changed = {key: value + 1 for key, value in setting.items()}
    seed = stable_seed(1, "a", setting, run)
    assert seed == stable_seed(1, "a", respelt, run)
    others = [(2, "a", setting, run), (1, "b", setting, run), (1, "a", changed, run)]
    assert seed not in [stable_seed(*other) for other in [*others, (1, "a", setting, run + 1)]]


@pytest.mark.parametrize(
    "script",
    [
        "from rare_events import models\nmodels.convex()",
        "from rare_events.models import convex",
        "import rare_events as library\nlibrary.models.convex()",
        "import rare_events.models\nrare_events.models.convex()",
        "import rare_events.bounds\nrare_events.models.convex().dimension",
    ],
)
def test_a_fingerprint_follows_reexports_to_the_used_module_only(script, tmp_path):
    (tmp_path / "script.py").write_text(script)
    seen = {file.name for file in used_files(tmp_path / "script.py")}
    assert {"_analytic.py", "problem.py"} <= seen
    assert not {"_diffusion.py", "sis.py"} & seen


def test_a_package_that_is_handed_on_counts_whole(tmp_path):
    (tmp_path / "script.py").write_text("from rare_events import models\ngetattr(models, 'ode')")
    assert {"_ode.py", "_diffusion.py"} <= {f.name for f in used_files(tmp_path / "script.py")}


def test_a_job_carries_the_versions_of_only_the_libraries_that_it_uses(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("from replication.analysis.solvers.flow_cell import solve\nimport dateutil")
    versions = library_versions(script)
    assert versions["numpy"] == np.__version__
    assert versions["python-dateutil"].startswith(f"{dateutil.__version__} ")
    assert "scikit-fem" in versions
    assert "pandas" not in versions


def test_a_digest_is_the_same_for_every_python_and_blind_only_to_words(tmp_path):
    def digest_of(code):
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.py"
        file.write_text(code, "utf-8")
        return digest(file)

    code = "class A:\n    def f(self, x=None, *, y=()):\n        return f'{x!r:>{y}} {y=} σ'\n"
    assert digest_of(code) == "aa3afdd3d782b8d0"  # as Python 3.11, 3.12 and 3.13 give it
    assert digest_of(f'"""Words."""\n# More.\n{code.replace("=None", " = None")}') == digest_of(
        code
    )
    edits = [("None", "0"), ("None", "False"), ("None", "0.0"), ("()", "[]"), ("!r", ""), ("σ", "")]
    assert len({digest_of(code.replace(*edit)) for edit in [("", ""), *edits]}) == len(edits) + 1


def test_a_setting_keeps_its_column_beside_the_statistic_of_its_name():
    (row,) = summarise(runs_of([1.0, 3.0], mean=-4.0), None).to_dict("records")
    assert (row["setting_mean"], row["mean"]) == (-4, 2)


@given(st.text("#-+=.)1 a*>", min_size=1, max_size=6).filter(str.strip))
@example("# of solves")
@example("1. is the first")
@settings(max_examples=500)
def test_a_caption_or_a_title_stays_text(text):
    shown = html.escape(" ".join(text.split()))
    assert MarkdownIt().render(escape(text)) == f"<p>{shown}</p>\n"
    assert MarkdownIt().render(f"## {escape(text)}") == f"<h2>{shown}</h2>\n"


def test_a_failed_run_is_recorded(monkeypatch):
    monkeypatch.setattr(simulation, "_model", lambda name: Problem(lambda u: u[:, 0] * np.nan, 1))
    (row,) = simulation.simulate(Study("s", "any", "sis", 1), {}, 0, 0)
    assert (row["converged"], float(row["estimate"])) == ("False", 0)


def test_summary_keeps_every_run_and_trims_only_where_it_says():
    estimates = [1.8, 2.2] * 49 + [0, 22]
    row = summarise(runs_of(estimates), Reference(2.0, 0.0)).iloc[0]
    assert (row["runs"], row["unconverged"], row["far_out_share"]) == (100, 1, 0.01)
    assert row["rmse"] ** 2 == pytest.approx((0.98 + 1 + 100) / 100)
    assert row["trimmed_rmse"] ** 2 == pytest.approx((0.98 + 1) / 99)
    assert row["work"] == pytest.approx(10 * row["rmse"] ** 2)


@pytest.mark.parametrize("size", [1, 2, 7, 101, 500])
def test_a_replicates_statistics_are_those_of_the_runs_that_it_holds(size):
    rng = np.random.default_rng(size)
    estimates = np.round(rng.lognormal(0, 2, size), 1) + 0.1  # with ties and far-out values
    replicates = resample(runs_of(estimates, cost=rng.random(size)), np.linspace(1, 2, 1001), 3)
    found = {name: statistic(replicates) for name, statistic in STATISTICS.items()}
    assert (replicates.counts[0] == 1).all()
    for row in range(0, 1001, 50):
        picks = np.repeat(np.arange(size), replicates.counts[row].astype(int))
        held, errors = estimates[picks], (estimates[picks] / replicates.reference[row] - 1) ** 2
        lower, upper, top = np.quantile(held, [0.25, 0.75, 0.99])
        expected = {
            "mean": held.mean(),
            "sd": held.std(ddof=min(1, size - 1)),
            "work": errors.mean() * replicates.cost[picks].mean(),
            "trimmed_rmse": errors[held <= top].mean() ** 0.5,
            "far_out_share": (held > upper + 3 * (upper - lower)).mean(),
        }
        assert {name: found[name][row] for name in expected} == pytest.approx(expected, abs=1e-6)
