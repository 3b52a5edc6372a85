"""Forced and forbidden links. A link names its two nodes by id, so it outlives edits of the other nodes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..base.arrays import Bools
from ..base.errors import InputError, checked_integer, shown
from .nodes import Node, find_node

Link = tuple[int, int]  # AP id, UE id


def checked_links(links: Any, aps: Sequence[Node], ues: Sequence[Node]) -> frozenset[Link]:
    try:
        pairs = [(ap, ue) for ap, ue in links]
    except (TypeError, ValueError):
        raise InputError("Forced and forbidden links must be lists of pairs: an AP's id and a UE's id.") from None
    checked = frozenset((checked_integer("An AP's id", ap), checked_integer("A UE's id", ue)) for ap, ue in pairs)
    for end, nodes, kind in ((0, aps, "AP"), (1, ues, "UE")):
        if unknown := {link[end] for link in checked} - {node.id for node in nodes}:
            raise InputError(f"A link names {kind} {shown(min(unknown))}, but no {kind} has that id. Remove it.")
    return checked


def check_apart(forced: frozenset[Link], forbidden: frozenset[Link], aps: Sequence[Node], ues: Sequence[Node]) -> None:
    if both := forced & forbidden:
        ap, ue = min(both)
        names = f"{find_node(aps, ap, 'AP').label} to {find_node(ues, ue, 'UE').label}"
        raise InputError(f"The link from {names} is both forced and forbidden. Keep one of the two.")


def links_among(links: frozenset[Link], aps: Sequence[Node], ues: Sequence[Node]) -> frozenset[Link]:
    """Those that have both their ends among these nodes."""
    ap_ids, ue_ids = {ap.id for ap in aps}, {ue.id for ue in ues}
    return frozenset((ap, ue) for ap, ue in links if ap in ap_ids and ue in ue_ids)


def link_mask(links: frozenset[Link], aps: Sequence[Node], ues: Sequence[Node]) -> Bools:
    """(M, K), like a pairing."""
    rows = {ap.id: row for row, ap in enumerate(aps)}
    columns = {ue.id: column for column, ue in enumerate(ues)}
    mask = np.zeros((len(aps), len(ues)), dtype=bool)
    for ap, ue in links:
        mask[rows[ap], columns[ue]] = True
    return mask
