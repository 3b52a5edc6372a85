"""The positions in a file, before they are imported."""

import math
from collections.abc import Sequence

from dmimo.figures.map_data import crowding_of
from dmimo.files.positions import Sites
from dmimo.files.positions.sites import Site

from .network_map import METRES, Scene, box, empty_scene
from .overlays import mark

_MOST_DRAWN = 1000  # of the APs, of the UEs, and of those left out
_DEGREES = ("Longitude (°)", "Latitude (°)")
_LEAST_MARGIN_M, _METRES_PER_DEGREE = 1.0, 111e3


def sites_scene(
    sites: Sites, kept: tuple[list[Site], list[Site]] = ([], []), window: Sequence[float] | None = None
) -> Scene:
    """`kept` has the APs and the UEs that stand out. The others are dots."""
    west, south, east, north = sites.bounds
    # A degree of longitude is shorter than one of latitude.
    stretch = 1 / max(math.cos(math.radians((south + north) / 2)), 0.01) if sites.geographic else 1
    least = _LEAST_MARGIN_M / (_METRES_PER_DEGREE if sites.geographic else 1)
    margin = max(0.05 * (east - west), 0.05 * stretch * (north - south), least)
    area = box(west - margin, south - margin / stretch, east + margin, north + margin / stretch)
    nodes = [
        {"kind": kind, "id": id, "x": site.east, "y": site.north} | ({"name": site.name} if site.name else {})
        for kind, listed in zip(("ap", "ue"), kept, strict=True)
        for id, site in _thinned(listed)
    ]
    chosen = {*kept[0], *kept[1]}
    left_out = _thinned([site for site in sites.nodes if site not in chosen])
    dots = [mark("dot", site.east, site.north, 5) for _, site in left_out]
    return empty_scene(area, _DEGREES if sites.geographic else METRES, stretch) | {
        "nodes": nodes,
        "overlays": dots + ([{"layer": "window"} | box(*window)] if window else []),
        "crowding": crowding_of(len(nodes)),
    }


def _thinned(sites: list[Site]) -> list[tuple[int, Site]]:
    """Each with its number."""
    return list(enumerate(sites, 1))[:: math.ceil(len(sites) / _MOST_DRAWN) or 1]
