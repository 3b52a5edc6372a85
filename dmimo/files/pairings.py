"""A pairing that was made elsewhere, or a stack of them. Whatever had to be assumed comes back as a note.

Whether a pairing keeps a network's rules is for the solver to say.
"""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.arrays import Bools
from ..base.errors import InputError, shown
from ..base.limits import MAX_CHANNEL_VALUES
from ..base.units import counted
from .arrays import Stored, chosen_array
from .arrays.stored import shape_text
from .disk import FilePath
from .imported import Doubt, option
from .link_table import link_rows
from .matrix_files import Rows, opened, source_at
from .matrix_table import complex_cell, matrix_from_rows
from .numerals import complex_number
from .tables import Row

_USUAL = ("pairing", "pairings", "alpha", "D")
_TRUTHS = {"true": "1", "false": "0"}
Names = tuple[Sequence[str], Sequence[str]]  # of the APs and of the UEs


def read_pairing(
    file: FilePath | bytes,
    aps: int,
    ues: int,
    *,
    variable: str | None = None,
    transpose: bool = False,
    names: Names = ((), ()),
) -> tuple[Bools, list[str]]:
    """(M, K), and notes for the user. The arguments are those of `read_pairings`."""
    stack, notes = read_pairings(file, aps, ues, variable=variable, transpose=transpose, names=names)
    if len(stack) > 1:
        raise InputError(f"The file holds a stack of {len(stack)} pairings. Save the one for this network alone.")
    return stack[0], notes


def read_pairings(
    file: FilePath | bytes,
    aps: int,
    ues: int,
    *,
    variable: str | None = None,
    transpose: bool = False,
    names: Names = ((), ()),
) -> tuple[Bools, list[str]]:
    """(N, M, K), and notes for the user. One matrix is a stack of one.

    The axes are told by their lengths. Where M = K, the APs come first unless `transpose` is set. A table with the
    columns `ap` and `ue` lists the links of one pairing, by the nodes' `names` or by their places in the network.
    """
    with opened(file if isinstance(file, bytes) else source_at(file), variable, _USUAL) as found:
        if isinstance(found, Rows):
            table = Rows(map(_with_numbers, found.rows), found.links)
            if table.links is not None:
                return _listed_links(table, aps, ues, names)
            matrix, notes = matrix_from_rows(table.rows, has_row_per_ap=None)
            array, is_matlab = Stored.of(matrix), False
            if matrix.shape[1] == (aps if transpose else ues) and not matrix.size % (aps * ues):
                array = Stored.of(matrix.reshape(-1, *((ues, aps) if transpose else (aps, ues))))
                if array.shape[0] > 1:
                    notes.append(f"The rows were read as {array.shape[0]} pairings, one under the other.")
        else:
            contents, is_matlab = found.contents, found.is_matlab
            fitting = {
                name: array
                for name, array in contents.items()
                if name in _USUAL or (_orders(array.shape, aps, ues) and not array.is_complex)
            }
            name = chosen_array(contents if variable or not fitting else fitting, variable, _USUAL, lambda *_: 0)
            array = contents[name]
            notes = [f"Read the variable {shown(name)}."] if variable is None and len(contents) > 1 else []
        stack, order_notes = _stack(array, aps, ues, transpose, is_matlab)
    return stack, notes + order_notes


def _orders(shape: Sequence[int], aps: int, ues: int) -> list[tuple[int, ...]]:
    """Each way to take the axes for (stack, AP, UE), with the likeliest first. A matrix gets an axis in front."""
    if len(shape) not in (1, 2, 3) or not math.prod(shape):
        return []
    padded = (1,) * (3 - len(shape)) + tuple(shape)
    orders = [order for order in itertools.permutations(range(3)) if (padded[order[1]], padded[order[2]]) == (aps, ues)]
    return sorted(orders, key=lambda order: (order[1] > order[2], order[0] == 1))


def _stack(array: Stored, aps: int, ues: int, transpose: bool, is_matlab: bool) -> tuple[Bools, list[str]]:
    orders, shape = _orders(array.shape, aps, ues), shape_text(array.shape)
    if not orders:
        raise InputError(
            f"The pairing is {shape}, but {counted(aps, 'AP')} and {counted(ues, 'UE')} need {aps}×{ues}: "
            "a row for each AP. Check that it belongs to this network."
        )
    is_stack = array.size > aps * ues
    stacked_on = 2 if is_matlab and len(array.shape) == 3 else 0
    order = min(orders, key=lambda order: ((order[1] > order[2]) != transpose, order[0] != stacked_on))
    notes: list[str] = []
    if is_stack:
        roles = ", ".join(("pairing", "AP", "UE")[order.index(axis)] for axis in range(3))
        note = f"The axes of the {shape} stack were taken as ({roles})."
        notes.append(Doubt(f"{note} Their lengths would also allow another order.") if len(orders) > 1 else note)
    elif order[1] > order[2] and not transpose and min(aps, ues) > 1:
        notes.append(f"The pairing is {shape}, so it was read with a row for each UE.")
    links = _links(array).reshape((1,) * (3 - len(array.shape)) + array.shape).transpose(order)
    if aps == ues and not transpose and (links != links.swapaxes(1, 2)).any():
        notes.append(
            Doubt(f"The pairing is square, and was read with a row for each AP. If not, say so {option('transpose')}.")
        )
    return np.ascontiguousarray(links), notes


def _links(array: Stored) -> Bools:
    """A long stack is read in parts, since each value is widened to eight bytes on the way."""
    longest, whole = int(np.argmax(array.shape)), [range(length) for length in array.shape]
    step = max(MAX_CHANNEL_VALUES * array.shape[longest] // array.size, 1)
    parts = []
    for first in range(0, array.shape[longest], step):
        values = array.read([*whole[:longest], whole[longest][first : first + step], *whole[longest + 1 :]])
        if (others := values[(values != 0) & (values != 1)]).size:
            raise InputError(
                f"A pairing holds only 0 and 1, and this one holds {np.real_if_close(others[0]):.6g}. "
                "Round scores to 0 or 1, and turn lists of APs into a matrix."
            )
        parts.append(values != 0)
    return np.concatenate(parts, longest)


def _with_numbers(row: Row) -> Row:
    return replace(row, cells=[_TRUTHS.get(str(cell).lower(), cell) for cell in row.cells])


def _listed_links(table: Rows, aps: int, ues: int, names: Names) -> tuple[Bools, list[str]]:
    assert table.links is not None
    rows = list(link_rows(table.links, table.rows))
    # Every UE has a link, so the first UE is in the table, and shows where the numbers begin.
    first = 0 if any(_number(ue) == 0 for _, ue, _ in rows) else 1
    ap_index, are_aps_named = _places({ap: row for row, _, ap in rows}, "AP", aps, names[0], first)
    ue_index, are_ues_named = _places({ue: row for row, ue, _ in rows}, "UE", ues, names[1], first)
    values, column = np.zeros((1, aps, ues), complex), next(iter(table.links.values.values()), None)
    for row, ue, ap in rows:
        values[0, ap_index[ap], ue_index[ue]] = 1 if column is None else complex_cell(row, column)
    how = "by their names" if are_aps_named and are_ues_named else f"numbered in their order from {first}"
    return _links(Stored.of(values)), [f"Read a row for each link, with the nodes {how}."]


def _places(
    given: dict[str, Row], noun: str, count: int, labels: Sequence[str], first: int
) -> tuple[dict[str, int], bool]:
    """The index of each node, and whether their names told it."""
    if all(labels.count(text) == 1 for text in given):
        return {text: labels.index(text) for text in given}, True
    places = {}
    for text, row in given.items():
        if (number := _number(text)) is not None and 0 <= number - first < count:
            places[text] = number - first
        elif labels.count(text) == 1:
            places[text] = labels.index(text)
        else:
            raise InputError(
                f"Row {row.number}: there is no {noun} {shown(text)}. "
                f"Give its name, or its number from {first} to {count - 1 + first}."
            )
    return places, False


def _number(text: str) -> int | None:
    """Also as NumPy's savetxt writes it."""
    value = complex_number(re.sub(r"(?i)^(ap|ue)[ _-]?", "", text))
    return int(value.real) if value is not None and not value.imag and value.real.is_integer() else None
