"""A table from delimited text."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ...base.errors import InputError
from ..tables import DELIMITERS, TOP_ROWS, Row, cell_text, text_rows
from .columns import is_header
from .picks import Picks
from .points import point_in
from .table import Table

# The header must be near the top.
_HEADER_ROWS, _HEADER_CHARACTERS = 50, 100_000


def text_table(text: str, picks: Picks) -> Table:
    """The delimiter is the one with which a header appears, or else the one that gives rows of one width."""
    if not text.strip():
        raise InputError("The file is empty. Give it a header and a row for each node.")
    lines = re.split(r"\r\n?|\n", text[:_HEADER_CHARACTERS])[: _HEADER_ROWS + 10]
    # Each line is tried alone, since a title may hold a stray quotation mark. A cell may run over a few lines.
    tried = {mark: [_first_row(lines[n : n + 10], mark) for n in range(len(lines))] for mark in DELIMITERS}
    evenest = _evenest(tried)
    # Where another mark divides the rows, a title that speaks of x and y is no header.
    marks = [mark for mark in DELIMITERS if mark != " " or evenest[0] == " " or not _is_even(tried[evenest[0]])]
    headers = ((mark, n) for mark in marks for n, row in enumerate(tried[mark]) if row and is_header(row, picks))
    delimiter, skipped = next(headers, evenest)
    rows, notes = text_rows(text, delimiter, skipped), list[str]()
    if delimiter == " ":
        rows = _spaced(rows, picks, notes)
    top = list(itertools.islice(rows, TOP_ROWS))
    titles = sum(bool(line.strip(' ,;|"\t')) for line in lines[:skipped])
    return Table(top, itertools.chain(top, rows), delimiter, notes=notes, rows_above=titles)


def _first_row(lines: list[str], delimiter: str) -> Row | None:
    try:
        return next(text_rows("\n".join(lines), delimiter), None) if lines[0].strip() else None
    except InputError:
        return None  # a wrong delimiter makes quotation marks look out of place


def _evenest(tried: dict[str, list[Row | None]]) -> tuple[str, int]:
    """The delimiter, and the number of lines above the first row that it divides."""
    scores = {mark: _evenness(rows) for mark, rows in tried.items() if mark != " "}
    mark = max(scores, key=scores.__getitem__)
    if 2 * sum(row is not None and len(row.cells) > 1 for row in tried[mark]) < sum(map(bool, tried[mark])):
        lines = [cell_text(row.cells[0]) for row in tried["\t"] if row]
        if any(point_in(line) and not re.fullmatch(r"[-+.\de ]+", line) for line in lines):  # one column of points
            return "\t", 0
        mark = " "
    width = _usual_width(tried[mark])[0]
    return mark, next((n for n, row in enumerate(tried[mark]) if row and 2 * len(row.cells) > width), 0)


def _usual_width(rows: list[Row | None]) -> tuple[int, int]:
    """The commonest number of cells above 1, and how many rows have it."""
    widths = Counter(len(row.cells) for row in rows if row and len(row.cells) > 1)
    return widths.most_common(1)[0] if widths else (1, 0)


def _evenness(rows: list[Row | None]) -> tuple[int, int]:
    return sum(row is not None and len(row.cells) > 1 for row in rows), _usual_width(rows)[1]


def _is_even(rows: list[Row | None]) -> bool:
    return _usual_width(rows)[1] >= max(sum(map(bool, rows)) - 2, 2)


def _spaced(rows: Iterator[Row], picks: Picks, notes: list[str]) -> Iterator[Row]:
    """Where spaces divide the cells, a title of two words or an empty cell shifts the columns after it."""
    header, *below = list(itertools.islice(rows, TOP_ROWS)) or [Row(1, [""])]
    if header.cells[0] == "#" and len(header.cells) > 1:
        header = Row(header.number, header.cells[1:])
    # A unit in brackets belongs to the title before it, as in "x (km)".
    attached = Row(header.number, re.split(r" (?![(\[])", " ".join(map(cell_text, header.cells))))
    if all(len(row.cells) <= len(attached.cells) or row.cells[0] == "#" for row in below) and is_header(
        attached, picks
    ):
        header = attached
    is_reported = False
    yield header
    for row in itertools.chain(below, rows):
        if len(row.cells) < len(header.cells) and row.cells[0] != "#" and not is_reported:
            is_reported = True
            notes.append(f"Row {row.number} has fewer values than the header has words. Check it, or save as CSV.")
        yield row
