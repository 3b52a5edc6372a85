"""APs and UEs, singly and in lists."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, TypeVar

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.errors import InputError, checked_integer, checked_number, checked_switch, shown
from ..base.frozen import set_fields
from ..base.limits import MAX_ANTENNAS, MAX_NAME_LENGTH, MAX_NODE_ID, MAX_POWER_W, MAX_UES, MIN_POWER_W


@dataclass(frozen=True)
class Node:
    """A position in metres from the area's lower left corner. The id keys the fading of the node's links."""

    kind: ClassVar[str]

    id: int
    x: float
    y: float
    name: str = ""

    def __post_init__(self) -> None:
        set_fields(self, id=checked_integer(f"The id of each {self.kind}", self.id, 1, MAX_NODE_ID))
        if not isinstance(self.name, str) or len(self.name) > MAX_NAME_LENGTH or not all(map(is_printable, self.name)):
            raise InputError(
                f"The name of {self.kind} {self.id} must be one line of at most {MAX_NAME_LENGTH} characters, "
                f"not {shown(self.name)}."
            )
        set_fields(self, x=checked_number(f"The x of {self.label}", self.x))
        set_fields(self, y=checked_number(f"The y of {self.label}", self.y))

    @property
    def label(self) -> str:
        return self.name or f"{self.kind} {self.id}"


@dataclass(frozen=True)
class AccessPoint(Node):
    """An access point (AP).

    Args:
        id: A whole number from 1 that no other AP of the scenario has. The fading of the AP's links depends on it.
        x, y: The position, in metres from the area's lower left corner.
        name: One line of text. An AP without a name is shown as "AP" and its id.
        power_w: The AP's own power limit. None means that of the scenario's `Radio`.
        antennas: The AP's own number of antennas, which share that limit. None means that of the scenario's `Radio`.
        max_links: The most UEs that this AP may serve. None means the scenario's `max_links`.
        built: Whether the AP already stands, so that it always counts among the scenario's `active_aps`.

    Raises:
        InputError: If a value has the wrong type or is outside its range.

    Example:
        >>> import dmimo
        >>> aps = [dmimo.AccessPoint(1, 20, 30, "Roof", power_w=2), dmimo.AccessPoint(2, 250, 200)]
        >>> dmimo.Scenario(aps, side=300).powers.tolist()
        [2.0, 1.0]
    """

    kind: ClassVar[str] = "AP"

    power_w: float | None = None
    _: KW_ONLY
    antennas: int | None = None
    max_links: int | None = None
    built: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.power_w is not None:
            power_w = checked_number(f"The power of {self.label}", self.power_w, MIN_POWER_W, MAX_POWER_W, "W")
            set_fields(self, power_w=power_w)
        if self.antennas is not None:
            name = f"The number of antennas of {self.label}"
            set_fields(self, antennas=checked_integer(name, self.antennas, 1, MAX_ANTENNAS))
        if self.max_links is not None:
            set_fields(self, max_links=checked_integer(f"The most links of {self.label}", self.max_links, 1, MAX_UES))
        checked_switch(f'"built" of {self.label}', self.built)


@dataclass(frozen=True)
class User(Node):
    """A user (UE) with one antenna.

    Args:
        id: A whole number from 1 that no other UE of the scenario has. The fading of the UE's links depends on it.
        x, y: The position, in metres from the area's lower left corner.
        name: One line of text. A UE without a name is shown as "UE" and its id.
        weight: The UE gets this multiple of the common rate.
        guaranteed_bps: A fixed rate that the UE gets instead.

    Raises:
        InputError: If a value has the wrong type or is outside its range, or if the UE has both a weight other than 1
            and a guaranteed rate.

    Example:
        >>> import dmimo
        >>> ues = [dmimo.User(1, 100, 80, weight=2), dmimo.User(2, 200, 280, "Camera", guaranteed_bps=300e3)]
        >>> dmimo.Scenario(ues=ues, side=300).ue_names
        ('UE 1', 'Camera')
    """

    kind: ClassVar[str] = "UE"

    weight: float = 1.0
    guaranteed_bps: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, weight=checked_number(f"The weight of {self.label}", self.weight, 0.01, 100))
        if self.guaranteed_bps is not None:
            rate = checked_number(f"The guaranteed rate of {self.label}", self.guaranteed_bps, 1, 1e11, "bit/s")
            set_fields(self, guaranteed_bps=rate)
            if self.weight != 1:
                raise InputError(f"{self.label} can have a weight or a guaranteed rate, not both. Clear one of them.")


_Node = TypeVar("_Node", bound=Node)


def is_printable(character: str) -> bool:
    """Whether a name may hold it: XML and UTF-8 cannot carry controls, lone surrogates or the two non-characters."""
    return unicodedata.category(character) not in ("Cc", "Cs", "Zl", "Zp") and character not in "\ufffe\uffff"


def checked_nodes(nodes: object, kind: type[_Node], limit: int, extent: tuple[float, float]) -> tuple[_Node, ...]:
    if not isinstance(nodes, tuple | list) or not all(isinstance(node, kind) for node in nodes):
        raise InputError(f"The {kind.kind}s must be a list of dmimo.{kind.__name__}.")
    if len(nodes) > limit:
        raise InputError(f"A scenario can have at most {limit} {kind.kind}s, not {len(nodes)}. Remove some.")
    for id, count in Counter(node.id for node in nodes).most_common(1):
        if count > 1:
            raise InputError(f"{count} {kind.kind}s have the id {id}. Give each its own.")
    width, depth = extent
    area = "square" if width == depth else "area"
    for node in nodes:
        if not (0 <= node.x <= width and 0 <= node.y <= depth):
            raise InputError(
                f"{node.label} at ({node.x:g}, {node.y:g}) is outside the {area}. "
                f"Keep x from 0 to {width:g} m and y from 0 to {depth:g} m, or use a larger {area}."
            )
    return tuple(nodes)


def find_node(nodes: Sequence[_Node], id: int, kind: str) -> _Node:
    for node in nodes:
        if node.id == id:
            return node
    raise InputError(f"There is no {kind} with the id {shown(id)}.")


def next_id(nodes: Sequence[Node]) -> int:
    return max((node.id for node in nodes), default=0) + 1


def ids_of(nodes: Sequence[Node]) -> Ints:
    return np.array([node.id for node in nodes], dtype=np.int64)


def positions_of(nodes: Sequence[Node]) -> Floats:
    return np.array([(node.x, node.y) for node in nodes], dtype=float).reshape(-1, 2)
