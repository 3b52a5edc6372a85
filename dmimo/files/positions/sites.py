"""Nodes as a file gives them, before they are placed on a square."""

import dataclasses
from dataclasses import dataclass, field

from ...base.errors import InputError
from ...base.limits import MAX_APS, MAX_NAME_LENGTH, MAX_UES
from ...network.nodes import is_printable

_MAX_METRES = 1e8


@dataclass(frozen=True)
class Site:
    east: float  # x in metres, or the longitude
    north: float  # y in metres, or the latitude
    name: str
    kind: str | None  # "AP", "UE", or None where the file does not say
    place: str  # where it stands in the file, for messages
    floor: str = ""


@dataclass(frozen=True)
class Sites:
    nodes: list[Site]
    geographic: bool
    notes: list[str] = field(default_factory=list)
    is_unit_assumed: bool = False
    heights: list[float] = field(default_factory=list)  # as the file has them. They only hint at its unit

    @classmethod
    def joined(cls, parts: list["Sites"]) -> "Sites":
        return cls(
            [site for part in parts for site in part.nodes],
            parts[0].geographic,
            [note for part in parts for note in part.notes],
            any(part.is_unit_assumed for part in parts),
            [height for part in parts for height in part.heights],
        )

    def within(self, place: str, kind: str | None) -> "Sites":
        """With the name of their file or sheet before every place and note. `kind` is for nodes that have none."""
        nodes = [Site(s.east, s.north, s.name, s.kind or kind, place + s.place, s.floor) for s in self.nodes]
        return dataclasses.replace(self, nodes=nodes, notes=[type(note)(place + note) for note in self.notes])

    @property
    def floors(self) -> list[str]:
        return sorted({site.floor for site in self.nodes} - {""}, key=lambda floor: (len(floor), floor))

    def of_kind(self, kind: str) -> list[Site]:
        return [site for site in self.nodes if site.kind == kind]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east, north."""
        east, north = [site.east for site in self.nodes], [site.north for site in self.nodes]
        return min(east), min(north), max(east), max(north)


def check_node_count(count: int) -> None:
    """For a file whose nodes will all be kept, and whose kinds are not known yet."""
    if count > MAX_APS + MAX_UES:
        raise InputError(
            f"The nodes are past the limits of {MAX_APS} APs and {MAX_UES} UEs. Pick a window or a sample, "
            "or a floor, or merge the APs that share a place."
        )


def checked_name(text: str, place: str) -> str:
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"{place}: the name is longer than {MAX_NAME_LENGTH} characters. Shorten it.")
    if not text.isprintable():
        text = "".join(character if is_printable(character) else " " for character in text)
    return " ".join(text.split())


def checked_coordinate(value: float, role: str, place: str) -> float:
    """`role` is "x", "y", "longitude" or "latitude"."""
    if role == "longitude" and 180 < value <= 360:
        return value - 360
    limit = {"latitude": 90, "longitude": 180}.get(role, _MAX_METRES)
    if not abs(value) <= limit:
        advice = "Check its unit" if role in ("x", "y") else "Check that the two are not swapped, and not in metres"
        raise InputError(f"{place}: the {role} {value:.10g} is outside ±{limit:g}. {advice}.")
    return value
