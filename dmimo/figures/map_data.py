"""What a map of a pairing shows, on the screen and in print."""

from dataclasses import dataclass, replace

import numpy as np

from ..base.limits import MAX_DRAWN_LINKS
from ..formulation.caps import full_aps
from ..formulation.graph import Subnetwork, subnetworks
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from .colours import MODE_TINTS

_WIDTH_STEPS = 8  # few, so that a small move leaves most links on the screen as they are
_THICKEST_WALL_DB = 20


@dataclass(frozen=True)
class MapNode:
    id: int
    x: float
    y: float
    name: str  # the user's text, or "AP 3"
    tag: str  # what stands beside it on a map: the name, cut short, or else the id
    mode: str | None  # of its subnetwork; None if it has no link
    is_full: bool = False  # an AP that has reached its cap on links
    is_unchosen: bool = False  # a candidate site that is not in use


@dataclass(frozen=True)
class MapLink:
    ap: int  # index into `MapData.aps`
    ue: int
    power_w: float
    width: float  # of the widest possible line, in (0, 1]: the amplitude, over that of the strongest AP at its limit
    mode: str


@dataclass(frozen=True)
class MapWall:
    id: int
    ends: tuple[tuple[float, float], tuple[float, float]]
    loss_db: float
    width: float  # of the widest possible wall, in (0, 1]: it grows with the loss


@dataclass(frozen=True)
class MapData:
    side: float
    depth: float
    walls: tuple[MapWall, ...]
    aps: tuple[MapNode, ...]
    ues: tuple[MapNode, ...]
    links: tuple[MapLink, ...]  # the strongest first
    hidden_links: int  # the weakest are left out past MAX_DRAWN_LINKS
    subnetworks: tuple[Subnetwork, ...]
    full_power_w: float  # what a link of width 1 carries
    crowding: float  # 1 for a small network, less for a large one: scale markers, lines and tints by it

    @property
    def modes(self) -> list[str]:
        """Those that occur, in the legend's order."""
        return [mode for mode in MODE_TINTS if any(part.mode == mode for part in self.subnetworks)]


def map_data(scenario: Scenario, solution: Solution | None = None) -> MapData:
    """Without a solution, the nodes alone."""
    shape = len(scenario.aps), len(scenario.ues)
    pairing = np.zeros(shape, bool) if solution is None else solution.pairing
    powers = np.zeros(shape) if solution is None else solution.link_powers
    parts = subnetworks(pairing, scenario.antennas)
    ap_modes = {ap: part.mode for part in parts for ap in part.aps}
    ue_modes = {ue: part.mode for part in parts for ue in part.ues}
    aps, ues = (
        tuple(
            MapNode(node.id, node.x, node.y, node.label, _tag(node.name) or str(node.id), modes.get(index))
            for index, node in enumerate(nodes)
        )
        for nodes, modes in ((scenario.aps, ap_modes), (scenario.ues, ue_modes))
    )
    has_candidates = solution is not None and scenario.active_aps is not None
    aps = tuple(
        replace(node, is_full=is_full, is_unchosen=has_candidates and node.mode is None and not ap.built)
        for node, ap, is_full in zip(aps, scenario.aps, full_aps(scenario, pairing).tolist(), strict=True)
    )
    full_power = float(scenario.powers.max(initial=0))
    drawn = np.argwhere(pairing)[np.argsort(-powers[pairing], kind="stable")[:MAX_DRAWN_LINKS]]
    links = tuple(
        MapLink(ap, ue, float(powers[ap, ue]), link_width(powers[ap, ue] / full_power), ue_modes[ue])
        for ap, ue in drawn.tolist()
    )
    hidden = int(pairing.sum()) - len(links)
    losses = [wall.loss_at(scenario.radio.carrier_hz) for wall in scenario.walls]
    walls = tuple(
        MapWall(wall.id, ((wall.x1, wall.y1), (wall.x2, wall.y2)), loss, min(0.3 + loss / _THICKEST_WALL_DB * 0.7, 1))
        for wall, loss in zip(scenario.walls, losses, strict=True)
    )
    return MapData(*scenario.extent, walls, aps, ues, links, hidden, tuple(parts), full_power, crowding_of(sum(shape)))


def crowding_of(nodes: int) -> float:
    return min(max((24 / max(nodes, 1)) ** 0.4, 0.3), 1.0)


def link_width(share_of_full_power: float) -> float:
    return max(round(_WIDTH_STEPS * float(share_of_full_power) ** 0.5), 1) / _WIDTH_STEPS


def _tag(name: str) -> str:
    return name if len(name) <= 16 else name[:15] + "…"
