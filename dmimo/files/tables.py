"""Delimited text, as numbered rows of cells."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..base.errors import InputError, shown
from ..base.limits import MAX_FILE_VALUES, MAX_LINE_CHARACTERS, MAX_TABLE_ROWS

Cell = str | float  # text without the spaces around it, or a workbook's number
DELIMITERS = ("\t", ";", ",", "|", " ")
UNSAVED_FORMULA = "=(a formula with no saved value)"
TOP_ROWS = 52  # room for 50 titles, a header and a row of values
_LINE = re.compile(rf"([^\r\n]{{0,{MAX_LINE_CHARACTERS + 1}}})(?:\r\n?|\n)?")


@dataclass(frozen=True)
class Row:
    """A row that is not empty. `number` counts from 1, as an editor shows it. No empty cell ends `cells`."""

    number: int
    cells: list[Cell]
    noun: str = "Row"  # or what the format has in place of rows, such as "Feature"

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def place(self, column: int | None = None) -> str:
        has_column = column is not None and self.noun == "Row"
        return f"{self.noun} {self.number}" + (f", column {(column or 0) + 1}" if has_column else "")


def text_rows(text: str, delimiter: str, skipped_lines: int = 0) -> Iterator[Row]:
    """A space as the delimiter stands for any run of spaces."""
    check_table_size(rows=max(text.count("\n"), text.count("\r")))
    if delimiter != " ":
        check_table_size(cells=text.count(delimiter))
    lines = (_without_padding(line, delimiter) for line in itertools.islice(_lines(text), skipped_lines, None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start, cells_read = skipped_lines + 1, 0
    try:
        for cells in reader:
            cells_read += len(cells)
            check_table_size(cells=cells_read)
            if row := row_of(start, map(stripped, cells)):
                yield row
            start = skipped_lines + reader.line_num + 1
    except csv.Error:
        raise InputError(f"Row {start} has a quotation mark out of place, or an overlong cell. Correct it.") from None


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def described(cell: Cell) -> str:
    return "an empty cell" if cell == "" else shown(cell)


def check_saved(row: Row, columns: Iterable[int]) -> None:
    if any(row.cell(column) == UNSAVED_FORMULA for column in columns):
        raise InputError(
            f"Row {row.number} holds formulas with no saved values. Open the workbook in a spreadsheet, and save it."
        )


def _lines(text: str) -> Iterator[str]:
    """Without their ends, and copied only as they are needed."""
    for number, line in enumerate(_LINE.finditer(text), 1):
        if len(line[1]) > MAX_LINE_CHARACTERS:
            raise InputError(f"Row {number} is past the limit of {MAX_LINE_CHARACTERS} characters. Check the file.")
        yield line[1]


def _without_padding(line: str, delimiter: str) -> str:
    """The strict reader would refuse spaces after a closing quotation mark."""
    if delimiter == " ":
        line = " ".join(line.split())
    elif '" ' in line:
        parts = line.split(delimiter)
        line = delimiter.join(part.rstrip(" ") if part.rstrip(" ").endswith('"') else part for part in parts)
    return line + "\n"


def row_of(number: int, values: Iterable[Cell]) -> Row | None:
    cells = list(values)
    while cells and cells[-1] == "":
        cells.pop()
    return Row(number, cells) if cells else None


def stripped(text: str) -> str:
    return text.strip().strip("\u200b\ufeff")


def check_table_size(rows: int = 0, cells: int = 0) -> None:
    if rows > MAX_TABLE_ROWS + 1 or cells > MAX_FILE_VALUES:
        raise InputError(
            f"The table is past the limit of {MAX_TABLE_ROWS} rows or {MAX_FILE_VALUES} cells. Save a part of it."
        )
