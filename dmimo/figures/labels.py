"""Where the names of the nodes go, so that none covers a node or another name. All lengths are in points."""

import numpy as np

from ..base.arrays import Bools, Floats

# Beside, above and below come before the corners.
_DIRECTIONS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=float)
_GAP = 0.8
_SAMPLES_PER_LINK = 24


def label_centres(nodes: Floats, radius: float, sizes: Floats, links: Floats, corner: Floats) -> Floats:
    """The centre of each label, or NaN where there is no room.

    Args:
        nodes: (N, 2) centres of markers that reach `radius` each way.
        sizes: (N, 2) widths and heights of their labels.
        links: (L, 2, 2) ends of lines, which are avoided where they can be.
        corner: Labels stay inside the rectangle from the origin to this point.
    """
    reach = np.where(np.abs(_DIRECTIONS).sum(axis=1) == 2, 0.72, 1.0)[:, None] * radius + _GAP
    along = np.linspace(0, 1, _SAMPLES_PER_LINK)[:, None, None]
    ink = (links[:, 0] * (1 - along) + links[:, 1] * along).reshape(-1, 2)
    distances = np.linalg.norm(nodes[:, None] - nodes, axis=2)
    centres = np.full(nodes.shape, np.nan)
    # Those with close neighbours have the least choice, and go first.
    for node in np.argsort(-(distances < 5 * radius).sum(axis=1), kind="stable"):
        half = sizes[node] / 2
        # A long label can also stand above or below with only its end at the node.
        flush = _DIRECTIONS[4:] * (max(half[0] - radius, 0), radius + _GAP + half[1])
        options = nodes[node] + np.vstack([_DIRECTIONS * (reach + half), flush])
        others = np.delete(nodes, node, axis=0)
        blocked = ((options < half) | (options > corner - half)).any(axis=1)
        blocked |= _overlaps(options, others, half + radius).any(axis=1)
        blocked |= _overlaps(options, centres, half + sizes / 2 + 2 * _GAP).any(axis=1)
        # A label that nearly touches another node could be read as that node's.
        cost = 20.0 * _overlaps(options, others, half + 2.2 * radius).sum(axis=1)
        cost += _overlaps(options, ink, half + 2 * _GAP).sum(axis=1) + np.linspace(0, 0.5, len(options))
        if not blocked.all():
            centres[node] = options[np.where(blocked, np.inf, cost).argmin()]
    return centres


def _overlaps(centres: Floats, points: Floats, reach: Floats) -> Bools:
    """(centres, points): whether a point is within `reach` of a centre along both axes."""
    is_near = np.abs(centres[:, None] - points) < reach
    return is_near[..., 0] & is_near[..., 1]
