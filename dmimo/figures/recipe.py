"""All that makes a figure of one network: the scenario, the solves that it shows, and its look."""

import dataclasses
import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import InputError, checked_choice, checked_integer, checked_switch
from ..base.limits import MAX_APS, MAX_FIGURE_MAPS, MAX_FIGURE_SOLVES, MAX_UES
from ..files import scenario_file
from ..formulation.problem import Problem
from ..network.constraints import Link, checked_links
from ..network.scenario import Scenario, checked_scenario
from ..pairing import SCHEMES
from ..pairing.registry import checked_name
from ..pairing.sizes import Size
from ..pairing.user_scheme import is_loaded
from ..solving.comparison import prompt_schemes
from .colours import HAND
from .rate_data import curve_budgets, curve_end
from .sizes import SIZES

KINDS = {"map": "Pairing map", "bars": "Rate bars", "curves": "Rate against budget"}
LABELS = {"auto": "Unless crowded", "all": "Wherever they fit", "none": "None"}

Case = tuple[str, int]  # a scheme's name or HAND, and a budget


@dataclass(frozen=True)
class Look:
    size: str = "column"
    labels: str = "auto"  # of the nodes on a map
    titles: bool = True

    def __post_init__(self) -> None:
        checked_choice("The size", self.size, SIZES)
        checked_choice("The labels", self.labels, LABELS)
        checked_switch("titles", self.titles)


@dataclass(frozen=True)
class Recipe:
    scenario: Scenario
    kind: str
    cases: tuple[Case, ...]  # a map each, a bar each, or a point each
    look: Look = field(default_factory=Look)
    hand_links: frozenset[Link] | None = None

    def __post_init__(self) -> None:
        checked_choice("The kind of figure", self.kind, KINDS)
        most = MAX_FIGURE_MAPS if self.kind == "map" else MAX_FIGURE_SOLVES
        if not 1 <= len(self.cases) <= most:
            raise InputError(
                f"This figure can show 1 to {most} results, not {len(self.cases)}. Change the schemes or the budgets."
            )
        for algorithm, budget in self.cases:
            if checked_name(algorithm) == HAND and (self.hand_links is None or self.kind == "curves"):
                raise InputError("This figure has no hand-made pairing to show. Choose a scheme.")
            checked_integer("The budget", budget, 0, MAX_APS * MAX_UES)
        if self.kind == "bars" and len({budget for _, budget in self.cases}) > 1:
            raise InputError("The bars are for one budget. Give one, or draw the curves.")

    @classmethod
    def of(cls, scenario: Scenario, kind: str, budget: object, algorithm: object, look: Look) -> "Recipe":
        """Every scheme at every budget. Each is one value, several, or None for the usual choice."""
        problem = Problem.of(checked_scenario(scenario))
        least, most = problem.rules.min_budget, problem.rules.max_budget
        if budget is None and kind == "curves":
            budget = curve_budgets(problem.ues, least, curve_end(problem, scenario.budget or 0))
        elif budget is None:
            budget = scenario.budget
        if budget is None:
            raise InputError(f"The scenario has no backhaul budget. Give one, from {least} to {most}.")
        if algorithm is None:
            prompt = prompt_schemes(Size.of(problem))
            own = scenario.algorithm if scenario.algorithm in SCHEMES else prompt[0]
            algorithm = own if kind == "map" else prompt
        budgets = [min(problem.rules.checked_budget(links), problem.aps * problem.ues) for links in _listed(budget)]
        schemes = SCHEMES.resolve(_listed(algorithm))
        SCHEMES.add([scheme for scheme in schemes if is_loaded(scheme)])  # the cases hold names
        cases = ((scheme.name, links) for links in dict.fromkeys(budgets) for scheme in schemes)
        return cls(scenario, kind, tuple(cases), look)

    @property
    def unknown_schemes(self) -> list[str]:
        """Those that a file named, and that are not loaded. A name never makes code load."""
        return [name for name in dict(self.cases) if name != HAND and name not in SCHEMES]

    @property
    def as_shown(self) -> Scenario:
        """The scenario with the budget of the first map or of the bars, and the scheme of the first map."""
        algorithm, budget = self.cases[0]
        if self.kind == "curves":
            return self.scenario
        is_scheme = self.kind == "map" and algorithm != HAND
        return self.scenario.replace(
            budget=budget or None, algorithm=algorithm if is_scheme else self.scenario.algorithm
        )

    def to_document(self) -> dict[str, Any]:
        return {
            "scenario": scenario_file.to_document(self.as_shown),
            "kind": self.kind,
            "cases": [list(case) for case in self.cases],
            "look": dataclasses.asdict(self.look),
            "hand_links": None if self.hand_links is None else sorted(map(list, self.hand_links)),
        }

    @classmethod
    def from_document(cls, document: dict[str, Any]) -> "Recipe":
        if "experiment" in document:
            raise InputError(
                "This figure shows an experiment over many drops, and holds no network. "
                "To draw it again, give `dmimo figure` the folder of its sweep."
            )
        scenario = scenario_file.from_document(document.get("scenario"))
        try:
            cases = tuple((name, checked_integer("The budget", budget)) for name, budget in document["cases"])
            links = document.get("hand_links")
            if links is not None:
                links = checked_links(links, scenario.aps, scenario.ues)
            return cls(scenario, document["kind"], cases, Look(**document.get("look", {})), links)
        except InputError:
            raise
        except (KeyError, TypeError, ValueError):
            raise InputError("The settings of the design are damaged. Export it again.") from None


def _listed(values: object) -> list[Any]:
    is_list = isinstance(values, Iterable) and not isinstance(values, str) and getattr(values, "ndim", 1) > 0
    listed = list(itertools.islice(values, MAX_FIGURE_SOLVES + 1)) if is_list else [values]  # type: ignore[call-overload]
    if len(listed) > MAX_FIGURE_SOLVES:
        raise InputError(f"A figure can show at most {MAX_FIGURE_SOLVES} results. Use fewer budgets.")
    return listed
