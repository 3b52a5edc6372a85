"""What messages call the nodes and links of a problem."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools
from ..network.scenario import Scenario

_MOST_LISTED = 6


@dataclass(frozen=True)
class Names:
    """A bare channel has no scenario, and its nodes go by their index."""

    scenario: Scenario | None = None

    def ap(self, index: int) -> str:
        return self.scenario.aps[index].label if self.scenario else f"AP {index} (zero-based)"

    def ue(self, index: int) -> str:
        return self.scenario.ues[index].label if self.scenario else f"UE {index} (zero-based)"

    def link(self, ap: int, ue: int) -> str:
        return f"{self.ap(ap)} – {self.ue(ue)}"

    def aps(self, mask: Bools) -> str:
        return _listed(mask, self.ap)

    def ues(self, mask: Bools) -> str:
        return _listed(mask, self.ue)

    def links(self, mask: Bools) -> str:
        return _listed(mask, self.link)


def _listed(mask: Bools, name: Callable[..., str]) -> str:
    found = np.argwhere(mask)
    more = f" and {len(found) - _MOST_LISTED} more" if len(found) > _MOST_LISTED else ""
    return ", ".join(name(*index) for index in found[:_MOST_LISTED]) + more
