"""Which columns of a build's CSV files docs/columns.md leaves unexplained."""

import re
from fnmatch import fnmatchcase
from pathlib import Path

import pandas as pd

PAGE = Path(__file__).parents[1] / "docs" / "columns.md"


def explained(section, figure=None):
    """The patterns in the first cells of a section's table; for a figure, only in its own rows."""
    text = PAGE.read_text("utf-8").partition(f"\n## {section}\n")[2].partition("\n## ")[0]
    rows = [line.split("|")[1:3] for line in text.splitlines() if line.startswith("| `")]
    return [
        column
        for columns, files in ([re.findall("`(.*?)`", cell) for cell in row] for row in rows)
        if figure is None or matches(figure, files)
        for column in columns
    ]


def matches(name, patterns):
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def unexplained_in(file, patterns):
    return [column for column in pd.read_csv(file, nrows=0) if not matches(column, patterns)]


def unexplained_columns(folder):
    """Each faulty file with its columns. `folder` is where Snakemake ran."""
    of_runs, of_summaries = (explained("Settings") + explained(s) for s in ("Runs", "Summaries"))
    files = dict.fromkeys(folder.glob("results/*/runs/*.csv.gz"), of_runs)
    files |= dict.fromkeys(folder.glob("results/*/summaries/*.csv"), of_summaries)
    for file in folder.glob("figures/*/*/*.csv"):
        files[file] = of_summaries + explained(
            "Figures and tables", f"{file.parent.name}/{file.stem}"
        )
    assert files, f"nothing was built in {folder}"
    found = {file: unexplained_in(file, patterns) for file, patterns in files.items()}
    return {file.relative_to(folder).as_posix(): names for file, names in found.items() if names}
