"""A matrix written as a table of complex numbers."""

import cmath
import itertools
import re
from collections.abc import Iterable

import numpy as np

from ..base.arrays import Complexes
from ..base.errors import InputError, shown
from ..base.limits import MAX_APS, MAX_UES
from ..base.units import counted
from ..channel.known import check_channel_size
from .matrix_labels import is_word, labels_rows, numbers_columns, refuse_other_tables
from .numerals import complex_number
from .tables import Cell, Row, cell_text, check_saved, check_table_size, described, text_rows

_LONGEST_SIDE = max(MAX_APS, MAX_UES)
_MOST_TITLE_ROWS = 50
_MISSING = ("", "-", "na", "n/a", "#n/a", "null", "none")


def matrix_text_rows(text: str) -> Iterable[Row]:
    last_line = next((line for line in reversed(text[-100_000:].splitlines()) if _holds_numbers(line)), "")
    # Tabs and semicolons go before commas, which may then be decimal commas.
    delimiter = next((mark for mark in "\t;,|" if mark in last_line), " ")
    if delimiter == " ":
        text = text.replace(" + ", "+").replace(" - ", "-")  # MATLAB prints 1 + 2i
    return text_rows(text, delimiter)


def matrix_from_rows(
    table: Iterable[Row], has_row_per_ap: bool | None, holds_gains: bool = False
) -> tuple[Complexes, list[str]]:
    """The matrix as it is written, and notes on what was left out or looks odd.

    Where `has_row_per_ap` is None, the rows and the columns need not be nodes, and only a table's own limits hold.
    """
    rows = list(table) if has_row_per_ap is None else _within_limits(table)
    titles = list(itertools.takewhile(_is_title, rows[:_MOST_TITLE_ROWS]))
    body = [row for row in rows[len(titles) :] if not _is_comment(row)]
    if len(body) > 1 and _is_summary(body[-1].cells[0]):
        body.pop()
    refuse_other_tables(titles, body)
    if not body:
        raise InputError("The file holds no numbers. Give a scenario, or a matrix as .npy, .npz, .mat or CSV.")
    margin = min(next(index for index, cell in enumerate(row.cells) if cell != "") for row in body)
    numbered = numbers_columns(body, margin)
    if numbered:
        body = body[1:]
    width = max(len(row.cells) for row in body)
    labelled = numbered or labels_rows(titles[-1] if titles else None, body, margin)
    first = margin + labelled
    header = titles[-1].cells if titles and not _is_comment(titles[-1]) else []
    if holds_gains and labelled and len(body[0].cells) < len(header):  # the last AP may be heard by no UE
        width = max(width, len(header))
    has_summary = len(header) == width > first + 1 and _is_summary(header[-1])
    width -= has_summary
    columns = range(first, max(width, first + 1))
    ues, aps = (len(columns), len(body)) if has_row_per_ap else (len(body), len(columns))
    check_table_size(cells=ues * aps)
    if has_row_per_ap is not None:
        check_channel_size(ues, aps)
    matrix = np.array([[complex_cell(row, column, holds_gains) for column in columns] for row in body], dtype=complex)
    _check_decimal_marks(body, first)
    notes = []
    if len(rows) > len(body):
        notes.append(f"Left out {counted(len(rows) - len(body), 'row')} of titles, comments or totals.")
    if labelled:
        notes.append(f"Left out column {first}, which labels the rows.")
    if has_summary:
        notes.append(f"Left out the last column, {shown(header[-1])}.")
    if _has_alternating_parts(matrix):
        notes.append("Real and imaginary columns alternate, and each was read as a node. Write 1 +2i as 1+2i.")
    return matrix, notes


def holds_values(rows: list[Row]) -> bool:
    """Whether a sheet with these rows at its top is more than notes."""
    return any(complex_number(row.cells[-1]) is not None or row.cells[-1] in ("True", "False") for row in rows)


def _within_limits(table: Iterable[Row]) -> list[Row]:
    rows: list[Row] = []
    for row in table:
        if len(rows) >= _LONGEST_SIDE + _MOST_TITLE_ROWS or len(row.cells) > _LONGEST_SIDE + 2:
            raise InputError(f"The matrix is past the limits of {MAX_UES} UEs and {MAX_APS} APs. Use a part of it.")
        rows.append(row)
    return rows


def _has_alternating_parts(matrix: Complexes) -> bool:
    """As where a space or a delimiter stands inside each value."""
    left, right = matrix[:, ::2], matrix[:, 1::2]
    return left.shape == right.shape and bool(right.any() and not left.imag.any() and not right.real.any())


def _holds_numbers(line: str) -> bool:
    return not line.lstrip().startswith(("#", "%")) and re.search(r"(?i)\d|\b(true|false)\b", line) is not None


def _is_comment(row: Row) -> bool:
    return str(row.cells[0]).startswith(("# ", "%")) or row.cells[0] == "#"


def _is_title(row: Row) -> bool:
    """Words, and not a labelled row whose first value is mistyped or missing. A title may end in a count or a year."""
    cells = [cell for cell in row.cells if cell != ""]
    ends_in_value = len(cells) > 2 and complex_number(cells[-1]) is not None and not cell_text(cells[-1]).isdigit()
    return _is_comment(row) or (is_word(cells[0]) and (len(cells) == 1 or is_word(cells[1])) and not ends_in_value)


def _is_summary(label: Cell) -> bool:
    return cell_text(label).lower().rstrip(":") in ("total", "totals", "sum", "mean", "average")


def _check_decimal_marks(body: list[Row], first: int) -> None:
    """Beside decimal points, a comma may set off thousands."""

    def first_with(mark: str) -> tuple[Row, int] | None:
        for row in body:
            for column in range(first, len(row.cells)):
                if isinstance(cell := row.cells[column], str) and mark in cell:
                    return row, column
        return None

    if (comma := first_with(",")) and first_with("."):
        row, column = comma
        raise InputError(
            f"{row.place(column)}: {described(row.cell(column))} has a comma, and other values have a point. "
            "Use one decimal mark throughout, and no thousands separator."
        )


def complex_cell(row: Row, column: int, is_gain: bool = False) -> complex:
    """A gain that is missing is NaN, since 0 dB is a value."""
    value = complex_number(row.cell(column))
    if is_gain and value is None and str(row.cell(column)).lower() in _MISSING:
        return cmath.nan
    if value is None or not (is_gain or cmath.isfinite(value)):
        check_saved(row, [column])
        example, missing = ("-72.5", "leave the cell empty") if is_gain else ("1.5-2i", "use 0")
        raise InputError(
            f"{row.place(column)}: {described(row.cell(column))} is not a number such as {example}. "
            f"Correct it, and {missing} for a missing link."
        )
    return value
