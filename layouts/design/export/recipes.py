"""Between the design on the screen and the recipe that a figure or a link carries."""

from dataclasses import replace

from dmimo.figures.colours import HAND
from dmimo.figures.recipe import Case, Look, Recipe
from dmimo.pairing.sizes import Size

from ..picking import curve_schemes
from ..state import Design


def map_recipe(design: Design, second: Case | None = None) -> Recipe:
    cases = ((design.shown, design.budget), *([second] if second else []))
    return Recipe(design.as_shown, "map", cases, hand_links=design.hand)


def second_map(design: Design) -> Case | None:
    return (design.beside, design.second_budget) if design.beside else None


def bars_recipe(design: Design) -> Recipe:
    names = [*design.schemes, *([] if design.hand is None else [HAND])]
    return Recipe(design.as_shown, "bars", tuple((name, design.budget) for name in names), hand_links=design.hand)


def curves_recipe(design: Design) -> Recipe:
    names = curve_schemes(Size.of(design.scenario), design.schemes) or design.schemes
    return replace(Recipe.of(design.as_shown, "curves", None, names, Look()), hand_links=design.hand)


def design_from(recipe: Recipe) -> Design:
    """The design page has room for the first two maps. Bars and curves choose the schemes that it shows."""
    design = Design(recipe.as_shown, recipe.hand_links)
    cases = recipe.cases[:2] if recipe.kind == "map" else recipe.cases
    names = frozenset(name for name, _ in cases) - {HAND}
    design = replace(design, asked=names.difference(design.schemes))
    if recipe.kind != "map" and names & {*design.schemes}:
        design = replace(design, hidden=frozenset(design.schemes) - names)
    if recipe.kind == "map":
        design = replace(design, shows_hand=cases[0][0] == HAND)
        for name, budget in cases[1:]:
            design = replace(design, beside=name, beside_budget=None if budget == design.budget else budget or None)
    return design.with_scenario(design.scenario)
