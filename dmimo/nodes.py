"""APs and UEs."""

import unicodedata
from dataclasses import dataclass
from typing import ClassVar

from .errors import InputError, checked_integer, checked_number, shown
from .limits import MAX_NAME_LENGTH, MAX_NODE_ID, MAX_POWER_W, MIN_POWER_W


@dataclass(frozen=True)
class Node:
    """A position in metres from the square's lower left corner. The id keys the fading of the node's links."""

    kind: ClassVar[str]

    id: int
    x: float
    y: float
    name: str = ""

    def __post_init__(self) -> None:
        self._set("id", checked_integer(f"The id of each {self.kind}", self.id, 1, MAX_NODE_ID))
        if not isinstance(self.name, str) or len(self.name) > MAX_NAME_LENGTH or not all(map(is_printable, self.name)):
            raise InputError(
                f"The name of {self.kind} {self.id} must be one line of at most {MAX_NAME_LENGTH} characters, "
                f"not {shown(self.name)}."
            )
        self._set("x", checked_number(f"The x of {self.label}", self.x))
        self._set("y", checked_number(f"The y of {self.label}", self.y))

    @property
    def label(self) -> str:
        return self.name or f"{self.kind} {self.id}"

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)


@dataclass(frozen=True)
class AccessPoint(Node):
    """A single-antenna AP. `power_w=None` means the scenario's power per AP."""

    kind: ClassVar[str] = "AP"

    power_w: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.power_w is not None:
            power_w = checked_number(f"The power of {self.label}", self.power_w, MIN_POWER_W, MAX_POWER_W, "W")
            self._set("power_w", power_w)


@dataclass(frozen=True)
class User(Node):
    """A single-antenna UE. Its rate is `weight` times the common rate, or else fixed at `guaranteed_bps`."""

    kind: ClassVar[str] = "UE"

    weight: float = 1.0
    guaranteed_bps: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("weight", checked_number(f"The weight of {self.label}", self.weight, 0.01, 100))
        if self.guaranteed_bps is not None:
            rate = checked_number(f"The guaranteed rate of {self.label}", self.guaranteed_bps, 1, 1e11, "bit/s")
            self._set("guaranteed_bps", rate)
            if self.weight != 1:
                raise InputError(f"{self.label} can have a weight or a guaranteed rate, not both. Clear one of them.")


def is_printable(character: str) -> bool:
    """Whether a name may hold it: XML and UTF-8 cannot carry controls, lone surrogates or the two non-characters."""
    return unicodedata.category(character) not in ("Cc", "Cs", "Zl", "Zp") and character not in "\ufffe\uffff"
