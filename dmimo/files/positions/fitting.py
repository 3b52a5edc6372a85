"""From sites to a scenario: choose among them, project them, and fit the square around them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError, checked_integer, checked_number, shown
from ...base.limits import MAX_APS, MAX_SIDE_M, MAX_UES, MIN_SIDE_M
from ...base.units import counted
from ...channel.variates import Stream, uniform
from ...network.geography import centre_of, metres_from_degrees
from ...network.ground import Origin
from ...network.nodes import AccessPoint, Node, User
from ...network.scenario import Scenario
from ..imported import Imported
from .sites import Site, Sites

_MARGIN = 1.1
_LONE_NODE_SIDE_M = 1000.0
_LIMITS = {"AP": MAX_APS, "UE": MAX_UES}


@dataclass(frozen=True)
class Selection:
    """The window applies first, and then the samples, which the scenario's seed draws."""

    window: Sequence[float] | None = None  # west, south, east, north, in the file's degrees or metres
    sample_aps: int | None = None
    sample_ues: int | None = None

    @property
    def keeps_all(self) -> bool:
        return self.window is None and self.sample_aps is None and self.sample_ues is None


def parse_window(text: str) -> list[float]:
    """Between semicolons, the edges may have decimal commas."""
    edges = text.replace(",", ".").split(";") if ";" in text else text.split(",")
    try:
        return [float(edge.replace("−", "-")) for edge in edges]
    except ValueError:
        raise InputError(f"A window is four numbers, west,south,east,north, not {shown(text)}.") from None


def scenario_from_sites(sites: Sites, selection: Selection, base: Scenario, side: float | None = None) -> Imported:
    """`base` gives the radio settings and the seed. Without a `side`, the square fits the nodes."""
    aps, ues = selected(sites, selection, base.seed)
    for kind, kept in (("AP", aps), ("UE", ues)):
        if len(kept) > _LIMITS[kind]:
            raise InputError(
                f"There are {len(kept)} {kind}s, and the limit is {_LIMITS[kind]}. Pick a window or a sample."
            )
    if not aps and not ues:
        edges = ",".join(f"{edge:.9g}" for edge in sites.bounds)
        raise InputError(f"No node is left. They lie in the window {edges} (west, south, east, north).")
    points = np.array([(site.east, site.north) for site in aps + ues])
    longitude, latitude = centre_of(points) if sites.geographic else (None, None)
    if longitude is not None and latitude is not None:
        points = metres_from_degrees(points, longitude, latitude)
    _check_extent(points, aps + ues, sites.geographic)
    corner, side = _square(points, side, keep_origin=not sites.geographic)
    placed = np.clip(np.round(points - corner, 6), 0, side).tolist()
    scenario = Scenario(
        aps=_placed(AccessPoint, aps, placed[: len(aps)]),
        ues=_placed(User, ues, placed[len(aps) :]),
        side=side,
        seed=base.seed,
        radio=base.radio,
        origin=Origin(float(corner[0]), float(corner[1]), latitude, longitude),
    )
    notes = []
    for kind, kept in (("AP", aps), ("UE", ues)):
        if len(kept) < (total := len(sites.of_kind(kind))):
            notes.append(f"Kept {len(kept)} of {counted(total, kind)}.")
    return Imported(scenario, sites.notes + notes)


def selected(sites: Sites, selection: Selection, seed: int) -> tuple[list[Site], list[Site]]:
    """The APs and the UEs that are kept, in the file's order."""
    inside = Sites(_in_window(sites, selection.window), sites.geographic)
    return (
        _sampled(inside.of_kind("AP"), selection.sample_aps, "AP", seed),
        _sampled(inside.of_kind("UE"), selection.sample_ues, "UE", seed),
    )


def _placed(kind: type[Node], sites: list[Site], points: list[list[float]]) -> tuple[Any, ...]:
    return tuple(kind(id, x, y, site.name) for id, (site, (x, y)) in enumerate(zip(sites, points, strict=True), 1))


def _in_window(sites: Sites, window: Sequence[float] | None) -> list[Site]:
    if window is None:
        return sites.nodes
    if not isinstance(window, list | tuple | np.ndarray) or len(window) != 4:
        raise InputError(f"A window is four numbers (west, south, east, north), not {shown(window)}.")
    edges = zip(("west", "south", "east", "north"), window, strict=True)
    west, south, east, north = (checked_number(f"The window's {edge} edge", value) for edge, value in edges)
    crosses_date_line = sites.geographic and west > 0 > east
    if south > north or (west > east and not crosses_date_line):
        raise InputError("The window is inside out. Give its edges in the order west, south, east, north.")
    return [
        site
        for site in sites.nodes
        if south <= site.north <= north
        and (not east < site.east < west if crosses_date_line else west <= site.east <= east)
    ]


def _sampled(nodes: list[Site], size: int | None, kind: str, seed: int) -> list[Site]:
    if size is None:
        return nodes
    size = checked_integer(f"The sample of {kind}s", size, 0)
    lots = uniform(seed, Stream.SAMPLE, int(kind == "UE"), np.arange(len(nodes)))
    return [nodes[index] for index in np.sort(np.argsort(lots)[: min(size, len(nodes))])]


def _check_extent(points: Floats, nodes: list[Site], geographic: bool) -> None:
    extent = np.ptp(points, axis=0).max()
    if not extent <= MAX_SIDE_M:
        farthest = nodes[int(np.linalg.norm(points - np.median(points, axis=0), axis=1).argmax())]
        raise InputError(
            f"{farthest.place} lies farthest out: the nodes span {extent / 1000:.0f} km, "
            f"and the limit is {MAX_SIDE_M / 1000:g} km. Correct it, or pick a window."
        )
    if not geographic and 0 < extent < MIN_SIDE_M:
        raise InputError(
            f"As x and y in metres, all nodes lie within {extent:.2g} m. "
            "If these are degrees, name the columns longitude and latitude. If kilometres, x_km and y_km."
        )


def _square(points: Floats, side: float | None, keep_origin: bool) -> tuple[Floats, float]:
    """The lower left corner and the side."""
    low, high = points.min(axis=0), points.max(axis=0)
    extent = float((high - low).max())
    if side is not None:
        side = checked_number("The side of the square", side, max(extent, MIN_SIDE_M), MAX_SIDE_M, "m")
    # Coordinates that start near zero are the user's own frame, and are kept.
    near_zero = side or min(3 * extent or _LONE_NODE_SIDE_M, MAX_SIDE_M)
    if keep_origin and low.min() >= 0 and high.max() <= near_zero:
        fitted = _round_side(1.02 * float(high.max())) if extent else _LONE_NODE_SIDE_M
        return np.zeros(2), side or fitted
    side = side or _round_side(_MARGIN * extent or _LONE_NODE_SIDE_M)
    corner = (low + high - side) / 2
    return np.clip(np.round(corner), high - side, low), side


def _round_side(least: float) -> float:
    """Up to two significant digits."""
    least = max(least, 10.0)
    step = 10 ** (math.floor(math.log10(least)) - 1)
    return min(float(math.ceil(least / step) * step), MAX_SIDE_M)
