"""Cutting straight segments. Each is (2 ends, x and y), in metres."""

import numpy as np

from ..base.arrays import Floats

# Lines this close are the same line drawn twice. Degrees with seven decimals are rounded to about half of it.
_SAME_LINE_M = 0.02


def clipped(segments: Floats, extent: tuple[float, float]) -> Floats:
    """The part of each that lies between the origin and `extent`. One that lies outside shrinks to a point."""
    start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.sort([-start / step, (extent - start) / step], axis=0)
    enters = np.where(step == 0, 0, shares[0]).max(axis=1).clip(0, 1)
    leaves = np.where(step == 0, (start >= 0) & (start <= extent), shares[1]).min(axis=1).clip(enters, 1)
    inside = start[:, None] + np.column_stack([enters, leaves])[:, :, None] * step[:, None]
    return np.round(inside, 6).clip(0, extent)


def uncovered(segment: Floats, others: Floats) -> Floats:
    """The pieces of `segment` that none of the `others` lies on. They end at points that were given."""
    step = segment[1] - segment[0]
    length = float(np.hypot(*step))
    along, across = ((others - segment[0]) @ (axis / length) for axis in (step, step[::-1] * (-1, 1)))
    spans = np.sort(along, axis=1).clip(0, length)
    covers = (np.abs(across) <= _SAME_LINE_M).all(axis=1) & (spans[:, 1] - spans[:, 0] > 2 * _SAME_LINE_M)
    if not covers.any():
        return segment[None]
    pieces, reached, corner = [], 0.0, segment[0]
    for index in sorted(np.flatnonzero(covers), key=lambda index: spans[index, 0]):
        near, far = others[index, np.argsort(along[index])]
        if spans[index, 0] > reached + _SAME_LINE_M:
            pieces.append((corner, near))
        if spans[index, 1] > reached:
            reached, corner = spans[index, 1], far
    if length > reached + _SAME_LINE_M:
        pieces.append((corner, segment[1]))
    return np.reshape(pieces, (-1, 2, 2))
