"""A network: its nodes, its radio settings and its constraints. Immutable: every edit returns a new one."""

import dataclasses
import re
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Complexes, Floats
from ..base.errors import InputError, checked_choice, checked_integer, checked_number, checked_switch, shown
from ..base.frozen import replaced, set_fields
from ..base.limits import MAX_APS, MAX_SEED, MAX_SIDE_M, MAX_UES, MIN_SIDE_M
from ..channel.links import Links
from ..channel.measured import MeasuredChannel
from ..channel.radio import Radio, checked_radio
from ..channel.variates import Stream, uniform
from .constraints import Link, check_apart, checked_links, link_mask, links_among
from .ground import Origin, check_background
from .nodes import AccessPoint, Node, User, checked_nodes, find_node, ids_of, next_id, positions_of


@dataclass(frozen=True)
class Scenario:
    """APs and UEs on a square of `side` metres.

    `budget`, `algorithm` and `wanted_bps`, the rate to plan for, let a saved design open as it was left. A `measured`
    channel takes the place of the model. `has_positions` is false where the nodes were only laid out for drawing.
    """

    aps: tuple[AccessPoint, ...] = ()
    ues: tuple[User, ...] = ()
    side: float = 1000.0
    seed: int = 1
    radio: Radio = field(default_factory=Radio)
    _: KW_ONLY
    forced_links: frozenset[Link] = frozenset()
    forbidden_links: frozenset[Link] = frozenset()
    budget: int | None = None
    algorithm: str | None = None
    wanted_bps: float | None = None
    measured: MeasuredChannel | None = None
    has_positions: bool = True
    origin: Origin | None = None
    background: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        set_fields(self, side=_checked_side(self.side), seed=checked_integer("The seed", self.seed, 0, MAX_SEED))
        set_fields(
            self,
            aps=checked_nodes(self.aps, AccessPoint, MAX_APS, self.side),
            ues=checked_nodes(self.ues, User, MAX_UES, self.side),
        )
        checked_radio(self.radio)
        set_fields(
            self,
            forced_links=checked_links(self.forced_links, self.aps, self.ues),
            forbidden_links=checked_links(self.forbidden_links, self.aps, self.ues),
        )
        check_apart(self.forced_links, self.forbidden_links, self.aps, self.ues)
        if self.budget is not None:
            set_fields(self, budget=checked_integer("The budget", self.budget, 0, MAX_APS * MAX_UES))
        if self.algorithm is not None and not (
            isinstance(self.algorithm, str) and re.fullmatch(r"[a-z0-9-]{1,40}", self.algorithm)
        ):
            raise InputError(f"The algorithm must be a scheme's name, such as opt, not {shown(self.algorithm)}.")
        if self.wanted_bps is not None:
            set_fields(self, wanted_bps=checked_wanted_rate(self.wanted_bps))
        if self.origin is not None and not isinstance(self.origin, Origin):
            raise InputError(f"The origin comes from import_positions, and cannot be {shown(self.origin)}.")
        if self.background is not None:
            check_background(self.background)
        self._check_measured()

    @classmethod
    def random(
        cls, aps: int = 6, ues: int = 6, side: float = 1000, seed: int = 1, radio: Radio | None = None
    ) -> "Scenario":
        """Nodes dropped uniformly. With the same seed, a larger drop holds the nodes of a smaller one."""
        aps = checked_integer("The number of APs", aps, 0, MAX_APS)
        ues = checked_integer("The number of UEs", ues, 0, MAX_UES)
        side, seed = _checked_side(side), checked_integer("The seed", seed, 0, MAX_SEED)

        def drop(stream: Stream, count: int) -> Floats:
            return np.floor(1000 * side * uniform(seed, stream, np.arange(count)[:, None], np.arange(2))) / 1000

        return cls._at(drop(Stream.AP_POSITION, aps), drop(Stream.UE_POSITION, ues), side, seed=seed, radio=radio)

    @classmethod
    def from_channel(cls, channel: ArrayLike, *, radio: Radio | None = None, seed: int = 1) -> "Scenario":
        """A network known only by its (K, M) channel, which is already divided by the noise amplitude."""
        measured, side = MeasuredChannel(channel), 1000.0
        return cls._at(*measured.layout(side), side, seed=seed, radio=radio, measured=measured, has_positions=False)

    @classmethod
    def _at(cls, aps: Floats, ues: Floats, side: float, radio: Radio | None, **fields: Any) -> "Scenario":
        return cls(
            tuple(AccessPoint(index, x, y) for index, (x, y) in enumerate(aps.tolist(), 1)),
            tuple(User(index, x, y) for index, (x, y) in enumerate(ues.tolist(), 1)),
            side,
            radio=Radio() if radio is None else radio,
            **fields,
        )

    @property
    def ap_positions(self) -> Floats:
        """(M, 2), in metres."""
        return positions_of(self.aps)

    @property
    def ue_positions(self) -> Floats:
        """(K, 2), in metres."""
        return positions_of(self.ues)

    @property
    def ap_names(self) -> tuple[str, ...]:
        return tuple(ap.label for ap in self.aps)

    @property
    def ue_names(self) -> tuple[str, ...]:
        return tuple(ue.label for ue in self.ues)

    @property
    def powers(self) -> Floats:
        """(M,) power limits in watts."""
        return np.array([ap.power_w or self.radio.power_w for ap in self.aps], dtype=float)

    @property
    def forced(self) -> Bools:
        """(M, K), like a pairing."""
        return link_mask(self.forced_links, self.aps, self.ues)

    @property
    def forbidden(self) -> Bools:
        """(M, K), like a pairing."""
        return link_mask(self.forbidden_links, self.aps, self.ues)

    def channel(self, draw: int = 0) -> Complexes:
        """H, (K, M), divided by the noise amplitude. Other draws keep path loss and shadowing, and fade anew."""
        draw = checked_integer("The draw", draw, 0, MAX_SEED)
        if self.measured is None:
            links = Links.between(self.ap_positions, self.ue_positions, self.radio, self.seed)
            return links.channel(ids_of(self.aps), ids_of(self.ues), draw)
        if draw:
            raise InputError("An imported channel is a single draw. Go back to the channel model for other draws.")
        return self.measured.values.copy()

    def replace(self, **fields: Any) -> "Scenario":
        return replaced(self, fields)

    def add_ap(self, x: float, y: float, **fields: Any) -> "Scenario":
        self._refuse_if_measured()
        return self.replace(aps=(*self.aps, replaced(AccessPoint(next_id(self.aps), x, y), fields)))

    def add_ue(self, x: float, y: float, **fields: Any) -> "Scenario":
        self._refuse_if_measured()
        return self.replace(ues=(*self.ues, replaced(User(next_id(self.ues), x, y), fields)))

    def edit_ap(self, ap_id: int, **fields: Any) -> "Scenario":
        old = find_node(self.aps, ap_id, "AP")
        return self.replace(aps=tuple(replaced(ap, fields) if ap is old else ap for ap in self.aps))

    def edit_ue(self, ue_id: int, **fields: Any) -> "Scenario":
        old = find_node(self.ues, ue_id, "UE")
        return self.replace(ues=tuple(replaced(ue, fields) if ue is old else ue for ue in self.ues))

    def remove_ap(self, ap_id: int) -> "Scenario":
        old = find_node(self.aps, ap_id, "AP")
        return self._keeping([ap is not old for ap in self.aps], [True] * len(self.ues))

    def remove_ue(self, ue_id: int) -> "Scenario":
        old = find_node(self.ues, ue_id, "UE")
        return self._keeping([True] * len(self.aps), [ue is not old for ue in self.ues])

    def with_link(self, ap_id: int, ue_id: int, state: str) -> "Scenario":
        """Make one link "forced", "forbidden" or "free"."""
        checked_choice("A link's state", state, ("forced", "forbidden", "free"))
        link = checked_links([(ap_id, ue_id)], self.aps, self.ues)
        return self.replace(
            forced_links=self.forced_links | link if state == "forced" else self.forced_links - link,
            forbidden_links=self.forbidden_links | link if state == "forbidden" else self.forbidden_links - link,
        )

    def with_channel(self, channel: ArrayLike | None) -> "Scenario":
        """The same nodes with a measured (K, M) channel, or with the model again if it is None."""
        if channel is None:
            return self.replace(measured=None, has_positions=True)
        return self.replace(measured=MeasuredChannel(channel))

    def cleared(self) -> "Scenario":
        """The same square, picture and settings, with no nodes."""
        return self._keeping([False] * len(self.aps), [False] * len(self.ues)).replace(origin=None)

    def resized(self, side: float) -> "Scenario":
        """The layout stretches with the square, unless it was imported: real positions stay where they are."""
        side = _checked_side(side)
        if self.origin is not None:
            return self.replace(side=side)

        def stretched(node: Node) -> Node:
            x, y = (min(round(value * side / self.side, 6), side) for value in (node.x, node.y))
            return dataclasses.replace(node, x=x, y=y)

        return self.replace(side=side, aps=tuple(map(stretched, self.aps)), ues=tuple(map(stretched, self.ues)))

    def _keeping(self, ap_kept: list[bool], ue_kept: list[bool]) -> "Scenario":
        aps = tuple(ap for ap, kept in zip(self.aps, ap_kept, strict=True) if kept)
        ues = tuple(ue for ue, kept in zip(self.ues, ue_kept, strict=True) if kept)
        measured = None
        if self.measured is not None and aps and ues:
            measured = MeasuredChannel(self.measured.values[ue_kept][:, ap_kept])
        return self.replace(
            aps=aps,
            ues=ues,
            forced_links=links_among(self.forced_links, aps, ues),
            forbidden_links=links_among(self.forbidden_links, aps, ues),
            measured=measured,
            has_positions=self.has_positions or measured is None,
        )

    def _check_measured(self) -> None:
        if not checked_switch("has_positions", self.has_positions) and self.measured is None:
            raise InputError("A scenario without positions needs a channel matrix.")
        if self.measured is None:
            return
        if not isinstance(self.measured, MeasuredChannel):
            raise InputError("Give a scenario its channel matrix through with_channel().")
        if self.measured.values.shape != (len(self.ues), len(self.aps)):
            rows, columns = self.measured.values.shape
            raise InputError(
                f"The channel is {rows}×{columns}, but {len(self.ues)} UEs and {len(self.aps)} APs need "
                f"{len(self.ues)}×{len(self.aps)}. Check its orientation and the nodes."
            )

    def _refuse_if_measured(self) -> None:
        if self.measured is not None:
            raise InputError("An imported channel has no values for a new node. Go back to the channel model first.")


def checked_scenario(scenario: object) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise InputError(
            f"Give a dmimo.Scenario, not {shown(scenario)}. "
            "For a file use dmimo.load, and for a channel matrix Scenario.from_channel."
        )
    return scenario


def checked_wanted_rate(rate_bps: object) -> float:
    return checked_number("The wanted rate", rate_bps, 1, 1e12, "bit/s")


def _checked_side(side: object) -> float:
    return checked_number("The side of the square", side, MIN_SIDE_M, MAX_SIDE_M, "m")
