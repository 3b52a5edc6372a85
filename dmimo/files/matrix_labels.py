"""Which rows and columns of a table label a matrix. A label read as a value would add a node without a word."""

import re
from collections.abc import Sequence

from ..base.errors import InputError
from .numerals import complex_number
from .positions.titles import plain_roles
from .tables import Cell, Row, cell_text

# Over a column of labels, as in "UE" or "user id". The title of a column of values has a number or a name.
_CORNER = re.compile(r"(?:[\W_]*(?:ue|user|ap|rx|tx|node|id|index|idx|no|nr|number|row|name|label|k)s?)+[\W_]*")
_PARTS = (({"re", "real"}, {"im", "imag", "imaginary"}), ({"abs", "mag", "magnitude", "amplitude"}, {"phase", "angle"}))
_IF_VALUES = "Remove it, or write one of its values in full, as in 1+0i."


def is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha() and complex_number(cell) is None


def refuse_other_tables(titles: Sequence[Row], body: Sequence[Row]) -> None:
    """Positions, and values that are split over two columns, would pass for a real matrix."""
    if any((value := complex_number(cell)) and value.imag for row in body[:3] for cell in row.cells):
        return
    for row in titles:
        if plain_roles([cell_text(cell) for cell in row.cells]):
            raise InputError(f"Row {row.number} names positions, not a channel matrix. Import the file as positions.")
        words = [set(re.findall(r"[a-z]+", cell_text(cell).casefold())) for cell in row.cells]
        for first, second in _PARTS:
            is_split = any(one & first for one in words) and any(one & second for one in words)
            if is_split and len(row.cells) == max((len(values.cells) for values in body), default=0):
                raise InputError(
                    f"Row {row.number} splits each value over two columns. "
                    "Write it as one number such as 1.5-2i, with a row per UE and a column per AP."
                )


def numbers_columns(body: Sequence[Row], margin: int) -> bool:
    """Whether the first row is a header such as pandas writes."""
    top = body[0]
    if top.cell(margin) == "" and _counts(top.cells[margin + 1 :]) and len(body) > 1:
        return True
    cells = top.cells[margin:]
    if len(cells) > 2 and _counts(cells) and (cell_text(cells[0]) == "0" or not _all_whole(body)):
        raise InputError(f"Row {top.number} may number the columns or hold values. {_IF_VALUES}")
    return False


def labels_rows(header: Row | None, body: Sequence[Row], margin: int) -> bool:
    """Whether the first column holds the rows' names or numbers."""
    column, width = [row.cell(margin) for row in body], max(len(row.cells) for row in body)
    if all(map(is_word, column)):
        return True
    if header is not None and len(header.cells) == width > margin + 1 and "" not in header.cells[margin + 1 :]:
        corner = cell_text(header.cell(margin)).casefold()
        if not corner or (len(corner) < 30 and _CORNER.fullmatch(corner) and all(map(_is_whole, column))):
            return True
    if len(body) >= (2 if header else 3) and width > margin + 1 and _counts(column) and not _all_whole(body):
        raise InputError(f"Column {margin + 1} may number the rows or hold values. {_IF_VALUES}")
    return False


def _counts(cells: Sequence[Cell]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …."""
    texts = [cell_text(cell) for cell in cells]
    return any(texts == [str(start + index) for index in range(len(texts))] for start in (0, 1))


def _is_whole(cell: Cell) -> bool:
    return cell_text(cell).removeprefix("-").isdigit()


def _all_whole(body: Sequence[Row]) -> bool:
    """As in a matrix typed by hand, where 1, 2, 3 is no sign of labels."""
    return all(cell == "" or _is_whole(cell) for row in body for cell in row.cells)
