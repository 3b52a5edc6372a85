"""The edits that a live map sends: they add, move or remove a node, or name a link."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from dmimo.base.arrays import Bools
from dmimo.base.errors import InputError, checked_choice, checked_integer
from dmimo.network.constraints import Link
from dmimo.network.scenario import Scenario


def checked_object(name: str, value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{name} must be a JSON object. Reload the page.")
    return value


def names_an_ap(edit: dict[str, Any]) -> bool:
    return checked_choice("The kind of node", edit.get("kind"), ("ap", "ue")) == "ap"


def with_node_fields(scenario: Scenario, edit: dict[str, Any], **fields: object) -> Scenario:
    """Change the node that the edit names by `kind` and `id`."""
    change = scenario.edit_ap if names_an_ap(edit) else scenario.edit_ue
    return change(checked_integer("A node's id", edit.get("id")), **fields)


def edited(scenario: Scenario, edit: object) -> Scenario:
    edit = checked_object("An edit", edit)
    action = checked_choice("The action", edit.get("action"), ("add", "move", "remove"))
    x: Any = edit.get("x")
    y: Any = edit.get("y")
    if action == "add":
        return (scenario.add_ap if names_an_ap(edit) else scenario.add_ue)(x, y)
    if action == "move":
        return with_node_fields(scenario, edit, x=x, y=y)
    remove = scenario.remove_ap if names_an_ap(edit) else scenario.remove_ue
    return remove(checked_integer("A node's id", edit.get("id")))


def clicked_link(scenario: Scenario, edit: object) -> tuple[int, int]:
    """The link's place (m, k) in a pairing."""
    edit = checked_object("An edit", edit)
    try:
        return [ap.id for ap in scenario.aps].index(edit["ap"]), [ue.id for ue in scenario.ues].index(edit["ue"])
    except (KeyError, ValueError):
        raise InputError("One end of that link is no longer on the map. Choose it again.") from None


def pairing_of(scenario: Scenario, links: Iterable[Link]) -> Bools:
    return scenario.replace(forced_links=frozenset(links), forbidden_links=frozenset()).forced


def links_of(scenario: Scenario, pairing: Bools) -> frozenset[Link]:
    """A pairing as pairs of ids, which stay valid when nodes come and go."""
    return frozenset((scenario.aps[m].id, scenario.ues[k].id) for m, k in np.argwhere(pairing).tolist())
