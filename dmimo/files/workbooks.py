"""The sheets of an .xlsx workbook, as numbered rows of cells."""

import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from typing import IO, Any

from ..base.errors import InputError
from ..base.limits import MAX_WORKBOOK_ELEMENTS, MAX_WORKBOOK_STYLE_ELEMENTS
from .archives import damage_reported, open_zip
from .formats import XLSX
from .tables import TOP_ROWS, UNSAVED_FORMULA, Cell, Row, check_table_size, row_of, stripped

# A cell's attributes, its formula and its saved value.
_FORMULA = re.compile(rb"<c( [^<>]*)><f\b[^<>]*(?:(?<=/)>|>[^<]*</f>)\s*(?:<v ?/>|<v>([^<]*)</v>)?\s*</c>")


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
        with damage_reported(XLSX):
            return list(itertools.islice(self._rest, TOP_ROWS))


def workbook_sheets(data: bytes) -> dict[str, Sheet]:
    """By title. A formula counts as the value that was last saved for it, or else as `UNSAVED_FORMULA`."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS

    class Reader(ExcelReader):
        def read_strings(self) -> None:
            if part := self.package.find(SHARED_STRINGS):
                self.shared_strings = _SharedStrings(self.archive.open(part.PartName[1:]))

    rows_read = cells_read = 0

    def rows_of(sheet: Any) -> Iterator[Row]:
        nonlocal rows_read, cells_read
        sheet.reset_dimensions()  # some programs record them wrongly, which would cut rows off
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            # A format on a sheet's last row puts a million empty ones before it. Each counts as one cell.
            rows_read += bool(values)
            cells_read += len(values) or 1
            check_table_size(rows_read, cells_read)
            if values and (row := row_of(number, map(_cell, values))):
                yield row

    with damage_reported(XLSX):
        archive = open_zip(data)
        _check_size(archive)
        reader = Reader(_prepared(archive), read_only=True, data_only=True, keep_links=False)
        reader.read()
        return {sheet.title: Sheet(rows_of(sheet)) for sheet in reader.wb.worksheets}


class _SharedStrings:
    """Parsed only as far as they are needed, so that a sheet with too many rows is refused from its top."""

    def __init__(self, stream: IO[bytes]) -> None:
        from openpyxl.cell.text import Text
        from openpyxl.xml.functions import iterparse

        elements = (element for _, element in iterparse(stream) if element.tag.endswith("}si"))
        self._rest = (Text.from_tree(element).content.replace("x005F_", "") for element in elements)
        self._parsed: list[str] = []

    def __getitem__(self, index: int) -> str:
        self._parsed += itertools.islice(self._rest, max(index + 1 - len(self._parsed), 0))
        return self._parsed[index]


def _check_size(archive: zipfile.ZipFile) -> None:
    """Counting tags refuses at once what would take many seconds to parse."""
    rows = elements = 0
    for name in archive.namelist():
        markup = b"" if "/media/" in name else archive.read(name)
        in_part = markup.count(b"<") - markup.count(b"</")
        elements += in_part
        if "/worksheets/" in name:
            rows += markup.count(b"row>")
            check_table_size(rows=rows)
        if elements > MAX_WORKBOOK_ELEMENTS or (name.endswith("styles.xml") and in_part > MAX_WORKBOOK_STYLE_ELEMENTS):
            raise InputError("The workbook is past the limit on its cells or its styles. Save the sheet as CSV.")


def _prepared(archive: zipfile.ZipFile) -> io.BytesIO:
    """A copy in which openpyxl cannot take a formula without a value for an empty cell."""
    names, copy = dict.fromkeys(archive.namelist()), io.BytesIO()
    is_uncalculated = "xl/workbook.xml" in names and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    with zipfile.ZipFile(copy, "w") as target:
        for name in names:
            markup = archive.read(name)
            if "/worksheets/" in name:
                markup = _with_formulas_marked(markup, is_uncalculated)
                if b"<dimension" not in markup:  # openpyxl would parse the whole sheet in search of it
                    markup = markup.replace(b"<sheetData", b'<dimension ref="A1"/><sheetData', 1)
            target.writestr(name, markup)
    return copy


def _with_formulas_marked(markup: bytes, is_uncalculated: bool) -> bytes:
    if b"</f>" not in markup:
        return markup
    # Programs that cannot calculate save 0 for every formula, and ask the spreadsheet to do it.
    are_zeros_false = is_uncalculated and all(cell[2] in (None, b"", b"0") for cell in _FORMULA.finditer(markup))

    def marked(cell: re.Match[bytes]) -> bytes:
        if b't="str"' in cell[1] or (cell[2] and not are_zeros_false):
            return cell[0]
        place = re.search(rb' r="\w+"', cell[1])
        return b'<c%b t="str"><v>%b</v></c>' % (place[0] if place else b"", UNSAVED_FORMULA.encode())

    return _FORMULA.sub(marked, markup)


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return stripped(str(value))
