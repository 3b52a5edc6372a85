"""Which pairings are legal. Everything that makes or accepts a pairing asks here."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Floats, Ints, checked_array, read_only
from ..base.errors import InputError, checked_integer
from ..base.units import counted
from .caps import Caps
from .filling import fill_under_caps
from .names import Names


@dataclass(frozen=True, eq=False)
class Rules:
    """A legal pairing has every forced link, only allowed ones, an audible one for each UE, and keeps all limits."""

    forced: Bools  # (M, K)
    allowed: Bools  # (M, K): not forbidden
    audible: Bools  # (M, K): allowed, and the UE hears the AP
    names: Names = field(compare=False)
    caps: Caps | None = None
    budget: int | None = None
    per_ue: bool = False  # no UE may have more than its share of the budget, ⌊budget/K⌋

    def within(self, budget: object, per_ue: bool = False) -> "Rules":
        """The same links under this budget. Raises if no pairing can keep it."""
        rules = replace(self, budget=self.checked_budget(budget), per_ue=per_ue)
        vars(rules).update({name: getattr(self, name) for name in ("min_sizes", "min_budget", "max_budget")})  # cached
        if per_ue and (crowded := self.min_sizes > rules._share).any():
            raise InputError(
                f"The forced links {self.names.links(self.forced & crowded)} conflict with a per-UE share of "
                f"{rules._share}. Raise the budget to {self.min_budget_per_ue} or free a link."
            )
        return rules

    @cached_property
    def min_sizes(self) -> Ints:
        """The fewest links of each UE: its forced ones, and one more if it hears none of those."""
        return read_only(self.forced.sum(axis=0) + ~(self.forced & self.audible).any(axis=0))

    @cached_property
    def max_sizes(self) -> Ints:
        """The most links of each UE: its share, or else what is left while every other UE keeps its fewest."""
        most = self._share if self.per_ue else self.min_sizes + (self.most_links - self.min_budget)
        return read_only(np.minimum(self.allowed.sum(axis=0), most))

    @property
    def even_sizes(self) -> Ints:
        """Legal sizes to start from: each UE's share where its forced links allow that, and else the fewest."""
        if self.min_sizes.max() > self._share:
            return self.min_sizes
        return np.minimum(self.allowed.sum(axis=0), self._share)

    @cached_property
    def min_budget(self) -> int:
        return int(self.min_sizes.sum())

    @cached_property
    def max_budget(self) -> int:
        """That of full sharing, or the most links that the caps leave."""
        return self.caps.most_links(self.forced, self.allowed) if self.caps else int(np.count_nonzero(self.allowed))

    @property
    def min_budget_per_ue(self) -> int:
        return int(self.min_sizes.max()) * self._ues

    @property
    def max_budget_per_ue(self) -> int:
        return int(self.allowed.sum(axis=0).max()) * self._ues

    @property
    def most_links(self) -> int:
        """The budget, as far as it can be used."""
        return self.max_budget if self.budget is None else min(self.budget, self.max_budget)

    @property
    def admits_full_sharing(self) -> bool:
        return self.most_links == np.count_nonzero(self.allowed) == self.max_sizes.sum() and self.admits(self.allowed)

    def checked_budget(self, budget: object) -> int:
        links = checked_integer("The budget", budget)
        if links < self._ues:
            raise InputError(f"A budget of {links} is below K = {self._ues}: every UE needs a link. Raise the budget.")
        if links < self.min_budget:
            names = self.names.links(self.forced & (self.min_sizes > 1))
            raise InputError(
                f"A budget of {links} conflicts with the forced links {names}: with a link for every other UE they "
                f"need {self.min_budget}. Raise the budget or free a link."
            )
        return links

    def checked_pairing(self, pairing: ArrayLike) -> Bools:
        """A copy of a legal pairing, as booleans. Otherwise the error names the rule that it breaks."""
        links = checked_array("The pairing", pairing, "biuf")
        if links.shape != self.allowed.shape:
            raise InputError(
                f"The pairing has shape {links.shape}, but must be (M, K) = {self.allowed.shape}: a row for each AP."
            )
        if links.dtype != bool and not ((links == 0) | (links == 1)).all():
            raise InputError("The pairing must hold only 0 and 1, or False and True.")
        links = links.astype(bool, order="C")
        self._check_counts(links)
        self._check_links(links)
        if self.caps:
            self.caps.check(links, self.names)
        return links

    def admits(self, pairing: Bools) -> bool:
        try:
            self.checked_pairing(pairing)
        except InputError:
            return False
        return True

    def removable(self, pairing: Bools) -> Bools:
        """The links of which any one can go."""
        heard = pairing & self.audible
        return pairing & ~self.forced & ~(heard & (heard.sum(axis=0) == 1))

    def take_preferred(self, preference: Floats, sizes: Ints) -> Bools:
        """UE k gets sizes[k] APs: its forced ones, one that it hears, then those it prefers. Ties go by index.

        It gets fewer where the caps leave no more. Raises `NoPairingError` if they leave no legal pairing at all.
        """
        preference = np.where(self.forced, np.inf, np.where(self.allowed, preference, -np.inf))
        if self.caps:
            return fill_under_caps(self, self.caps, preference, sizes)
        ues = np.arange(self._ues)
        preference[np.where(self.audible, preference, -np.inf).argmax(axis=0), ues] = np.inf
        pairing = np.empty(preference.shape, bool)
        pairing[np.argsort(-preference, axis=0, kind="stable"), ues] = np.arange(len(pairing))[:, None] < sizes
        return pairing

    @property
    def _ues(self) -> int:
        return self.allowed.shape[1]

    @property
    def _share(self) -> int:
        aps = len(self.allowed)
        return aps if self.budget is None else min(self.budget // self._ues, aps)

    def _check_counts(self, links: Bools) -> None:
        if self.budget is not None and (excess := int(np.count_nonzero(links)) - self.budget) > 0:
            raise InputError(
                f"The pairing is {counted(excess, 'link')} over the budget of {self.budget}. "
                "Remove a link, or raise the budget."
            )
        if self.per_ue and (sizes := links.sum(axis=0)).max() > self._share:
            raise InputError(
                f"The pairing gives {self.names.ue(int(sizes.argmax()))} {sizes.max()} links, over its share of "
                f"{self._share}. Remove a link, or raise the budget."
            )

    def _check_links(self, links: Bools) -> None:
        broken = np.where(links, ~self.allowed, self.forced)
        if np.count_nonzero(broken):
            ap, ue = np.argwhere(broken)[0]
            fault = "uses the forbidden" if links[ap, ue] else "lacks the forced"
            raise InputError(f"The pairing {fault} link {self.names.link(ap, ue)}. Change it, or free that link.")
        served = (links & self.audible).any(axis=0)
        if np.count_nonzero(served) < self._ues:
            raise InputError(
                f"The pairing gives {self.names.ue(int(served.argmin()))} no AP that it hears. Add a link."
            )
