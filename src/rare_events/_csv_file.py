"""CSV files in which text stays text, for a spreadsheet and for a script that reads them back.

A spreadsheet takes a cell that begins with =, +, - or @ for a formula, so such text gets a leading
apostrophe. Only `read_csv` imports pandas.
"""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rare_events._destination import Destination

if TYPE_CHECKING:
    import pandas as pd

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


def write_csv(job: Destination, table: "pd.DataFrame", output: str = "csv") -> None:
    cells = _with_text(table, escape_cell)
    cells.to_csv(job.output(output), index=False, float_format="%.10g", lineterminator="\n")


def read_csv(path: Path | str, **options: Any) -> "pd.DataFrame":
    """`pandas.read_csv` with the text as it was before writing; "None" and "NA" are text too."""
    import pandas as pd

    table = pd.read_csv(path, keep_default_na=False, na_values=["", "nan"], **options)
    return _with_text(table, unescape_cell)


def _with_text(table: "pd.DataFrame", convert: Any) -> "pd.DataFrame":
    """The table with `convert` applied to its headings and to each distinct text in it."""
    table = table.rename(columns=convert)
    for place, (_, column) in enumerate(table.items()):
        if column.dtype.kind == "O" and any(
            convert(text) != text for text in column.unique() if isinstance(text, str)
        ):
            table.isetitem(place, column.astype(object).map(convert))
    return table
