"""The limits on each AP's links and on the APs in use."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Ints, checked_array, read_only
from ..base.errors import InputError, checked_integer
from ..base.units import counted
from ..network.scenario import Scenario
from .names import Names


@dataclass(frozen=True, eq=False)
class Caps:
    max_links: Ints  # (M,) at most K
    active_aps: int  # at most M
    built: Bools  # (M,) these count as in use, with or without a link

    @classmethod
    def of(cls, max_links: ArrayLike | None, active_aps: object, built: Bools, ues: int) -> "Caps | None":
        """None where no pairing could break them."""
        aps = len(built)
        links = np.full(aps, ues) if max_links is None else np.minimum(_checked_max_links(max_links, aps), ues)
        active = aps if active_aps is None else min(checked_integer("The number of APs in use", active_aps, 1), aps)
        if active == aps and links.min() == ues:
            return None
        return cls(read_only(links.astype(np.int64)), active, read_only(built))

    def most_links(self, forced: Bools, allowed: Bools) -> int:
        room, is_on = np.minimum(allowed.sum(axis=1), self.max_links), self.in_use(forced)
        return int(room[is_on].sum() + np.sort(room[~is_on])[::-1][: max(self.active_aps - is_on.sum(), 0)].sum())

    def in_use(self, pairing: Bools) -> Bools:
        return self.built | pairing.any(axis=1)

    def check(self, pairing: Bools, names: Names) -> None:
        links = pairing.sum(axis=1)
        if (excess := links - self.max_links).max() > 0:
            ap = int(excess.argmax())
            raise InputError(
                f"The pairing gives {names.ap(ap)} {counted(links[ap], 'link')}, over its cap of {self.max_links[ap]}. "
                "Remove a link, or raise the cap."
            )
        if (used := int(self.in_use(pairing).sum())) > self.active_aps:
            built = ", counting those that are built" if (self.built & (links == 0)).any() else ""
            raise InputError(
                f"The pairing uses {used} APs{built}, and at most {self.active_aps} may be in use. "
                "Leave an AP out, or allow more."
            )


def full_aps(scenario: Scenario, pairing: Bools) -> Bools:
    """(M,) those that have a cap on their links, and have reached it."""
    return pairing.sum(axis=1) >= [ap.max_links or scenario.max_links or np.inf for ap in scenario.aps]


def _checked_max_links(max_links: ArrayLike, aps: int) -> np.ndarray:
    links = checked_array("The cap on an AP's links", max_links, "iuf")
    if links.shape not in ((), (aps,)):
        raise InputError(f"max_links has shape {links.shape}. Give one value, or one for each of {aps} APs.")
    if not ((links >= 1) & (links == np.floor(links))).all():
        raise InputError("The cap on an AP's links must be a whole number of at least 1.")
    return np.broadcast_to(links, aps)
