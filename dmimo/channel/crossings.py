"""Which walls each link crosses, and what it loses there.

A link that meets a wall's end, or runs along a wall, counts as passing a hair to one side: the side that loses less. So
a joint counts once, and a touch not at all. A node that stands on a wall is on both sides of it.
"""

import numpy as np

from ..base.arrays import Bools, Floats, Ints

# A point this near to a line is on it.
_ON_LINE_M = 1e-6
# Far past anything that is heard. Powers that are much weaker still would round to zero.
_MOST_LOSS_DB = 1000.0
# Links times walls in one batch, which bounds the memory even if every link crosses every wall.
_BATCH_PAIRS = 2**21


def wall_losses(aps: Floats, ues: Floats, ends: Floats, loss_db: Floats) -> tuple[Floats, Bools]:
    """Each link's summed loss, and whether it crosses any wall, both (K, M). `ends` is (W, 2 ends, x and y)."""
    losses, crosses = np.zeros((len(ues), len(aps))), np.zeros((len(ues), len(aps)), bool)
    ue_step = max(min(_BATCH_PAIRS // max(len(ends), 1), len(ues)), 1)
    ap_step = max(_BATCH_PAIRS // max(len(ends) * ue_step, 1), 1)
    for first_ue in range(0, len(ues), ue_step):
        for first_ap in range(0, len(aps), ap_step):
            rows, columns = slice(first_ue, first_ue + ue_step), slice(first_ap, first_ap + ap_step)
            losses[rows, columns], crosses[rows, columns] = _batch(aps[columns], ues[rows], ends, loss_db)
    return np.minimum(losses, _MOST_LOSS_DB), crosses


def _batch(aps: Floats, ues: Floats, ends: Floats, loss_db: Floats) -> tuple[Floats, Bools]:
    # Points are complex numbers, seen from each AP. A view is one wall as one AP sees it.
    at_ap = (aps @ [1, 1j])[:, None]
    paths, first, last = ues @ [1, 1j] - at_ap, ends[:, 0] @ [1, 1j] - at_ap, ends[:, 1] @ [1, 1j] - at_ap
    turn = _cross(first, last)
    ap, wall = np.nonzero(np.abs(turn) > _ON_LINE_M * np.abs(last - first))
    right, left = np.where(turn > 0, first, last)[ap, wall], np.where(turn > 0, last, first)[ap, wall]
    view, link = _in_the_same_direction(paths, ap, right, left)

    along = (left - right) / np.abs(left - right)
    path = paths.ravel()[link]
    is_behind = _cross(along[view], path) < (_cross(along, right) - _ON_LINE_M)[view]
    view, link, path = view[is_behind], link[is_behind], path[is_behind]

    hair, to_right, to_left = _ON_LINE_M * np.abs(path), _cross(path, right[view]), _cross(path, left[view])
    sides = (to_right <= hair) & (to_left > hair), (to_right < -hair) & (to_left >= -hair)
    loss = np.minimum(*(np.bincount(link, side * loss_db[wall[view]], paths.size) for side in sides))
    count = np.minimum(*(np.bincount(link, side, paths.size) for side in sides))
    return loss.reshape(paths.shape).T, count.reshape(paths.shape).T > 0


def _in_the_same_direction(paths: np.ndarray, ap: Ints, right: np.ndarray, left: np.ndarray) -> tuple[Ints, Ints]:
    """Pairs of a view and a flat index into the (M, K) `paths` that points between the view's ends, or nearly so.

    Most walls hide a narrow angle, so sorting the links by angle spares nearly all pairs a test.
    """
    order = np.argsort(angles := np.angle(paths), axis=1)
    angles = np.take_along_axis(angles, order, axis=1)
    # Two turns for each AP, so that no view wraps around, and all APs on one axis.
    axis = (np.hstack([angles, angles + 2 * np.pi]) + 8 * np.pi * np.arange(len(paths))[:, None]).ravel()
    links = np.tile(order + paths.shape[1] * np.arange(len(paths))[:, None], 2).ravel()
    margin = 2 * _ON_LINE_M / np.minimum(np.abs(right), np.abs(left)) + 1e-9
    start = (np.angle(right) - margin + np.pi) % (2 * np.pi) - np.pi + 8 * np.pi * ap
    width = np.minimum(np.abs(np.angle(left / right)) + 2 * margin, 2 * np.pi - 1e-9)
    low, high = np.searchsorted(axis, start), np.searchsorted(axis, start + width)
    counts = high - low
    view = np.repeat(np.arange(len(ap)), counts)
    return view, links[np.arange(len(view)) + (high - np.cumsum(counts))[view]]


def _cross(one: np.ndarray, other: np.ndarray) -> Floats:
    """Positive where `other` points to the left of `one`."""
    return one.real * other.imag - one.imag * other.real
