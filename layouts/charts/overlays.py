"""What a panel can add to a map: marks at places, and a heat layer under the network."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from dmimo.base.arrays import Floats

from .network_map import Item


def mark(shape: Literal["ring", "star", "dot"], x: float, y: float, pixels: float) -> Item:
    return {"layer": "marks", "shape": shape, "x": x, "y": y, "size": pixels}


def heat(
    edges: tuple[Sequence[float], Sequence[float]],
    values: Floats,
    scale: tuple[float, float],
    colours: Sequence[str],
    words: str,
    unit: Literal["bit/s", "dB"],
) -> Item:
    """`values[y, x]` lie between the edges in x and in y, and NaN stays clear. The colours span the scale evenly.

    Under the pointer, `words` stand before the value.
    """
    return {
        "layer": "heat",
        "x_edges": list(edges[0]),
        "y_edges": list(edges[1]),
        "values": np.where(np.isfinite(values), values.round(2).astype(object), np.array(None)).tolist(),
        "low": scale[0],
        "high": scale[1],
        "colours": list(colours),
        "words": words,
        "unit": unit,
    }
