"""Every rule of the real configuration, on tiny settings."""

import pandas as pd
import pytest
from column_helpers import unexplained_columns
from workflow_helpers import Project

ARTICLE_FIGURES = {"article1": 10, "article2": 9, "article3": 9, "thesis": 7}


@pytest.mark.slow
def test_everything_builds(tmp_path):
    project = Project.whole(tmp_path)
    project.build("--config", "scale=smoke")
    figures = tmp_path / "figures" / "smoke"
    for source, count in ARTICLE_FIGURES.items():
        assert len(list((figures / source).glob("fig*.pdf"))) == count
    assert all(len(pd.read_csv(table)) for table in figures.glob("*/*.csv"))
    verdicts = set(pd.read_csv(figures / "claims.csv")["verdict"])
    assert verdicts == {"not judged"}
    assert unexplained_columns(tmp_path) == {}

    project.build("--report", "report.html", "--config", "scale=smoke")
    assert (tmp_path / "report.html").read_text().count("data:image/png") > 35
