"""The positions that a file holds beside its channel."""

import numpy as np

from ...base.arrays import Floats
from ..arrays import Contents, Stored
from ..imported import Doubt, listed
from ..positions.arrays import kind_of_array
from .axes import Axes

Places = tuple[Floats, Floats]  # (M, 2) and (K, 2), in metres


def places_in(contents: Contents, axes: Axes) -> tuple[Places | None, list[str]]:
    """From arrays with names such as `APpositions` and `rx_pos`, which have as many nodes as the channel."""
    named = [name for name in contents if kind_of_array(name) and any(w in name.lower() for w in ("pos", "loc"))]
    found = {}
    for name in named:
        nodes = axes.nodes(role := str(kind_of_array(name)).lower())
        if role not in found and (points := _points(contents[name], len(nodes.whole))) is not None:
            found[role] = points[nodes.picked]
    if len(found) == 2:
        return (found["ap"], found["ue"]), []
    unused = f"The positions in {listed(named, 4)} do not place every AP and UE of the channel, and were left out."
    return None, [Doubt(unused)] if named else []


def _points(array: Stored, count: int) -> Floats | None:
    """From x + iy, or from rows or columns of x, y and perhaps z."""
    if array.size not in ((count,) if array.is_complex else (2 * count, 3 * count)):
        return None
    values = array.read()
    if array.is_complex:
        points = np.column_stack([values.real.ravel(), values.imag.ravel()])
    elif (values := np.atleast_2d(values.squeeze())).ndim == 2 and count in values.shape:
        points = (values if len(values) == count else values.T)[:, :2]
    else:
        return None
    return points if (np.abs(points) < 1e8).all() else None
