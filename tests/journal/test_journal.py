"""An interrupted run continues from its journal."""

import json
import math
import shutil
import warnings
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import stats

from rare_events import (
    Hierarchy,
    JournalWarning,
    LimitStateError,
    Problem,
    estimate,
    mlsis,
    monte_carlo,
    subset_simulation,
)
from rare_events._steps.run import Run

POINTS = np.random.default_rng(0).standard_normal((500, 2))

WITNESSES = 14  # the most solves that check a level with two inputs and one failure region


class Model:
    """G = β − u₁, which counts its solves and is interrupted in the batch `fails_at`."""

    def __init__(self, beta=3.0, fails_at=None):
        self.beta, self.fails_at, self.batches, self.solves = beta, fails_at, 0, 0

    def __call__(self, u):
        self.batches += 1
        if self.batches == self.fails_at:
            raise KeyboardInterrupt
        self.solves, self.last_batch = self.solves + len(u), len(u)
        return self.beta - u[:, 0]


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "run.journal"


@pytest.mark.parametrize("estimator", [estimate, subset_simulation])
@pytest.mark.parametrize("fails_at", [1, 2, 12])
@pytest.mark.parametrize("seed", [5, None])
def test_the_same_call_continues(journal, estimator, fails_at, seed):
    first, second = Model(fails_at=fails_at), Model()
    with pytest.raises(KeyboardInterrupt):
        estimator(Problem(first, 2, journal=journal), seed=seed)
    resumed = estimator(Problem(second, 2, journal=journal), seed=seed)
    straight = estimator(Problem(Model(), 2), seed=seed or 0)
    assert (resumed.probability, resumed.interval) == (straight.probability, straight.interval)
    assert first.solves + second.solves <= straight.evaluations + WITNESSES


def test_levels_share_one_file(journal):
    def run(**keywords):
        solvers = [Model(2.9), Model(3.0)]
        levels = Hierarchy([Problem(solver, 2) for solver in solvers], **keywords)
        return mlsis(levels, samples=200, seed=1).probability, [s.solves for s in solvers]

    expected, _ = run()
    assert run(journal=journal)[0] == expected
    probability, solves = run(journal=journal)
    assert probability == expected
    assert max(solves) <= WITNESSES


@pytest.mark.parametrize("lost_bytes", [2, 50, 300])
def test_a_torn_last_entry_is_solved_again(journal, lost_bytes):
    first = Model()
    expected = subset_simulation(Problem(first, 2, journal=journal), seed=1)
    journal.write_bytes(journal.read_bytes()[:-lost_bytes])
    for torn_batch in (first.last_batch, 0):
        model = Model()
        result = subset_simulation(Problem(model, 2, journal=journal), seed=1)
        assert result.probability == expected.probability
        assert torn_batch < model.solves <= torn_batch + WITNESSES


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"limit_state": Model(3.1), "dimension": 2}, "G is now"),
        ({"limit_state": Model(), "dimension": 3}, "2 inputs"),
        ({"limit_state": Model(), "inputs": [stats.norm(0, 2)] * 2}, "distributions"),
    ],
)
def test_another_problems_journal_is_refused_and_kept(journal, other, cause):
    subset_simulation(Problem(Model(), 2, journal=journal), seed=1)
    before = journal.read_bytes()
    with pytest.raises(ValueError, match=f"another problem.*{cause}"):
        subset_simulation(Problem(**other, journal=journal), seed=1)
    assert journal.read_bytes() == before


@pytest.mark.parametrize(
    ("content", "cause"), [(b"my notes\n", "other file"), (b"rare-events journal 4\n", "version 4")]
)
def test_other_files_are_left_alone(journal, content, cause):
    journal.write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        Problem(Model(), 2, journal=journal)(np.zeros((1, 2)))
    assert journal.read_bytes() == content


def test_a_stored_journal_of_version_1_is_read(journal):
    journal.write_text(
        "rare-events journal 1\n"
        'ba141fe1 {"level": 0, "batch": '
        '"30c538c21aa78054b38a6ea77dbbd8836b82a05c3c2d777b488040a3cff4f68c", '
        '"values": [3.0, 2.0, -1.0], "witness": {"u": [4.0], "x": [4.0], "value": -1.0}}\n'
    )
    model = Model()
    values = Problem(model, 1, journal=journal)([[0.0], [1.0], [4.0]])
    assert values.tolist() == [3, 2, -1]
    assert model.solves == 1  # the witness


def test_a_file_that_release_0_1_wrote_opens_whole_and_can_grow(journal):
    def level(shift):
        def g(x):
            return np.where(x[:, 1] > 9, np.nan, x[:, 0] + shift - x[:, 1])

        inputs = {"strength": stats.norm(10, 1), "load": stats.norm(8, 0.5)}
        return Problem(g, inputs=inputs, on_nan="fail")

    written = Path(
        shutil.copy(Path(__file__).parents[1] / "data" / "format1.journal", journal)
    ).read_bytes()
    plain = Hierarchy([level(0.25), level(0)])
    levels = Hierarchy(plain, journal=journal)

    def replay_all():
        run = Run("test", levels, 0, 1000, False)
        fine = np.random.default_rng(1).standard_normal((60, 2))
        for k, u in [(1, fine), *((0, u) for u in np.arange(-12, 12).reshape(4, 3, 2) / 4)]:
            assert np.array_equal(run.evaluate(u, k), plain[k](u))
        run.finish(0)
        return run.result.reused_solves

    assert (replay_all(), journal.read_bytes()) == (72, written)
    with pytest.warns(JournalWarning, match="60 of the journal's 60 solves.*format 1"):
        monte_carlo(levels, samples=100, seed=2)
    assert journal.read_bytes().startswith(written.replace(b"journal 1", b"journal 3"))
    assert replay_all() == 72
    assert monte_carlo(levels, samples=100, seed=2).reused_solves == 100
    with pytest.raises(ValueError, match="G is now"):
        monte_carlo(Hierarchy([level(0.25), level(0.1)], journal=journal), samples=60, seed=1)


def test_a_stored_line_of_version_2_is_read(journal):
    shutil.copy(Path(__file__).parents[1] / "data" / "format2.journal", journal)
    u = np.sin(np.arange(5000.0)).reshape(50, 100)
    run = Run("test", Problem(Model(), 100, journal=journal), 0, 1000, False)
    assert np.allclose(run.evaluate(u[::-1]), 3 - u[::-1, 0])
    run.finish(0)
    assert run.result.reused_solves == 50


@pytest.mark.parametrize("workers", [0, 3])
@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("mishap", [KeyboardInterrupt, ZeroDivisionError, LimitStateError])
def test_a_mishap_loses_only_its_own_task(journal, mishap, vectorized, workers):
    finished = []

    def g(u):
        values = 2 - u[..., 0]
        if len(finished) >= 422 and mishap is not LimitStateError:
            raise mishap
        values = np.where(u[..., 0] == POINTS[499, 0], np.nan, values)
        finished.extend(np.extract(~np.isnan(values), values))
        return values

    with ThreadPoolExecutor(3) as pool, pytest.raises(mishap):
        problem = Problem(
            g, 2, vectorized=vectorized, executor=pool if workers else None, journal=journal
        )
        for batch in np.split(POINTS, 10):
            problem(batch)
    run = Run("test", Problem(lambda u: 2 - u[:, 0], 2, journal=journal), 0, 1000, False)
    assert np.array_equal(run.evaluate(POINTS), 2 - POINTS[:, 0])
    run.finish(0)
    assert run.result.reused_solves == len(finished) >= 422


@pytest.mark.parametrize(("modes", "dimension"), [(2, 2), (2, 50), (8, 8), (5, 40)])
def test_a_change_in_any_one_failure_region_is_refused(tmp_path, modes, dimension):
    def series(changed=None, **keywords):
        # The change shows only near that mode's own limit, not wherever the mode is the lowest.
        def g(u):
            margins = 3.5 - u[:, :modes]
            if changed is not None:
                margins[:, changed] -= 0.6 * np.maximum(1 - margins[:, changed], 0)
            return margins.min(axis=1)

        return Problem(g, dimension, **keywords)

    for seed in range(3):
        path = tmp_path / str(seed)
        first = subset_simulation(series(journal=path), seed=seed)
        for mode in np.unique(first.failure_samples[:, :modes].argmax(axis=1)):
            with pytest.raises(ValueError, match="G is now"):
                subset_simulation(series(mode, journal=path), seed=seed)
        again = subset_simulation(series(journal=path), seed=seed)
        assert (again.probability, again.reused_solves) == (first.probability, first.evaluations)
        assert first.reused_solves == 0


def test_a_new_way_to_fail_is_noticed(journal):
    subset_simulation(Problem(Model(), 2, journal=journal), seed=1)
    with pytest.raises(ValueError, match="G is now"):
        Problem(lambda u: np.minimum(3 - u[:, 0], 3 + u[:, 1]), 2, journal=journal)(POINTS)


def test_each_run_checks_anew(journal):
    problem = Problem(model := Model(), 2, journal=journal)
    subset_simulation(problem, seed=1)
    model.beta = 3.01
    with pytest.raises(ValueError, match="G is now"):
        subset_simulation(problem, seed=1)


@pytest.mark.parametrize("seed", range(5))
def test_a_new_way_to_fail_that_shows_only_at_one_extreme_input_is_noticed(journal, seed):
    def run(g):
        return monte_carlo(Problem(g, 5, journal=journal), samples=5000, seed=seed)

    run(lambda u: 2.5 - u[:, 0])
    with pytest.raises(ValueError, match="G is now"):
        run(lambda u: np.minimum(2.5 - u[:, 0], 20 * (2.6 - u[:, 3])))


def test_a_changed_constant_is_named(journal):
    def problem(cap):
        inputs = {"u": stats.norm(), "cap": cap}
        return Problem(lambda u, cap: np.minimum(3 - u, cap), inputs=inputs, journal=journal)

    problem(100)([[0]])
    with pytest.raises(ValueError, match="cap is now 50 where it was 100"):
        problem(50)([[0]])


def test_a_systems_components_are_replayed(journal):
    def run(system, shift=0):
        def g(u):
            return math.nan if u[0] > 1.5 else [1 - u[0], 1 - u[1], 50 + shift]

        options = {"vectorized": False, "on_nan": "safe", "journal": journal}
        run = Run("test", Problem(g, 2, system=system, **options), 0, 1000, False)
        components = run.evaluate_components(np.vstack([[2, 0], POINTS[:99]]))
        run.finish(0)
        return components, run.result.reused_solves

    (first, _), (second, reused) = run("series"), run(2)
    assert (first.shape, reused) == ((100, 3), 100)
    assert np.array_equal(first, second)
    with pytest.raises(ValueError, match="G is now 51"):
        run("series", shift=1)


def test_failed_solves_are_replayed_until_g_is_mended(journal):
    def run(limit):
        def g(u):
            return np.where(u[:, 0] > limit, np.nan, 3 - u[:, 0])

        return monte_carlo(Problem(g, 2, journal=journal, on_nan="fail"), samples=500, seed=1)

    failed = run(1).failed_solves
    assert (run(1).reused_solves, run(1).failed_solves) == (500, failed)
    with pytest.warns(JournalWarning, match=f"{failed} of the journal's 500"):
        mended = run(np.inf)
    assert (mended.failed_solves, mended.reused_solves) == (0, 500 - failed)


@pytest.mark.parametrize(("noise", "options"), [(1e-6, {}), (1e-2, {"journal_tolerance": 0.2})])
def test_a_noisy_solver_resumes(journal, noise, options):
    rng = np.random.default_rng(0)

    def run(**options):
        def g(u):
            return 10 - (7 + u[:, 0]) * (1 + noise * rng.standard_normal(len(u)))

        return subset_simulation(Problem(g, 2, journal=journal, **options), seed=1)

    first, second = run(), run(**options)
    assert (second.probability, second.reused_solves) == (first.probability, first.evaluations)
    with pytest.raises(ValueError, match="only noisy, set journal_tolerance"):
        run(journal_tolerance=noise / 100)


def test_a_point_solved_twice_replays_both_values(journal):
    rng = np.random.default_rng(0)
    problem = Problem(lambda u: 1 + 1e-7 * rng.random(len(u)), 2, journal=journal)
    runs = (Run("test", problem, 0, 10, False) for _ in range(2))
    first, second = ([*run.evaluate(POINTS[[0, 0, 0]]), *run.evaluate(POINTS[:1])] for run in runs)
    assert first == second
    assert len(set(first)) == 4


@pytest.mark.parametrize("size", [10, 5000])
@pytest.mark.parametrize(("shift", "reused"), [(1e-14, True), (1e-7, False)])
def test_a_last_bit_is_no_other_input(journal, size, shift, reused):
    u = np.random.default_rng(0).standard_normal((size, 2))
    Problem(Model(), inputs=[stats.lognorm(0.2), stats.gumbel_r()], journal=journal)(u)
    rounded = [stats.lognorm(0.2, scale=1 + 5e-15), stats.gumbel_r()]
    run = Run("test", Problem(Model(), inputs=rounded, journal=journal), 0, size, False)
    run.evaluate(u + shift)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run.finish(0)
    assert run.result.reused_solves == size * reused
    assert bool(caught) == ("could not be reused" in run.result.message) == (not reused)


def test_what_is_no_plain_file_is_refused(tmp_path):
    with pytest.raises(ValueError, match="not a plain file"):
        Problem(Model(), 2, journal=tmp_path)(POINTS)


def line(text):
    return b"%08x %s\n" % (zlib.crc32(text), text)


JSON = st.recursive(
    st.none() | st.integers(-3, 3) | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("ux"), inner),
    max_leaves=6,
)
PAIRS = st.lists(st.lists(st.floats(), min_size=2, max_size=2), min_size=1, max_size=1)
ENTRY = {"level": 0, "batch": "", "values": [3.0], "u": [[0, 1]], "x": [[0, 1]]}
KEYS = st.sampled_from([*ENTRY, "witness", "constants", "keys", "rows", "names", "components"])
CHANGED = st.dictionaries(KEYS, JSON | PAIRS, max_size=2).map(lambda change: ENTRY | change)
LINES = (
    st.binary()
    | st.binary().map(line)
    | (JSON | CHANGED).map(lambda v: line(json.dumps(v).encode()))
)
FUZZ = settings(
    max_examples=300, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)


@FUZZ
@given(
    st.sampled_from([b"", b"rare-events journal 1\n", b"rare-events journal 3\n"]),
    st.lists(LINES, max_size=3),
)
def test_any_bytes_give_a_result_or_an_error_that_names_the_journal(journal, header, lines):
    journal.write_bytes(header + b"".join(lines))
    try:
        values = Problem(Model(), 2, journal=journal)(POINTS[:3])
    except ValueError as error:
        assert str(error).startswith(f"journal {journal}")
    else:
        assert np.array_equal(values, 3 - POINTS[:3, 0])


@settings(FUZZ, max_examples=100)
@given(st.floats(0, 1), st.integers(0, 300), st.binary(max_size=5))
def test_damage_costs_only_the_entries_that_it_touches(tmp_path, journal, place, lost, gained):
    def run(path):
        run = Run(
            "test", Problem(lambda u: 3 - u[0], 2, vectorized=False, journal=path), 0, 20, False
        )
        assert np.array_equal(run.evaluate(POINTS[:20]), 3 - POINTS[:20, 0])
        run.finish(0)
        return run.result.reused_solves

    if not (whole := tmp_path / "whole").exists():
        run(whole)
    header, _, body = whole.read_bytes().partition(b"\n")
    start = int(place * len(body))
    journal.write_bytes(header + b"\n" + body[:start] + gained + body[start + lost :])
    assert run(journal) >= 18 - body[start : start + lost].count(b"\n")
    assert run(journal) == 20
