"""From sites to a scenario: choose among them, project them, and fit the square around them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError, checked_integer, checked_number, checked_switch, shown
from ...base.limits import MAX_APS, MAX_SIDE_M, MAX_UES, MIN_SIDE_M
from ...base.units import counted
from ...channel.variates import Stream, uniform
from ...network.geography import centre_of, metres_from_degrees
from ...network.ground import Origin
from ...network.nodes import AccessPoint, Node, User
from ...network.scenario import Scenario
from ..imported import Doubt, Imported, listed, option
from .sites import Site, Sites

_MARGIN = 1.1
_LONE_NODE_SIDE_M = 1000.0
_LIMITS = {"AP": MAX_APS, "UE": MAX_UES}


@dataclass(frozen=True)
class Selection:
    """The window and the floor apply first, then the merging, and then the samples, which the scenario's seed draws."""

    window: Sequence[float] | None = None  # west, south, east, north, in the file's degrees or metres
    sample_aps: int | None = None
    sample_ues: int | None = None
    floor: str | int | None = None
    merge: bool = False  # APs at one place become one

    @property
    def keeps_all(self) -> bool:
        return not self.merge and all(
            one is None for one in (self.window, self.sample_aps, self.sample_ues, self.floor)
        )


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
                + "".join(f" {doubt}" for doubt in _doubts(aps, ues))
            )
    if not aps and not ues:
        edges = ",".join(f"{edge:.9g}" for edge in sites.bounds)
        raise InputError(f"No node is left. They lie in the window {edges} (west, south, east, north).")
    points = np.array([(site.east, site.north) for site in aps + ues])
    longitude, latitude = centre_of(points) if sites.geographic else (None, None)
    if longitude is not None and latitude is not None:
        points = metres_from_degrees(points, longitude, latitude)
    _check_extent(points, aps + ues, sites)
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
    return Imported(scenario, sites.notes + _kept_notes(sites, selection, aps, ues) + _doubts(aps, ues))


def sites_on_plan(sites: Sites, selection: Selection, plan: Scenario) -> Imported | None:
    """The nodes in place of the plan's own, among its walls. None unless the positions are metres within its area."""
    west, south, east, north = sites.bounds
    if sites.geographic or min(west, south) < 0 or east > plan.extent[0] or north > plan.extent[1]:
        return None
    found = scenario_from_sites(sites, selection, plan, max(plan.extent))
    placed = {name: getattr(found.scenario, name) for name in ("aps", "ues", "origin")}
    return Imported(plan.cleared().replace(budget=None, **placed), found.notes)


def selected(sites: Sites, selection: Selection, seed: int) -> tuple[list[Site], list[Site]]:
    """The APs and the UEs that are kept, in the file's order."""
    inside = _inside(sites, selection)
    aps = merged(inside.of_kind("AP")) if checked_switch("merge", selection.merge) else inside.of_kind("AP")
    return (
        _sampled(aps, selection.sample_aps, "AP", seed),
        _sampled(inside.of_kind("UE"), selection.sample_ues, "UE", seed),
    )


def _inside(sites: Sites, selection: Selection) -> Sites:
    """A file without floors keeps all its nodes, as the UEs beside a building's APs."""
    nodes = _in_window(sites, selection.window)
    if selection.floor is not None:
        wanted = _floor_key(selection.floor)
        if wanted not in map(_floor_key, sites.floors):
            held = f"The floors are {listed(sites.floors)}"
            remedy = held if sites.floors else f"Pick the column that holds the floors {option('columns')}"
            raise InputError(f"No node is on the floor {shown(selection.floor)}. {remedy}.")
        nodes = [site for site in nodes if not site.floor or _floor_key(site.floor) == wanted]
    return Sites(nodes, sites.geographic)


def _floor_key(floor: object) -> str:
    """So that 1 is the floor "01"."""
    return re.sub(r"^0+(?=\d)|\.0$", "", str(floor).strip().casefold())


def merged(aps: list[Site]) -> list[Site]:
    """The first row at each place stands for the others."""
    first: dict[tuple[float, float, str], Site] = {}
    for site in aps:
        first.setdefault((round(site.east, 6), round(site.north, 6), site.floor), site)
    return list(first.values())


def _kept_notes(sites: Sites, selection: Selection, aps: list[Site], ues: list[Site]) -> list[str]:
    notes, totals = [], {kind: len(sites.of_kind(kind)) for kind in _LIMITS}
    if selection.merge:
        rows = _inside(sites, selection).of_kind("AP")
        if (places := len(merged(rows))) < len(rows):
            notes.append(f"{len(rows)} rows were merged into {counted(places, 'site')}.")
            totals["AP"] = len(merged(sites.of_kind("AP")))
    for kind, kept in (("AP", aps), ("UE", ues)):
        if len(kept) < totals[kind]:
            notes.append(f"Kept {len(kept)} of {counted(totals[kind], kind)}.")
    return notes


def _doubts(aps: list[Site], ues: list[Site]) -> list[str]:
    doubts = []
    if (places := len(merged(aps))) < len(aps):
        doubts.append(
            f"The {len(aps)} APs stand at only {counted(places, 'place')}. "
            f"If the rows are sectors or bands of one site, merge them {option('merge')}."
        )
    if len({_floor_key(floor) for floor in Sites(aps + ues, False).floors}) > 1:
        floors = Sites(aps + ues, False).floors
        doubts.append(f"{len(floors)} floors were laid on one plane: {listed(floors)}. Pick one {option('floor')}.")
    return list(map(Doubt, doubts))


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


def _check_extent(points: Floats, nodes: list[Site], sites: Sites) -> None:
    extent = np.ptp(points, axis=0).max()
    if not extent <= MAX_SIDE_M:
        farthest = nodes[int(np.linalg.norm(points - np.median(points, axis=0), axis=1).argmax())]
        raise InputError(
            f"{farthest.place} lies farthest out: the nodes span {extent / 1000:.0f} km, "
            f"and the limit is {MAX_SIDE_M / 1000:g} km. Correct it, or pick a window."
            + (f" If x and y are not metres, give their unit {option('unit')}." if sites.is_unit_assumed else "")
        )
    if sites.is_unit_assumed and 0 < extent < MIN_SIDE_M:
        raise InputError(
            f"As x and y in metres, all nodes lie within {extent:.2g} m. "
            f"If these are degrees or kilometres, give the unit deg or km {option('unit')}."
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
