"""Nodes as a file gives them, before they are placed on a square."""

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ...base.errors import InputError, shown
from ...base.limits import MAX_APS, MAX_NAME_LENGTH, MAX_UES
from ...network.nodes import is_printable

_MAX_METRES = 1e8
_KIND_WORDS = {
    "AP": "ap accesspoint bs basestation bts site cell enb enodeb gnb gnodeb rru rrh trp tx transmitter antenna tower",
    "UE": "ue user userequipment enduser terminal client device mobile ms sta rx receiver subscriber",
}
_KIND_OF_WORD = {word: kind for kind, words in _KIND_WORDS.items() for word in words.split()}
# Words such as "tower" and "mobile" may also describe the APs of a file that has no UEs.
_PLAINLY_AP = re.compile(r"ap|access[ _-]?point|bs|base[ _-]?station", re.IGNORECASE)
_PROBED_ROWS = 20

Column = Iterator[tuple[str, str]]  # each value, with its place in the file


@dataclass(frozen=True)
class Site:
    east: float  # x in metres, or the longitude
    north: float  # y in metres, or the latitude
    name: str
    kind: str | None  # "AP", "UE", or None where the file does not say
    place: str  # where it stands in the file, for messages


@dataclass(frozen=True)
class Sites:
    nodes: list[Site]
    geographic: bool
    notes: list[str] = field(default_factory=list)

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
            f"The nodes are past the limits of {MAX_APS} APs and {MAX_UES} UEs. Pick a window or a sample."
        )


def kind_named(text: str) -> str | None:
    word = re.sub(r"[\W_]+", "", text.casefold())
    return _KIND_OF_WORD.get(word) or _KIND_OF_WORD.get(word.removesuffix("s"))


def kinds_in(typed: Iterable[Column], others: Iterable[Column]) -> list[str | None] | None:
    """The kind of each node, by the first column that tells. Those titled as a type go before the others."""
    candidates = itertools.chain((_kinds_named(list(column)) for column in typed), map(_kinds_implied, others))
    return next((kinds for kinds in candidates if kinds and any(kinds)), None)


def _kinds_named(types: list[tuple[str, str]]) -> list[str | None]:
    """The kind of each (value, place) of a type column. If no value names a kind, the column is about other things."""
    kinds = [kind_named(value) for value, _ in types]
    if any(kinds) and None in kinds:
        value, place = types[kinds.index(None)]
        raise InputError(f"{place}: the type is {shown(value) if value else 'missing'}. Write AP or UE there.")
    return kinds


def _kinds_implied(column: Column) -> list[str | None] | None:
    """The kinds in a column of any title, if most of it plainly names APs and UEs, as "AP" and "UE 3" do."""
    values = list(itertools.islice(column, _PROBED_ROWS))
    if not any(kind_named(_unnumbered(value)) for value, _ in values):
        return None
    values += column
    words = [_unnumbered(value) for value, _ in values]
    kinds = {word: kind_named(word) for word in set(words)}
    has_both = "UE" in kinds.values() and any(_PLAINLY_AP.fullmatch(word) for word in kinds)
    if not has_both or 2 * sum(kinds[word] is not None for word in words) <= len(words):
        return None
    return _kinds_named(
        [(word if kinds[word] else value, place) for word, (value, place) in zip(words, values, strict=True)]
    )


def _unnumbered(text: str) -> str:
    return text.rstrip("0123456789 -_#")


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
