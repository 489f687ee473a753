"""A CSV file of solves, as people and their spreadsheets save it."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from itertools import islice
from pathlib import Path

import numpy as np

from rare_events._util.csv_file import escape_cell, unescape_cell
from rare_events._util.text import decoded
from rare_events._util.types import Array

_DELIMITERS = ",;\t| "
_TITLE_ROWS = 100  # the header is looked for among so many
# The last two are a spreadsheet's errors in any language, such as #DIV/0!, #NV and Err:502.
_MISSING = re.compile(r"-?|[+-]?nan|n/?a|null|none|#[¡¿]?[^\W\d].*|err:\d+", re.IGNORECASE)
_UNIT = re.compile(r"\s*(\[(?!\d+\])[^\[\]]*\]|\s\[1\]|\([^()]*\))$")  # but G[0] is a name
_COMMENT_MARKS = ("#", "%")  # before the header, as NumPy and Dakota write it
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GRAMMARS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[ed][+-]?\d+)?|[+-]?inf(?:inity)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}


def folded(name: str) -> str:
    """What is left of a name without its letter case and its way of joining words."""
    return re.sub(
        r"(?<=\w)[\s_-]+(?=\w)", "_", unicodedata.normalize("NFKC", name).strip()
    ).casefold()


def without_unit(heading: str) -> str:
    return _UNIT.sub("", heading)


def as_csv(columns: Mapping[str, Array]) -> str:
    """With all digits, so that a solve can be repeated."""
    writer = csv.writer(text := io.StringIO())
    writer.writerow(map(escape_cell, columns))
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    writer.writerows(["" if math.isnan(cell) else cell for cell in row] for row in rows)
    return text.getvalue()


class Spreadsheet:
    """The rows below the header, which is the first row that names the most `inputs`."""

    def __init__(self, path: Path, inputs: Collection[str]) -> None:
        text, wanted = _text(path.read_bytes()), set(map(folded, inputs))

        def merit(row: tuple[int, list[str]]) -> tuple[int, bool, bool]:
            names = [folded(name) for name in _headings(row[1], wanted)]
            names += map(without_unit, names.copy())
            return len(wanted.intersection(names)), len(row[1]) > 1, "g" in names

        headers = {
            delimiter: max(islice(_rows(text, delimiter), _TITLE_ROWS), key=merit, default=(0, []))
            for delimiter in _DELIMITERS
        }
        best = max(headers, key=lambda delimiter: merit(headers[delimiter]))
        start, header = headers[best]
        # NumPy writes the header as it is given, whatever parts the numbers.
        for self._delimiter in best + _DELIMITERS:
            rows = _rows(text, self._delimiter)
            self._rows = [
                (line, cells) for line, cells in rows if line > start and _is_solve(cells)
            ]
            if self._rows:
                break
        self.names = _headings(header, wanted)
        if best == " ":  # a unit is no column
            self.names = [name for name in self.names if without_unit(name)]
        # A lone mark heads a column of row numbers only if the rows have a cell for it.
        width = max((len(cells) for _, cells in self._rows), default=0)
        if header and header[0] in _COMMENT_MARKS and width < len(self.names):
            del self.names[0]

    def __len__(self) -> int:
        return len(self._rows)

    def place(self, row: int) -> str:
        return f"line {self._rows[row][0]}"

    def numbers(self, column: int) -> Array:
        """NaN where a cell is empty."""
        return np.array([self._number(row, column) for row in range(len(self))])

    def _number(self, row: int, column: int) -> float:
        cells = self._rows[row][1]
        if any(cells[len(self.names) :]):
            hint = "; a number with a comma needs quotes" if self._delimiter == "," else ""
            raise ValueError(f"{self.place(row)} has more cells than the header{hint}")
        cell = cells[column] if column < len(cells) else ""
        if _MISSING.fullmatch(cell):
            return math.nan
        readings = _readings(cell)
        if len(set(readings.values())) == 1:
            return readings.popitem()[1]
        if readings and len(self._decimal_marks) == 1:
            return readings[min(self._decimal_marks)]
        if readings and self._delimiter == "," and "," not in cell:
            return readings["."]
        fault = "is no number"
        if readings:
            fault = "may be {:g} or {:g}; save the numbers without thousands separators"
            fault = fault.format(*readings.values()) + " and with more decimals"
        raise ValueError(f"{self.place(row)}: {self.names[column]} is {cell!r:.40}, which {fault}")

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """Those of the cells that can be read in only one way."""
        readings = (_readings(cell) for _, cells in self._rows for cell in cells)
        return {mark for reading in readings if len(reading) == 1 for mark in reading}


def _headings(cells: list[str], wanted: Collection[str]) -> list[str]:
    """Without a comment mark that is joined to the first."""
    if cells and cells[0].startswith(_COMMENT_MARKS) and folded(cells[0]) not in wanted:
        return [cells[0][1:].strip() or cells[0], *cells[1:]]
    return cells


def _text(content: bytes) -> str:
    if content.startswith(_WORKBOOKS):
        raise ValueError("it is a workbook or an archive; save the sheet as a CSV file")
    return re.sub("[\ufeff\u200b\u2060\x1a]", "", decoded(content))


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Those that are not empty, with their line numbers."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if delimiter == " ":  # a line may end in a space
                cells = list(filter(None, cells))
            if any(stripped := [unescape_cell(cell.strip()) for cell in cells]):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num} is not CSV: {error}") from None


def _is_solve(cells: list[str]) -> bool:
    """Not a comment, and not a row without a number, such as one of units or a second header."""
    return not re.match("[#%]( |$)", cells[0]) and any(map(_readings, cells))


def _readings(cell: str) -> dict[str, float]:
    """The number, for each decimal mark with which the cell is one."""
    text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", cell)).lower().lstrip("'")
    return {
        mark: float(re.sub(f"[^{mark}\\w+-]", "", text).replace(mark, ".").replace("d", "e"))
        for mark, grammar in _GRAMMARS.items()
        if grammar.fullmatch(text)
    }
