"""What each edit of the design page does to the design."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from dmimo.base.errors import checked_choice, checked_integer, checked_switch
from dmimo.base.limits import MAX_SEED
from dmimo.base.units import parse_rate
from dmimo.figures.colours import HAND
from dmimo.network.constraints import Link
from dmimo.network.nodes import Node
from dmimo.network.scenario import Scenario
from dmimo.pairing import SCHEMES
from dmimo.pairing.registry import checked_name

from ..widgets.fields import (
    NODE_FIELDS,
    RADIO_FIELDS,
    is_blank,
    optional_number,
    reading,
    typed_number,
    with_radio_field,
)
from ..widgets.map_edits import clicked_link, edited, names_an_ap, with_node_fields
from .examples import EXAMPLES
from .presets import PRESETS, draws_to_hold, with_preset
from .state import Design
from .walls import with_wall_edit

Edit = dict[str, Any]


def apply(design: Design, edit: Edit, shown_links: Callable[[], frozenset[Link]]) -> Design:
    """`shown_links` gives the links on the map, from which a hand-made pairing starts."""
    action = checked_choice("The action", edit.get("action"), _ACTIONS)
    changed = _ACTIONS[action](design, edit)
    if changed.hand is None and HAND in (changed.shown, changed.beside):
        return replace(changed, hand=shown_links())
    return changed


def _on_map(design: Design, edit: Edit) -> Design:
    return design.with_scenario(edited(design.scenario, edit))


def _append(design: Design, edit: Edit) -> Design:
    aps, ues = design.size
    return _with_counts(design, aps + names_an_ap(edit), ues + (not names_an_ap(edit)))


def _dropped(scenario: Scenario, aps: Any, ues: Any, seed: Any) -> Scenario:
    return Scenario.random(aps, ues, scenario.side, seed, depth=scenario.depth)


def _with_counts(design: Design, aps: Any, ues: Any) -> Design:
    """The last nodes go first. New ones land where the seed would drop them."""
    scenario = design.scenario
    drop = _dropped(scenario, aps, ues, scenario.seed)
    for ap in scenario.aps[len(drop.aps) :]:
        scenario = scenario.remove_ap(ap.id)
    for ue in scenario.ues[len(drop.ues) :]:
        scenario = scenario.remove_ue(ue.id)
    for x, y in _free_places(drop.aps, scenario.aps):
        scenario = scenario.add_ap(x, y)
    for x, y in _free_places(drop.ues, scenario.ues):
        scenario = scenario.add_ue(x, y)
    return design.with_scenario(scenario)


def _free_places(dropped: Sequence[Node], present: Sequence[Node]) -> list[tuple[float, float]]:
    taken = {(node.x, node.y) for node in present}
    free = [(node.x, node.y) for node in dropped if (node.x, node.y) not in taken]
    return free[len(free) - (len(dropped) - len(present)) :]


def _drop(design: Design, seed: int) -> Design:
    scenario, (aps, ues) = design.scenario, design.size
    drop = _dropped(scenario, aps or 6, ues or 6, seed)
    return design.with_scenario(scenario.cleared().replace(aps=drop.aps, ues=drop.ues, seed=drop.seed))


def _set_seed(design: Design, typed: object) -> Design:
    """An untouched drop is dropped again. Nodes that the user has placed stay, and only their channel changes."""
    scenario, seed = design.scenario, typed_number(typed)
    old, new = (_dropped(scenario, *design.size, value) for value in (scenario.seed, seed))
    # A drop that was stretched with its area differs by rounding.
    rounding = 2e-3 * max(scenario.extent)
    pairs = zip((*scenario.aps, *scenario.ues), (*old.aps, *old.ues), strict=True)
    if all(math.dist((node.x, node.y), (dropped.x, dropped.y)) < rounding for node, dropped in pairs):
        scenario = scenario.replace(aps=_moved(scenario.aps, new.aps), ues=_moved(scenario.ues, new.ues))
    return design.with_scenario(scenario.replace(seed=seed))


def _moved(nodes: Sequence[Node], places: Sequence[Node]) -> list[Node]:
    return [replace(node, x=place.x, y=place.y) for node, place in zip(nodes, places, strict=True)]


def _set_side(design: Design, typed: object) -> Design:
    """A square stays one, and an area with a picture keeps its shape. Otherwise the depth stays."""
    scenario = design.scenario
    with reading(typed, "m") as side:
        return design.with_scenario(scenario.resized(side, None if scenario.background else scenario.depth))


def _set_depth(design: Design, typed: object) -> Design:
    scenario = design.scenario
    if is_blank(typed):
        return design.with_scenario(scenario.resized(scenario.side, scenario.side).replace(depth=None))
    with reading(typed, "m") as depth:
        return design.with_scenario(scenario.resized(scenario.side, depth))


def _set_preset(design: Design, name: object) -> Design:
    return design.with_scenario(with_preset(design.scenario, checked_choice("The preset", name, PRESETS)))


def _set_held(design: Design, is_held: object) -> Design:
    if checked_switch("The switch", is_held) == (design.scenario.hold > 1):
        return design
    return design.with_scenario(design.scenario.replace(hold=draws_to_hold(design.scenario) if is_held else 1))


def _count_setter(name: str, read: Callable[[object], object]) -> Callable[[Design, object], Design]:
    return lambda design, typed: design.with_scenario(design.scenario.replace(**{name: read(typed)}))


def _set_ues(design: Design, typed: object) -> Design:
    """The budget keeps its number of links per UE."""
    changed = _with_counts(design, design.size[0], typed_number(typed))
    before, after = design.size[1], changed.size[1]
    budget = round(design.budget * after / before) if design.scenario.budget and before else None
    return changed.with_scenario(changed.scenario.replace(budget=budget or None))


def _checked_budget(design: Design, typed: object) -> int:
    """A budget above M·K means full sharing."""
    least, most = design.budget_range
    return min(checked_integer("The budget", typed_number(typed), max(least, 1)), most)


def _set_budget(design: Design, typed: object) -> Design:
    return replace(design, scenario=design.scenario.replace(budget=_checked_budget(design, typed)))


def _set_wanted_rate(design: Design, typed: Any) -> Design:
    return replace(design, scenario=design.scenario.replace(wanted_bps=None if typed == "" else parse_rate(typed)))


def _asking(design: Design, name: object) -> Design:
    name = checked_choice("The algorithm", name, (*SCHEMES, HAND))
    return design if name == HAND else design.showing(name)


def _pick(design: Design, edit: Edit) -> Design:
    name = checked_name(edit.get("scheme"))
    return _asking(design, name) if checked_switch("shown", edit.get("shown")) else design.hiding(name)


def _set_algorithm(design: Design, name: Any) -> Design:
    design = _asking(design, name)
    if name == HAND:
        return replace(design, shows_hand=True)
    return replace(design, scenario=design.scenario.replace(algorithm=name), shows_hand=False)


def _set_beside(design: Design, name: Any) -> Design:
    return replace(_asking(design, name), beside=name)


def _set_beside_budget(design: Design, typed: object) -> Design:
    return replace(design, beside_budget=None if typed == "" else _checked_budget(design, typed))


_SETTERS: dict[str, Callable[[Design, Any], Design]] = {
    "aps": lambda design, typed: _with_counts(design, typed_number(typed), design.size[1]),
    "ues": _set_ues,
    "seed": _set_seed,
    "side": _set_side,
    "depth": _set_depth,
    "preset": _set_preset,
    "held": _set_held,
    "hold": _count_setter("hold", typed_number),
    "max_links": _count_setter("max_links", optional_number),
    "active_aps": _count_setter("active_aps", optional_number),
    "budget": _set_budget,
    "algorithm": _set_algorithm,
    "wanted_bps": _set_wanted_rate,
    "beside": _set_beside,
    "beside_budget": _set_beside_budget,
}


def _set(design: Design, edit: Edit) -> Design:
    name = checked_choice("The field", edit.get("field"), (*_SETTERS, *RADIO_FIELDS))
    if name in _SETTERS:
        return _SETTERS[name](design, edit.get("value"))
    radio = with_radio_field(design.scenario.radio, name, edit.get("value"))
    return design.with_scenario(design.scenario.replace(radio=radio))


def _set_of_node(design: Design, edit: Edit) -> Design:
    name = checked_choice("The field", edit.get("field"), NODE_FIELDS)
    return design.with_scenario(with_node_fields(design.scenario, edit, **{name: NODE_FIELDS[name](edit.get("value"))}))


def _link(design: Design, edit: Edit) -> Design:
    """On a hand-made pairing the link comes or goes. Otherwise it turns from free to forced to forbidden."""
    scenario = design.scenario
    m, k = clicked_link(scenario, edit)
    link = scenario.aps[m].id, scenario.ues[k].id
    if (design.beside if edit.get("map") == "beside" else design.shown) == HAND:
        return replace(design, hand=(design.hand or frozenset()) ^ {link})
    state = "forbidden" if link in scenario.forced_links else "free" if link in scenario.forbidden_links else "forced"
    return design.with_scenario(scenario.with_link(*link, state))


def _toggle_beside(design: Design, _: Edit) -> Design:
    if design.beside:
        return replace(design, beside=None, beside_budget=None)
    return replace(design, beside=next((name for name in design.schemes if name != design.shown), design.scheme))


def _drop_hand(design: Design, _: Edit) -> Design:
    return replace(design, hand=None, shows_hand=False, beside=None if design.beside == HAND else design.beside)


def _open_example(_: Design, edit: Edit) -> Design:
    return Design(EXAMPLES[checked_choice("The example", edit.get("value"), EXAMPLES)].scenario())


_ACTIONS: dict[str, Callable[[Design, Edit], Design]] = {
    "add": _on_map,
    "move": _on_map,
    "remove": _on_map,
    "link": _link,
    "wall": lambda design, edit: design.with_scenario(with_wall_edit(design.scenario, edit)),
    "append": _append,
    "ask": lambda design, edit: _asking(design, edit.get("value")),
    "pick": _pick,
    "set": _set,
    "set-node": _set_of_node,
    "drop": lambda design, _: _drop(design, design.scenario.seed),
    "next-drop": lambda design, _: _drop(design, (design.scenario.seed + 1) % (MAX_SEED + 1)),
    "example": _open_example,
    "clear": lambda design, _: Design(design.scenario.cleared().replace(budget=None)),
    "toggle-beside": _toggle_beside,
    "empty-hand": lambda design, _: replace(design, hand=design.scenario.forced_links),
    "drop-hand": _drop_hand,
}
