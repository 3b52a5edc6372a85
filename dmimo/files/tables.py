"""Delimited text and workbooks, as numbered rows of cells."""

import csv
import io
import itertools
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ..base.errors import InputError, shown
from ..base.limits import (
    MAX_FILE_VALUES,
    MAX_LINE_CHARACTERS,
    MAX_TABLE_ROWS,
    MAX_WORKBOOK_ELEMENTS,
    MAX_WORKBOOK_STYLE_ELEMENTS,
)
from .archives import damage_reported, open_zip

Cell = str | float  # text without the spaces around it, or a workbook's number
DELIMITERS = ("\t", ";", ",", "|", " ")
_WORKBOOK = "an .xlsx workbook"
_TOP_ROWS = 52  # room for 50 titles, a header and a row of values
_LINE = re.compile(rf"([^\r\n]{{0,{MAX_LINE_CHARACTERS + 1}}})(?:\r\n?|\n)?")


@dataclass(frozen=True)
class Row:
    """A row that is not empty. `number` counts from 1, as an editor shows it. No empty cell ends `cells`."""

    number: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def place(self, column: int) -> str:
        return f"Row {self.number}, column {column + 1}"


class Sheet:
    """Parsing is slow, so the rows below the top are read only as they are asked for, and only once."""

    def __init__(self, rows: Iterator[Row]) -> None:
        self._rest = rows
        self.top = self._next_rows()

    def __iter__(self) -> Iterator[Row]:
        yield from self.top
        while rows := self._next_rows():
            yield from rows

    def _next_rows(self) -> list[Row]:
        with damage_reported(_WORKBOOK):
            return list(itertools.islice(self._rest, _TOP_ROWS))


def text_rows(text: str, delimiter: str, skipped_lines: int = 0) -> Iterator[Row]:
    """A space as the delimiter stands for any run of spaces."""
    _check_table_size(rows=max(text.count("\n"), text.count("\r")))
    if delimiter != " ":
        _check_table_size(cells=text.count(delimiter))
    lines = (_without_padding(line, delimiter) for line in itertools.islice(_lines(text), skipped_lines, None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start, cells_read = skipped_lines + 1, 0
    try:
        for cells in reader:
            cells_read += len(cells)
            _check_table_size(cells=cells_read)
            if row := _row(start, map(_stripped, cells)):
                yield row
            start = skipped_lines + reader.line_num + 1
    except csv.Error:
        raise InputError(f"Row {start} has a quotation mark out of place, or an overlong cell. Correct it.") from None


def workbook_sheets(data: bytes) -> dict[str, Sheet]:
    """The sheets of an .xlsx file, by title. A formula counts as the value that was last saved for it."""
    import openpyxl

    rows_read = cells_read = 0

    def rows_of(sheet: Any) -> Iterator[Row]:
        nonlocal rows_read, cells_read
        sheet.reset_dimensions()  # some programs record them wrongly, which would cut rows off
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            # A format on a sheet's last row puts a million empty ones before it. Each counts as one cell.
            rows_read += bool(values)
            cells_read += len(values) or 1
            _check_table_size(rows_read, cells_read)
            if values and (row := _row(number, map(_workbook_cell, values))):
                yield row

    with damage_reported(_WORKBOOK):
        _check_workbook_size(open_zip(data))
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        return {sheet.title: Sheet(rows_of(sheet)) for sheet in workbook.worksheets}


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def described(cell: Cell) -> str:
    return "an empty cell" if cell == "" else shown(cell)


def _check_workbook_size(archive: zipfile.ZipFile) -> None:
    """Counting tags refuses at once what would take many seconds to parse."""
    rows = elements = 0
    for name in archive.namelist():
        markup = b"" if "/media/" in name else archive.read(name)
        in_part = markup.count(b"<") - markup.count(b"</")
        elements += in_part
        if "/worksheets/" in name:
            rows += markup.count(b"row>")
            _check_table_size(rows=rows)
        if elements > MAX_WORKBOOK_ELEMENTS or (name.endswith("styles.xml") and in_part > MAX_WORKBOOK_STYLE_ELEMENTS):
            raise InputError("The workbook is past the limit on its cells or its styles. Save the sheet as CSV.")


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


def _row(number: int, values: Iterable[Cell]) -> Row | None:
    cells = list(values)
    while cells and cells[-1] == "":
        cells.pop()
    return Row(number, cells) if cells else None


def _workbook_cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return _stripped(str(value))


def _stripped(text: str) -> str:
    return text.strip().strip("\u200b\ufeff")


def _check_table_size(rows: int = 0, cells: int = 0) -> None:
    if rows > MAX_TABLE_ROWS + 1 or cells > MAX_FILE_VALUES:
        raise InputError(
            f"The table is past the limit of {MAX_TABLE_ROWS} rows or {MAX_FILE_VALUES} cells. Save a part of it."
        )
