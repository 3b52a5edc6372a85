"""The unit that was assumed for x and y, and whether the numbers speak against it."""

import numpy as np

from ..imported import Doubt, option
from .sites import Sites
from .titles import METRES_IN

UNITS = (*METRES_IN, "deg")
_WIDEST_ROOM_MM, _HIGHEST_MAST_M = 3000, 300


def unit_notes(sites: Sites) -> list[str]:
    if not sites.is_unit_assumed:
        return []
    points = np.array([(site.east, site.north) for site in sites.nodes])
    extent, assumed, remedy = np.ptp(points, axis=0).max(), "x and y were taken as metres", option("unit")
    # Degrees have many decimals, and lie far from the origin beside their spread.
    are_fine = np.mean(np.abs(points - points.round(3)) > 1e-9) > 0.5
    if (np.abs(points) <= (180, 90)).all() and are_fine and extent < min(30, np.abs(points).max() / 2):
        return [Doubt(f"{assumed}, but they look like degrees. If they are, give the unit deg {remedy}.")]
    # A national grid is as wide, but does not start near zero.
    is_local = np.abs(points).min(axis=0).max() < 2 * extent
    is_high = bool(sites.heights) and np.median(sites.heights) > _HIGHEST_MAST_M
    if is_local and (is_high or (extent > _WIDEST_ROOM_MM and (points % 1 == 0).all())):
        span = f"so the nodes span {extent / 1000:.3g} km. In millimetres that would be {extent / 1000:.3g} m"
        return [Doubt(f"{assumed}, {span}: if so, give the unit mm {remedy}.")]
    return [f"{assumed}. If they are not, give their unit {remedy}."]
