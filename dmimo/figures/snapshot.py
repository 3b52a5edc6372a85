"""A recipe with its results, from which come the figure and the numbers behind it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Unpack

from ..base.errors import InputError
from ..files.exports import Result, results_file
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.constraints import link_mask
from ..pairing import SCHEMES
from ..solving.comparison import Options, Outcome, compare_budgets
from ..solving.solve import precode
from .colours import HAND, scheme_label
from .recipe import Case, Recipe

if TYPE_CHECKING:
    from .page import Sheet


@dataclass(frozen=True)
class Snapshot:
    recipe: Recipe
    results: tuple[Result, ...]  # in the order of the recipe's cases
    notes: tuple[str, ...]  # what could not run, or ended unproved

    @classmethod
    def of(cls, recipe: Recipe, known: Mapping[Case, Solution] | None = None, **options: Unpack[Options]) -> "Snapshot":
        """Solve the cases that are not `known`. Bars and curves leave out those that cannot run.

        So do maps, if it is a user's scheme that failed or is not loaded.
        """
        found = {case: Outcome(*case, solution) for case, solution in (known or {}).items()}
        missing = [case for case in recipe.cases if case not in found]
        found |= {(outcome.algorithm, outcome.budget): outcome for outcome in _solved(recipe, missing, options)}
        outcomes = [found.get(case, Outcome(*case, None, "It was cancelled.")) for case in recipe.cases]
        results = tuple(Result(one.algorithm, one.budget, one.solution) for one in outcomes if one.solution)
        errors = {outcome.algorithm: outcome.error for outcome in outcomes if not outcome.solution}
        notes = [f"{scheme_label(name)} is left out where it cannot run. {error}" for name, error in errors.items()]
        if errors and (not results or (recipe.kind == "map" and any(map(_is_built_in, errors)))):
            name = next(filter(_is_built_in, errors), next(iter(errors)))
            raise InputError(f"{scheme_label(name)} cannot be drawn. {errors[name]}")
        stopped = dict.fromkeys(scheme_label(one.algorithm) for one in results if one.solution.status == "stopped")
        if stopped:
            notes.append(f"Stopped early, so another run may differ: {', '.join(stopped)}.")
        return cls(recipe, results, tuple(notes))

    def sheet(self) -> "Sheet":
        from .bars import bar_figure  # these load Matplotlib
        from .lines import curve_figure
        from .maps import map_figure

        draw = {"map": map_figure, "bars": bar_figure, "curves": curve_figure}[self.recipe.kind]
        sheet = draw(self.recipe.scenario, self.results, self.recipe.look)
        sheet.design, sheet.snapshot = self.recipe.to_document(), self
        sheet.notes = [*self.notes, *sheet.notes]
        return sheet

    def numbers(self, suffix: str) -> bytes:
        return results_file(self.recipe.scenario, self.results, suffix)


def _is_built_in(name: str) -> bool:
    return name == HAND or name in SCHEMES.built_in


def _solved(recipe: Recipe, cases: list[Case], options: Options) -> list[Outcome]:
    problem = Problem.of(recipe.scenario)
    budgets_of = {name: tuple(links for other, links in cases if other == name) for name in dict(cases)}
    outcomes = [_by_hand(recipe, problem, budget) for budget in budgets_of.pop(HAND, ())]
    # Schemes with the same budgets run together, and so share their work.
    for budgets in dict.fromkeys(budgets_of.values()):
        names = [name for name in budgets_of if budgets_of[name] == budgets]
        outcomes += compare_budgets(problem, budgets, SCHEMES.stored(names), **options)
    return outcomes


def _by_hand(recipe: Recipe, problem: Problem, budget: int) -> Outcome:
    pairing = link_mask(recipe.hand_links or frozenset(), recipe.scenario.aps, recipe.scenario.ues)
    if pairing.sum() > budget:
        return Outcome(HAND, budget, None, f"Its {pairing.sum()} links are over the budget of {budget}.")
    try:
        return Outcome(HAND, budget, precode(problem, pairing))
    except InputError as error:
        return Outcome(HAND, budget, None, str(error))
