"""All that the browser keeps of the design page: the scenario, and how it is being looked at."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from dmimo.base.errors import InputError, checked_integer, checked_switch
from dmimo.base.limits import MAX_APS, MAX_UES
from dmimo.figures.colours import HAND
from dmimo.files.scenario_file import from_document, to_document
from dmimo.network.constraints import Link, links_among
from dmimo.network.scenario import Scenario
from dmimo.pairing import SCHEMES
from dmimo.pairing.registry import checked_name
from dmimo.pairing.sizes import Size

from ..widgets.map_edits import checked_object
from .picking import is_slow, running_schemes

_MOST_PICKS = 100


@dataclass(frozen=True)
class Design:
    scenario: Scenario
    hand: frozenset[Link] | None = None  # the hand-made pairing
    shows_hand: bool = False
    beside: str | None = None  # the scheme on the second map
    beside_budget: int | None = None  # None follows the first map
    asked: frozenset[str] = frozenset()  # schemes that do not run by default, and that the user wants
    hidden: frozenset[str] = frozenset()  # those that the user has switched off

    @classmethod
    def example(cls) -> "Design":
        """A drop whose nodes lie well apart, and whose optimum has several subnetworks."""
        return cls(Scenario.random(seed=594).replace(budget=12, algorithm="opt"))

    @property
    def size(self) -> tuple[int, int]:
        return len(self.scenario.aps), len(self.scenario.ues)

    @property
    def budget_range(self) -> tuple[int, int]:
        aps, ues = self.size
        return ues, max(aps, 1) * ues

    @property
    def budget(self) -> int:
        """Two links for each UE, unless the user has chosen."""
        return self._within_range(self.scenario.budget or 2 * len(self.scenario.ues))

    @property
    def second_budget(self) -> int:
        return self._within_range(self.beside_budget or self.budget)

    @cached_property
    def schemes(self) -> list[str]:
        """Those that run."""
        return running_schemes(Size.of(self.scenario), self._wanted, self.hidden)

    @property
    def unknown_schemes(self) -> list[str]:
        """Those that the design names, and this server has not loaded."""
        return sorted(name for name in self._wanted - self.hidden if name not in SCHEMES)

    @property
    def _wanted(self) -> frozenset[str]:
        chosen = self.scenario.algorithm
        return self.asked if chosen is None or is_slow(chosen) else self.asked | {chosen}

    def showing(self, name: str) -> "Design":
        design = replace(self, hidden=self.hidden - {name})
        is_default = name in running_schemes(Size.of(self.scenario), (), ())
        return design if is_default else replace(design, asked=self.asked | {name})

    def hiding(self, name: str) -> "Design":
        if self.schemes == [name]:
            raise InputError("One scheme must stay. Choose another first.")
        return replace(self, asked=self.asked - {name}, hidden=self.hidden | {name}).with_scenario(self.scenario)

    @property
    def scheme(self) -> str:
        """The chosen one, or the best of those that run if it is too slow at this size."""
        chosen, running = self.scenario.algorithm, self.schemes
        return chosen if chosen in running else running[0]

    @property
    def shown(self) -> str:
        return HAND if self.shows_hand else self.scheme

    @property
    def as_shown(self) -> Scenario:
        """The scenario with the budget and the scheme that are on the screen."""
        return self.scenario.replace(budget=self.budget or None, algorithm=self.scheme)

    def with_scenario(self, scenario: Scenario) -> "Design":
        """Hand-made links go with their nodes, and a slow scheme must be asked for again once the network grows."""
        hand = self.hand and links_among(self.hand, scenario.aps, scenario.ues)
        has_grown = len(scenario.aps) * len(scenario.ues) > 1.5 * self.size[0] * self.size[1]
        asked = frozenset(name for name in self._wanted if not (has_grown and is_slow(name)))
        design = replace(self, scenario=scenario, hand=hand, asked=asked)
        return replace(design, beside=None) if design.beside not in (HAND, *design.schemes) else design

    def to_json(self) -> dict[str, Any]:
        view = {
            "hand": None if self.hand is None else sorted(map(list, self.hand)),
            "shows_hand": self.shows_hand,
            "beside": self.beside,
            "beside_budget": self.beside_budget,
            "asked": sorted(self.asked),
            "hidden": sorted(self.hidden),
        }
        return {"scenario": to_document(self.scenario), "view": view}

    @classmethod
    def from_json(cls, data: object) -> "Design":
        data = checked_object("The design", data)
        scenario, view = from_document(data.get("scenario")), checked_object("The view", data.get("view", {}))
        hand = None if view.get("hand") is None else frozenset(map(_link, _list(view["hand"], MAX_APS * MAX_UES)))
        beside, budget = view.get("beside"), view.get("beside_budget")
        if beside == HAND and hand is None:
            raise InputError("The view of the design is damaged. Reload the page.")
        return cls(
            scenario,
            hand,
            checked_switch("shows_hand", view.get("shows_hand", False)) and hand is not None,
            None if beside is None else checked_name(beside),
            None if budget is None else checked_integer("The second map's budget", budget, 1, MAX_APS * MAX_UES),
            checked_picks(view.get("asked", [])) | checked_picks([beside] if beside else []).difference(SCHEMES),
            checked_picks(view.get("hidden", [])),
        ).with_scenario(scenario)

    def _within_range(self, budget: int) -> int:
        least, most = self.budget_range
        return min(max(budget, least), most)


def _list(value: object, longest: int) -> list[object]:
    if not isinstance(value, list) or len(value) > longest:
        raise InputError("The view of the design is damaged. Reload the page.")
    return value


def checked_picks(names: object) -> frozenset[str]:
    return frozenset(map(checked_name, _list(names, _MOST_PICKS))) - {HAND}


def _link(value: object) -> Link:
    ap, ue = [*_list(value, 2), None, None][:2]
    return checked_integer("An AP's id", ap), checked_integer("A UE's id", ue)
