"""Tables from the arrays of positions in a .npy, .npz or .mat file."""

import math
import re

import numpy as np

from ...base.errors import InputError, shown
from ..arrays import Contents, Stored
from ..tables import TOP_ROWS, Cell, Row
from .features import check_point_count
from .kinds import kind_named
from .table import Table

_PLACE = r"pos|loc|coord|xy"
_NAMED = re.compile(rf"(?:{_PLACE})[a-z]*?_?(ap|bs|tx|ue|user|rx)s?|([a-z]+?)_?(?:{_PLACE})[a-z]*|([a-z]+)")


def position_arrays(contents: Contents) -> list[str]:
    """The names of the arrays that could be positions, or only of those whose names say so too."""
    shaped = [name for name, array in contents.items() if _is_shaped(array)]
    return [name for name in shaped if kind_of_array(name) or re.search(_PLACE, name.lower())] or shaped


def kind_of_array(name: str) -> str | None:
    """As in APpositions, ue_pos, locationsUE or aps."""
    match = _NAMED.fullmatch(name.rpartition(".")[2].lower()[:60])
    return kind_named(match[1] or match[2] or match[3]) if match else None


def array_table(name: str, array: Stored) -> Table:
    """From a vector of x + iy, or from rows of x, y and perhaps z."""
    if not _is_shaped(array):
        raise InputError(f"{shown(name)} holds no positions. Save rows of x and y, or a vector of x + iy.")
    check_point_count(max(array.shape, default=1))
    values, notes = array.read(), []
    if array.is_complex:
        values = np.column_stack([values.real.ravel(), values.imag.ravel()])
    elif (values := np.atleast_2d(values.squeeze())).shape[1] > 3:
        values, notes = values.T, ["The array was read with a column for each node."]
    elif values.shape[0] in (2, 3):
        notes = [f"The {values.shape[0]}×{values.shape[1]} array was read with a row for each node."]
    titles: list[Cell] = ["x", "y", "z"]
    rows = [Row(0, titles[: values.shape[1]])]
    rows += [Row(n, ["" if math.isnan(one) else one for one in row]) for n, row in enumerate(values.tolist(), 1)]
    return Table(rows[:TOP_ROWS], rows, fixed={"x": 0, "y": 1}, notes=notes)


def _is_shaped(array: Stored) -> bool:
    lengths = [length for length in array.shape if length != 1]
    if array.is_complex:
        return len(lengths) <= 1 and array.size > 0
    return 1 <= len(lengths) <= 2 and min(lengths) in (2, 3)
