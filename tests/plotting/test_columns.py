"""docs/columns.md explains every column. The smoke build checks those of the figures."""

import pandas as pd
from column_helpers import PAGE, explained, unexplained_columns, unexplained_in

from rare_events.studies.summary import read_runs
from replication.analysis.statistics import Reference, summarise

RECORD = PAGE.parents[1] / "resources" / "published"


def test_the_columns_of_the_record_are_explained():
    patterns = explained("Settings") + explained("Runs")
    files = list(RECORD.glob("*.csv.gz"))
    assert files
    assert {column for file in files for column in unexplained_in(file, patterns)} == set()


def test_the_page_lists_exactly_the_columns_of_a_summary():
    summary = summarise(read_runs(RECORD / "convex_reference.csv.gz"), Reference(1.0, 0.0))
    assert set(summary) - {"variant"} == set(explained("Summaries"))


def test_a_new_column_is_noticed_and_so_is_one_that_only_another_file_has(tmp_path):
    files = {
        "results/quick/runs/a.csv.gz": ["samples", "estimate", "rmse"],
        "results/quick/summaries/a.csv": ["samples", "rmse", "novel"],
        "figures/quick/article1/fig01.csv": ["g", "sigma_2", "nakagami"],
        "figures/quick/article1/fig02.csv": ["nakagami"],
    }
    for name, columns in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        pd.DataFrame(columns=columns).to_csv(tmp_path / name, index=False)
    assert unexplained_columns(tmp_path) == {
        "results/quick/runs/a.csv.gz": ["rmse"],
        "results/quick/summaries/a.csv": ["novel"],
        "figures/quick/article1/fig01.csv": ["nakagami"],
    }
