"""Walls, singly and in lists."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError, checked_choice, checked_integer, checked_number, shown
from ..base.frozen import set_fields
from ..base.limits import MAX_NODE_ID, MAX_WALLS


@dataclass(frozen=True)
class Material:
    label: str
    loss_db: float
    loss_db_per_ghz: float = 0.0


# The first two are from COST 231's multi-wall model, and the others from table 7.4.3-1 of TR 38.901.
MATERIALS = {
    "light": Material("Light wall", 3.4),
    "heavy": Material("Heavy wall", 6.9),
    "glass": Material("Glass", 2, 0.2),
    "coated-glass": Material("Coated glass", 23, 0.3),
    "wood": Material("Wood", 4.85, 0.12),
    "concrete": Material("Concrete", 5, 4),
}
DEFAULT_MATERIAL = "light"
_LOSS = re.compile(r"\s*(\d{1,9}(?:[.,]\d{1,20})?)\s*(?:db\s*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Wall:
    """A straight wall from (x1, y1) to (x2, y2), in metres. It has either a `material` or a `loss_db` of its own."""

    id: int
    x1: float
    y1: float
    x2: float
    y2: float
    material: str | None = None
    loss_db: float | None = None

    def __post_init__(self) -> None:
        set_fields(self, id=checked_integer("The id of each wall", self.id, 1, MAX_NODE_ID))
        ends = {"x1": self.x1, "y1": self.y1, "x2": self.x2, "y2": self.y2}
        set_fields(self, **{key: checked_number(f"The {key} of wall {self.id}", value) for key, value in ends.items()})
        if (self.x1, self.y1) == (self.x2, self.y2):
            raise InputError(f"Wall {self.id} starts and ends at ({self.x1:g}, {self.y1:g}). Give it a length.")
        if self.loss_db is None:
            material = DEFAULT_MATERIAL if self.material is None else self.material
            set_fields(self, material=checked_choice(f"The material of wall {self.id}", material, MATERIALS))
        elif self.material is None:
            set_fields(self, loss_db=checked_number(f"The loss of wall {self.id}", self.loss_db, 0, 200, "dB"))
        else:
            raise InputError(f"Wall {self.id} can have a material or a loss in dB, not both. Clear one of them.")

    def loss_at(self, carrier_hz: float) -> float:
        """In dB, for each link that crosses the wall."""
        if self.material is None:
            return self.loss_db or 0.0
        material = MATERIALS[self.material]
        return material.loss_db + material.loss_db_per_ghz * carrier_hz / 1e9


def checked_walls(walls: object, extent: tuple[float, float]) -> tuple[Wall, ...]:
    if not isinstance(walls, tuple | list) or not all(isinstance(wall, Wall) for wall in walls):
        raise InputError("Give a scenario its walls through add_wall() or import_walls().")
    if len(walls) > MAX_WALLS:
        raise InputError(f"A scenario can have at most {MAX_WALLS:,} walls, not {len(walls):,}. Remove some.")
    for id, count in Counter(wall.id for wall in walls).most_common(1):
        if count > 1:
            raise InputError(f"{count} walls have the id {id}. Give each its own.")
    width, depth = extent
    for wall in walls:
        if not (0 <= wall.x1 <= width and 0 <= wall.x2 <= width and 0 <= wall.y1 <= depth and 0 <= wall.y2 <= depth):
            raise InputError(
                f"Wall {wall.id}, from ({wall.x1:g}, {wall.y1:g}) to ({wall.x2:g}, {wall.y2:g}), leaves the area of "
                f"{width:g} × {depth:g} m. Shorten it, or use a larger area."
            )
    return tuple(walls)


def typed_make(text: object) -> dict[str, Any]:
    """A wall's `material` or its `loss_db`, whichever the text gives."""
    if material := named_material(text):
        return {"material": material}
    if isinstance(loss := typed_loss(text), str):
        raise InputError(f"A wall is of {', '.join(MATERIALS)} or a loss such as 6 dB, not {shown(text)}.")
    return {"loss_db": loss}


def typed_loss(value: object) -> object:
    """The number in a text such as "4,5 dB". Anything else is left for the check of its range to report."""
    typed = _LOSS.fullmatch(value) if isinstance(value, str) else None
    return float(typed[1].replace(",", ".")) if typed else value


def named_material(text: object) -> str | None:
    """By its name or its label, however that is spelled."""
    plain = plain_name(str(text))
    return next((name for name, it in MATERIALS.items() if plain in (plain_name(name), plain_name(it.label))), None)


def plain_name(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def find_wall(walls: Sequence[Wall], id: int) -> Wall:
    for wall in walls:
        if wall.id == id:
            return wall
    raise InputError(f"There is no wall with the id {shown(id)}.")


def ends_of(walls: Sequence[Wall]) -> Floats:
    """(W, 2 ends, x and y)."""
    return np.array([(wall.x1, wall.y1, wall.x2, wall.y2) for wall in walls], dtype=float).reshape(-1, 2, 2)
