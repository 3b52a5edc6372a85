"""The flags that edit a scenario: radio settings, constraints and quality of service."""

import argparse
from collections.abc import Sequence

from ..base.errors import InputError, shown
from ..base.units import parse_rate
from ..channel.measured import MeanGains
from ..experiments.axes import NONE
from ..network.nodes import Node
from ..network.scenario import Scenario
from .console import say_notes
from .radio_flags import add_radio_flags, model_flags_given, radio_from, with_pairing_flags


def add_design_flags(parser: argparse.ArgumentParser) -> None:
    add_radio_flags(parser)
    group = parser.add_argument_group(
        "constraints and quality of service",
        "Name a node by its id or its name. Each may repeat. AP=none lifts an AP's own value.",
    )
    for flag, metavar, text in (
        ("--force", "AP:UE", "a link that every scheme must use"),
        ("--forbid", "AP:UE", "a link that no scheme may use"),
        ("--free", "AP:UE", "lift a link's constraint"),
        ("--weight", "UE=N", "give a UE N times the common rate"),
        ("--guarantee", "UE=RATE", "give a UE a fixed rate, such as 3=500k"),
        ("--ap-power", "AP=W", "one AP's own power limit"),
        ("--ap-antennas", "AP=N", "one AP's own number of antennas"),
        ("--ap-max-links", "AP=N", "the most UEs that one AP may serve"),
        ("--built", "AP", "an AP that stands already, and so always counts as in use"),
        ("--unbuilt", "AP", "make an AP a candidate site again"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=metavar, help=text)


def with_design_flags(scenario: Scenario, args: argparse.Namespace) -> Scenario:
    scenario = with_pairing_flags(scenario.replace(radio=radio_from(args, scenario.radio)), args)
    has_gains = isinstance(scenario.measured, MeanGains)
    if scenario.measured is not None and (idle := model_flags_given(args, has_gains)):
        say_notes([f"An imported channel is used as it is, and does not change with {', '.join(idle)}."])
    if scenario.measured is not None and not has_gains and args.ap_antennas:
        raise InputError("An imported channel fixes the antennas of each AP. Leave out --ap-antennas.")
    links = {flag: {_link(scenario, text) for text in getattr(args, flag)} for flag in ("force", "forbid", "free")}
    named = set().union(*links.values())
    scenario = scenario.replace(
        forced_links=(scenario.forced_links - named) | links["force"],
        forbidden_links=(scenario.forbidden_links - named) | links["forbid"],
    )
    weights = dict(_assignment(scenario.ues, "UE", text) for text in args.weight)
    rates = dict(_assignment(scenario.ues, "UE", text) for text in args.guarantee)
    for id in weights | rates:
        rate = parse_rate(rates[id]) if id in rates else None
        scenario = scenario.edit_ue(id, weight=_number(weights.get(id, "1")), guaranteed_bps=rate)
    for field, texts in (("power_w", args.ap_power), ("antennas", args.ap_antennas), ("max_links", args.ap_max_links)):
        for id, value in (_assignment(scenario.aps, "AP", text) for text in texts):
            scenario = scenario.edit_ap(id, **{field: None if value.strip().lower() == NONE else _number(value)})
    for built, texts in ((False, args.unbuilt), (True, args.built)):
        for text in texts:
            scenario = scenario.edit_ap(_node_id(scenario.aps, "AP", text), built=built)
    return scenario


def _link(scenario: Scenario, text: str) -> tuple[int, int]:
    ap, colon, ue = text.rpartition(":")
    if not colon:
        raise InputError(f"A link is written AP:UE, such as 2:5, not {shown(text)}.")
    return _node_id(scenario.aps, "AP", ap), _node_id(scenario.ues, "UE", ue)


def _assignment(nodes: Sequence[Node], kind: str, text: str) -> tuple[int, str]:
    node, equals, value = text.rpartition("=")
    if not equals:
        raise InputError(f"Write {kind}=VALUE, such as 3=2, not {shown(text)}.")
    return _node_id(nodes, kind, node), value


def _node_id(nodes: Sequence[Node], kind: str, text: str) -> int:
    """Names go first, since the output shows them and a name may be a number."""
    text = text.strip()
    found = (
        [node.id for node in nodes if node.label == text]
        or [node.id for node in nodes if str(node.id) == text]
        or [node.id for node in nodes if node.label.casefold() == text.casefold()]
    )
    if len(found) != 1:
        problem = "Several" if found else "No"
        raise InputError(f"{problem} {kind}s have the name or id {shown(text)}. Use an id from the scenario file.")
    return found[0]


def _number(text: str) -> float | str:
    """What is no number is left for the node's own check to report."""
    try:
        return float(text)
    except ValueError:
        return text
