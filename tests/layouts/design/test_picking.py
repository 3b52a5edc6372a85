"""Which schemes a design shows, through edits, storage, links and exports."""

import pytest

import dmimo
from dmimo.figures.recipe import Recipe
from dmimo.pairing import SCHEMES, STANDARD
from layouts.design.edits import apply
from layouts.design.export.recipes import bars_recipe, curves_recipe, design_from
from layouts.design.export.share import link_code, linked_design
from layouts.design.picking import unknown_note
from layouts.design.state import Design


def only(*names):
    design = Design.example()
    for name in (*names, *(name for name in STANDARD if name not in names)):
        design = apply(design, {"action": "pick", "scheme": name, "shown": name in names}, frozenset)
    return design


def reopened(recipe):
    return design_from(Recipe.from_document(recipe.to_document()))


def test_the_picks_reach_storage_links_and_figures_and_come_back():
    design = only("priced", "dcc")
    assert design.scheme == "priced"
    copies = [Design.from_json(design.to_json()), linked_design(f"#{link_code(design)[0]}")]
    copies += [reopened(bars_recipe(design)), reopened(curves_recipe(design))]
    assert [copy.schemes for copy in (design, *copies)] == [["priced", "dcc"]] * 5


def test_one_scheme_stays_and_can_stand_beside_itself():
    with pytest.raises(dmimo.InputError, match="One scheme must stay"):
        only()
    assert apply(only("dcc"), {"action": "toggle-beside"}, frozenset).beside == "dcc"


def test_a_rival_runs_if_a_scenario_names_it_and_stays_as_the_network_grows():
    design = Design(dmimo.Scenario.random().replace(algorithm="dcc"))
    assert design.scheme == "dcc"
    assert "dcc" in design.with_scenario(dmimo.Scenario.random(30, 30)).schemes


def test_whatever_names_a_scheme_that_is_gone_opens_and_says_which():
    SCHEMES.add(lambda channel, budget: None)
    design = Design.example()
    for field in ("algorithm", "beside"):
        design = apply(design, {"action": "set", "field": field, "value": "lambda"}, frozenset)
    stored, link, figure = design.to_json(), link_code(design)[0], bars_recipe(design).to_document()
    del SCHEMES["lambda"]
    opened = [Design.from_json(stored), linked_design(f"#{link}"), design_from(Recipe.from_document(figure))]
    for copy in [*opened, Design(design.scenario)]:
        assert (copy.scheme, copy.beside, copy.scenario.aps) == ("opt", None, design.scenario.aps)
        assert "the scheme lambda, which is not loaded" in unknown_note(copy.unknown_schemes)["text"]
        assert not copy.hiding("lambda").unknown_schemes


@pytest.mark.parametrize("view", [{"asked": ["mine.py:choose"]}, {"hidden": [1]}, {"beside": "os:system"}])
def test_a_stored_view_cannot_point_to_code(view):
    with pytest.raises(dmimo.InputError, match="a scheme's name"):
        Design.from_json(Design.example().to_json() | {"view": view})
