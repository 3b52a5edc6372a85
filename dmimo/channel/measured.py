"""A channel matrix that was measured or ray-traced."""

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Complexes, Floats, checked_array, read_only
from ..base.errors import InputError
from ..base.limits import MAX_APS, MAX_UES


def check_channel_size(ues: int, aps: int) -> None:
    if ues > MAX_UES or aps > MAX_APS:
        raise InputError(
            f"The channel has {ues} UEs (rows) and {aps} APs (columns), "
            f"and the limits are {MAX_UES} and {MAX_APS}. Transpose it or use a part of it."
        )


def checked_channel(values: ArrayLike) -> Complexes:
    """A copy, in C order."""
    given = checked_array("The channel", values, "iufc")
    if given.ndim != 2 or not given.size:
        raise InputError(f"The channel has shape {given.shape}, but must be a (K, M) matrix: a row per UE.")
    check_channel_size(*given.shape)
    with np.errstate(all="ignore"):  # a long double may overflow
        channel = given.astype(complex, order="C")
    if np.count_nonzero(np.isfinite(channel)) < channel.size:
        row, column = np.argwhere(~np.isfinite(channel))[0] + 1
        raise InputError(f"Row {row}, column {column} of the channel is not finite. Use 0 for a missing link.")
    return channel


class MeasuredChannel:
    """A checked, read-only (K, M) matrix that compares by value."""

    def __init__(self, values: ArrayLike) -> None:
        # Adding 0 turns −0 into 0, so that equal matrices have equal bytes.
        self.values: Complexes = read_only(checked_channel(values) + 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MeasuredChannel) and np.array_equal(self.values, other.values)

    def __hash__(self) -> int:
        return hash(self.values.tobytes())

    def __repr__(self) -> str:
        return f"MeasuredChannel({self.values.shape[0]} UEs, {self.values.shape[1]} APs)"

    def layout(self, side: float) -> tuple[Floats, Floats]:
        """Places to draw the APs and the UEs, with each node near those that it hears best."""
        import networkx as nx

        ues, aps = self.values.shape
        with np.errstate(over="ignore"):
            strength = np.abs(self.values)
        graph = nx.empty_graph(aps + ues)
        graph.add_edges_from((int(m), aps + k) for k in range(ues) for m in np.argsort(-strength[k], kind="stable")[:3])
        graph.add_edges_from((m, aps + int(k)) for m, k in enumerate(strength.argmax(axis=0)))
        places = nx.spring_layout(graph, seed=1, iterations=50 if aps + ues < 200 else 10)
        points = np.array([places[node] for node in range(aps + ues)])
        points = np.round(side * (0.5 + 0.44 * points), 2)
        return points[:aps], points[aps:]
