"""CSV files in which text stays text, for a spreadsheet and for a script that reads them back.

A spreadsheet takes a cell that begins with =, +, - or @ for a formula, so such text gets a leading
apostrophe. Only `read_csv` imports pandas.
"""

import csv
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from rare_events._util.destination import Destination

if TYPE_CHECKING:
    import pandas as pd

# Named columns, or a list of them, which go one below the other. A single value fills its column.
Columns: TypeAlias = "pd.DataFrame | Mapping[str, Any] | list[pd.DataFrame | Mapping[str, Any]]"

# Text that has the apostrophes already gets one more, so that reading can always take one away.
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NUMBER = re.compile(r"[+-](inf|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)", re.ASCII)


def escape_cell(value: Any) -> Any:
    """The value as a CSV file holds it: "=1+1" becomes "'=1+1". Numbers stay, also "-3.5"."""
    is_formula = isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value)
    return f"'{value}" if is_formula else value


def unescape_cell(cell: Any) -> Any:
    """The value that `escape_cell` was given."""
    is_escaped = isinstance(cell, str) and cell.startswith("'") and cell == escape_cell(cell[1:])
    return cell[1:] if is_escaped else cell


def write_csv(job: Destination, table: Columns, output: str = "csv") -> None:
    """Numbers have ten digits, and a missing value is an empty cell."""
    blocks = [
        {name: _cells(values) for name, values in block.items()}
        for block in (table if isinstance(table, list) else [table])
    ]
    names = list(dict.fromkeys(name for block in blocks for name in block))
    with job.output(output).open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(escape_cell, names))
        for block in blocks:
            count = max((len(c) for c in block.values() if isinstance(c, list)), default=1)
            columns = (block.get(name, "") for name in names)
            filled = (cells if isinstance(cells, list) else [cells] * count for cells in columns)
            writer.writerows(zip(*filled, strict=True))


def _cells(values: Any) -> list[str] | str:
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, Iterable) and not isinstance(values, str):
        return list(map(_cell, values))
    return _cell(values)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return escape_cell(value)
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    return "" if text in ("nan", "None", "<NA>") else text


def read_csv(path: Path | str, **options: Any) -> "pd.DataFrame":
    """`pandas.read_csv` with the text as it was before writing; "None" and "NA" are text too."""
    import pandas as pd

    table = pd.read_csv(path, keep_default_na=False, na_values=["", "nan"], **options)
    for name, column in table.select_dtypes(exclude=["number", "bool"]).items():
        if any(str(text).startswith("'") for text in column.unique()):
            table[name] = column.map(unescape_cell)
    return table.rename(columns=unescape_cell)
