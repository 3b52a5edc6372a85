"""A network: its nodes, its radio settings and its constraints. Immutable: every edit returns a new one."""

import re
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Complexes, Floats, Ints
from ..base.errors import InputError, checked_choice, checked_integer, checked_number, checked_switch, shown
from ..base.frozen import replaced, set_fields
from ..base.limits import MAX_APS, MAX_HOLD, MAX_SEED, MAX_SIDE_M, MAX_UES, MIN_SIDE_M
from ..channel.draws import Draws, UncorrelatedDraws
from ..channel.known import Channel
from ..channel.links import Links
from ..channel.measured import MeanGains, Measured, MeasuredChannel, as_measured, check_fit, drawn_layout
from ..channel.radio import Radio, checked_radio
from ..channel.site import Site
from ..channel.variates import Stream, uniform
from .constraints import Link, check_apart, checked_links, link_mask, links_among
from .ground import Origin, check_background
from .nodes import AccessPoint, User, checked_nodes, find_node, ids_of, next_id, positions_of
from .walls import Wall, checked_walls, ends_of, find_wall


@dataclass(frozen=True)
class Scenario:
    """A network of M APs and K UEs on an area. It is immutable, so every edit returns a new scenario.

    Edits name nodes by their ids. Arrays follow the order of `aps` and `ues`.

    Args:
        aps: A list of `AccessPoint`.
        ues: A list of `User`.
        side: The area's extent along x, in metres. It is a square unless it has a `depth`.
        seed: Fixes the shadowing, the fading and the choices of the scheme "random".
        radio: The radio settings.
        forced_links, forbidden_links: Pairs of an AP's id and a UE's id, which every pairing must have or must lack.
        budget, algorithm, wanted_bps: The backhaul budget, the scheme and the rate to plan for. They let a saved design
            open as it was left.
        measured: A channel, or a table of gains, in place of the model. `with_channel` and `import_channel` set it.
        has_positions: False if the nodes of a measured channel were only laid out for drawing.
        origin: Where the area lies in the coordinates of an imported file. `import_positions` sets it.
        background: The picture behind the area. `import_background` sets it.
        hold: The number of fading draws that one pairing must serve. The default of 1 is the paper's instant.
        max_links: The most UEs that an AP may serve, unless it has a cap of its own. None means no cap.
        active_aps: The most APs in use, which makes the APs candidate sites. None means no cap.
        depth: The area's extent along y, in metres. None means the same as `side`.
        walls: The walls that links lose power in. `add_wall` and `import_walls` set them.

    Raises:
        InputError: If a value is outside its range, a node is outside the area, two APs or two UEs share an id, or a
            link names no node or is both forced and forbidden.

    Example:
        >>> import dmimo
        >>> site = dmimo.Scenario([dmimo.AccessPoint(1, 20, 30, "Roof")], [dmimo.User(1, 100, 80)], side=300)
        >>> site.ap_names, site.ue_positions.tolist()
        (('Roof',), [[100.0, 80.0]])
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
    measured: Measured | None = None
    has_positions: bool = True
    origin: Origin | None = None
    background: str | None = field(default=None, repr=False)
    hold: int = 1
    max_links: int | None = None
    active_aps: int | None = None
    depth: float | None = None
    walls: tuple[Wall, ...] = ()

    def __post_init__(self) -> None:
        set_fields(self, side=_checked_side(self.side), seed=checked_integer("The seed", self.seed, 0, MAX_SEED))
        set_fields(self, depth=_checked_depth(self.depth))
        set_fields(
            self,
            walls=checked_walls(self.walls, self.extent),
            aps=checked_nodes(self.aps, AccessPoint, MAX_APS, self.extent),
            ues=checked_nodes(self.ues, User, MAX_UES, self.extent),
        )
        if checked_radio(self.radio).model.wraps and self.walls:
            raise InputError(
                f"The {self.radio.environment} model wraps around the area's edges, so it cannot have walls. "
                "Remove them, or choose another environment."
            )
        set_fields(
            self,
            forced_links=checked_links(self.forced_links, self.aps, self.ues),
            forbidden_links=checked_links(self.forbidden_links, self.aps, self.ues),
        )
        check_apart(self.forced_links, self.forbidden_links, self.aps, self.ues)
        if self.budget is not None:
            set_fields(self, budget=checked_integer("The budget", self.budget, 0, MAX_APS * MAX_UES))
        if self.algorithm is not None and not (
            isinstance(self.algorithm, str) and re.fullmatch(r"[\w-]{1,40}", self.algorithm)
        ):
            raise InputError(f"The algorithm must be a scheme's name, such as opt, not {shown(self.algorithm)}.")
        if self.wanted_bps is not None:
            set_fields(self, wanted_bps=checked_wanted_rate(self.wanted_bps))
        if self.origin is not None and not isinstance(self.origin, Origin):
            raise InputError(f"The origin comes from import_positions, and cannot be {shown(self.origin)}.")
        if self.background is not None:
            check_background(self.background)
        set_fields(self, hold=_checked_hold(self.hold))
        if self.max_links is not None:
            set_fields(self, max_links=checked_integer("The most links per AP", self.max_links, 1, MAX_UES))
        if self.active_aps is not None:
            set_fields(self, active_aps=checked_integer("The most APs in use", self.active_aps, 1, MAX_APS))
        self._check_measured()

    @classmethod
    def random(
        cls,
        aps: int = 6,
        ues: int = 6,
        side: float = 1000,
        seed: int = 1,
        radio: Radio | None = None,
        *,
        depth: float | None = None,
    ) -> "Scenario":
        """Drop nodes uniformly on the area. With the same seed, a larger drop holds the nodes of a smaller one.

        Args:
            aps, ues: How many APs and UEs to drop.
            side: The area's extent along x, in metres.
            seed: Fixes the positions and the channel.
            radio: The radio settings. `Radio()` if left out.
            depth: The area's extent along y. A square if left out.

        Returns:
            A scenario whose APs and UEs each have the ids 1, 2, ….

        Raises:
            InputError: If a value has the wrong type or is outside its range.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(aps=4, ues=3, side=500, seed=7).ue_names
            ('UE 1', 'UE 2', 'UE 3')
        """
        aps = checked_integer("The number of APs", aps, 0, MAX_APS)
        ues = checked_integer("The number of UEs", ues, 0, MAX_UES)
        side, seed = _checked_side(side), checked_integer("The seed", seed, 0, MAX_SEED)
        extent = np.array([side, _checked_depth(depth) or side])

        def drop(stream: Stream, count: int) -> Floats:
            return np.floor(1000 * extent * uniform(seed, stream, np.arange(count)[:, None], np.arange(2))) / 1000

        positions = drop(Stream.AP_POSITION, aps), drop(Stream.UE_POSITION, ues)
        return cls._at(*positions, side, seed=seed, radio=radio, depth=depth)

    @classmethod
    def from_channel(
        cls, channel: ArrayLike | Channel | Measured, *, radio: Radio | None = None, seed: int = 1
    ) -> "Scenario":
        """Make a network that is known only by its channel.

        Args:
            channel: A (K, M) matrix of complex amplitudes, already divided by the noise amplitude, or a `Channel`.
            radio: Gives the power, the bandwidth and the rate mapping. `Radio()` if left out.
            seed: For the scheme "random".

        Returns:
            A scenario whose nodes are laid out only for drawing, each near those that it hears best. It holds
            one pairing over all the channel's draws.

        Raises:
            InputError: If the channel is not a matrix of finite numbers, or has too many rows or columns.

        Example:
            >>> import dmimo
            >>> site = dmimo.Scenario.from_channel([[3, 1, 0], [1j, 2, 4]])
            >>> len(site.aps), len(site.ues), site.has_positions
            (3, 2, False)
        """
        measured, side = as_measured(channel), 1000.0
        nodes = cls._at(*drawn_layout(measured, side), side, seed=seed, radio=radio)
        return nodes._with_measured(measured).replace(has_positions=False)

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
    def extent(self) -> tuple[float, float]:
        """The size of the area along x and along y, in metres."""
        return self.side, self.depth or self.side

    @property
    def ap_positions(self) -> Floats:
        """The x and y of each AP in metres, as an (M, 2) array."""
        return positions_of(self.aps)

    @property
    def ue_positions(self) -> Floats:
        """The x and y of each UE in metres, as a (K, 2) array."""
        return positions_of(self.ues)

    @property
    def ap_names(self) -> tuple[str, ...]:
        """The name of each AP, or "AP" and its id if it has none."""
        return tuple(ap.label for ap in self.aps)

    @property
    def ue_names(self) -> tuple[str, ...]:
        """The name of each UE, or "UE" and its id if it has none."""
        return tuple(ue.label for ue in self.ues)

    @property
    def powers(self) -> Floats:
        """The power limit of each AP in watts, as an (M,) array."""
        return np.array([ap.power_w or self.radio.power_w for ap in self.aps], dtype=float)

    @property
    def antennas(self) -> Ints:
        """The number of antennas of each AP, as an (M,) array. A measured channel brings its own."""
        if isinstance(self.measured, MeasuredChannel):
            return self.measured.antennas.copy()
        return np.array([ap.antennas or self.radio.antennas for ap in self.aps], dtype=np.int64)

    @property
    def link_caps(self) -> Ints:
        """The most UEs that each AP may serve, as an (M,) array with K where there is no cap."""
        ues = len(self.ues)
        return np.array([min(ap.max_links or self.max_links or ues, ues) for ap in self.aps], dtype=np.int64)

    @property
    def forced(self) -> Bools:
        """The links that every pairing must have, as an (M, K) array of bool."""
        return link_mask(self.forced_links, self.aps, self.ues)

    @property
    def forbidden(self) -> Bools:
        """The links that no pairing may have, as an (M, K) array of bool."""
        return link_mask(self.forbidden_links, self.aps, self.ues)

    def channel(self, draw: int = 0) -> Complexes:
        """Compute the true channel H, of which the APs may know only an estimate.

        Args:
            draw: The number of the fading draw. The scenario's own is 0. The others have the same path loss and
                shadowing, and new fading. Those of a measured channel are its own draws.

        Returns:
            A (K, A) complex matrix with a column for each antenna, in which an AP's antennas are adjacent. It is
            divided by the noise amplitude, so that |h|² is the SNR at 1 W.

        Raises:
            InputError: If `draw` is not a whole number from 0, or is past a measured channel's last, or if the
                matrix would pass the limit on its size.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(aps=4, ues=3).channel(draw=5).shape
            (3, 4)
        """
        draw = checked_integer("The draw", draw, 0, MAX_SEED)
        if isinstance(self.measured, MeasuredChannel):
            return self.measured.true_draw(draw)
        return self._draws(draw, 1).true()[0]

    def _known_channel(self, draw: int = 0, hold: int | None = None) -> Channel:
        """The estimates over the noise amplitude, not scaled by power, of `hold` draws or the scenario's own count.

        Each `draw` is an independent set of draws, and `channel(draw)` is the truth of its first.
        """
        if not self.aps or not self.ues:
            raise InputError(f"The scenario has no {'UE' if self.aps else 'AP'}. Add at least one.")
        count = self.hold if hold is None else _checked_hold(hold)
        draw = checked_integer("The draw", draw, 0, MAX_SEED)
        if isinstance(self.measured, MeasuredChannel):
            return self.measured.known(draw, count, self.hold)
        return self._draws(draw, count).known()

    def _draws(self, draw: int, count: int) -> Draws:
        kind = Draws if self.measured is None else UncorrelatedDraws
        return kind(self._links(), self.antennas, draw, count, held=max(self.hold, count) > 1)

    def _site(self) -> Site:
        ids = ids_of(self.aps), ids_of(self.ues)
        loss_db = np.array([wall.loss_at(self.radio.carrier_hz) for wall in self.walls])
        return Site(self.ap_positions, self.ue_positions, *ids, self.extent, self.seed, ends_of(self.walls), loss_db)

    def _links(self) -> Links:
        if isinstance(self.measured, MeanGains):
            return self.measured.links(self._site(), self.radio)
        return Links.of(self._site(), self.radio)

    def replace(self, **fields: Any) -> "Scenario":
        """Change whole fields. A new `side` does not move the nodes.

        Args:
            **fields: Any arguments of `Scenario`, such as `seed`, `radio` or `budget`.

        Returns:
            A new scenario with those values.

        Raises:
            InputError: If a field is unknown, or `Scenario` refuses its value.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random().replace(budget=12, radio=dmimo.Radio("D1")).radio.environment
            'D1'
        """
        return replaced(self, fields)

    def add_ap(self, x: float, y: float, **fields: Any) -> "Scenario":
        """Add an AP. Its id is one above the highest so far.

        Args:
            x, y: The position, in metres.
            **fields: Other arguments of `AccessPoint`, such as `name`, `power_w` or `antennas`.

        Returns:
            A new scenario, with this AP last.

        Raises:
            InputError: If the AP is outside the area or past the limit on APs, if a field is unknown or bad, or if
                the channel is measured, and so has no values for a new node.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario(side=300).add_ap(20, 30, name="Roof").add_ap(250, 200).ap_names
            ('Roof', 'AP 2')
        """
        self._refuse_if_measured()
        return self.replace(aps=(*self.aps, replaced(AccessPoint(next_id(self.aps), x, y), fields)))

    def add_ue(self, x: float, y: float, **fields: Any) -> "Scenario":
        """Add a UE. Its id is one above the highest so far.

        Args:
            x, y: The position, in metres.
            **fields: The `name`, `weight` and `guaranteed_bps` of a `User`.

        Returns:
            A new scenario, with this UE last.

        Raises:
            InputError: If the UE is outside the area or past the limit on UEs, if a field is unknown or bad, or if
                the channel is measured, and so has no values for a new node.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario(side=300).add_ue(100, 80, weight=2).ues[0].weight
            2.0
        """
        self._refuse_if_measured()
        return self.replace(ues=(*self.ues, replaced(User(next_id(self.ues), x, y), fields)))

    def edit_ap(self, ap_id: int, **fields: Any) -> "Scenario":
        """Move an AP, or change its settings.

        Args:
            ap_id: The AP's id.
            **fields: New values for arguments of `AccessPoint`, such as `x`, `y`, `name`, `power_w` or `antennas`.

        Returns:
            A new scenario with the changed AP.

        Raises:
            InputError: If no AP has this id, or a field is unknown or bad.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(aps=3).edit_ap(2, power_w=5).powers.tolist()
            [1.0, 5.0, 1.0]
        """
        old = find_node(self.aps, ap_id, "AP")
        return self.replace(aps=tuple(replaced(ap, fields) if ap is old else ap for ap in self.aps))

    def edit_ue(self, ue_id: int, **fields: Any) -> "Scenario":
        """Move a UE, or change its name or the rate that it asks for.

        Args:
            ue_id: The UE's id.
            **fields: New values for `x`, `y`, `name`, `weight` or `guaranteed_bps`.

        Returns:
            A new scenario with the changed UE.

        Raises:
            InputError: If no UE has this id, or a field is unknown or bad.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random().edit_ue(1, x=40, y=60).ue_positions[0].tolist()
            [40.0, 60.0]
        """
        old = find_node(self.ues, ue_id, "UE")
        return self.replace(ues=tuple(replaced(ue, fields) if ue is old else ue for ue in self.ues))

    def remove_ap(self, ap_id: int) -> "Scenario":
        """Remove an AP, with its forced and forbidden links and its column of a measured channel.

        Args:
            ap_id: The AP's id.

        Returns:
            A new scenario, in which the other APs keep their ids.

        Raises:
            InputError: If no AP has this id.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(aps=3).remove_ap(2).ap_names
            ('AP 1', 'AP 3')
        """
        old = find_node(self.aps, ap_id, "AP")
        return self._keeping([ap is not old for ap in self.aps], [True] * len(self.ues))

    def remove_ue(self, ue_id: int) -> "Scenario":
        """Remove a UE, with its forced and forbidden links and its row of a measured channel.

        Args:
            ue_id: The UE's id.

        Returns:
            A new scenario, in which the other UEs keep their ids.

        Raises:
            InputError: If no UE has this id.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(ues=3).remove_ue(1).ue_names
            ('UE 2', 'UE 3')
        """
        old = find_node(self.ues, ue_id, "UE")
        return self._keeping([True] * len(self.aps), [ue is not old for ue in self.ues])

    def add_wall(
        self, x1: float, y1: float, x2: float, y2: float, material: str | None = None, *, loss_db: float | None = None
    ) -> "Scenario":
        """Add a straight wall. A link that crosses it loses power and its direct ray.

        Args:
            x1, y1, x2, y2: The wall's two ends, in metres.
            material: "light", "heavy", "glass", "coated-glass", "wood" or "concrete". "light" if there is no `loss_db`.
            loss_db: The wall's own loss, in place of a material.

        Returns:
            A new scenario, with this wall last in `walls`. Its id is one above the highest so far.

        Raises:
            InputError: If the wall has no length, leaves the area or is past the limit on walls, if its material or
                loss is bad or it has both, or if the channel model wraps around.

        Example:
            >>> import dmimo
            >>> office = dmimo.Scenario(side=60, depth=25, radio=dmimo.Radio.preset("office"))
            >>> office = office.add_wall(20, 0, 20, 25, material="concrete").add_wall(30, 0, 30, 10, loss_db=4)
            >>> [(wall.id, wall.material, wall.loss_db) for wall in office.walls]
            [(1, 'concrete', None), (2, None, 4.0)]
        """
        id = max((wall.id for wall in self.walls), default=0) + 1
        return self.replace(walls=(*self.walls, Wall(id, x1, y1, x2, y2, material, loss_db)))

    def edit_wall(self, wall_id: int, **fields: Any) -> "Scenario":
        """Move a wall, or change what it is made of.

        Args:
            wall_id: The wall's id.
            **fields: New values for `x1`, `y1`, `x2` and `y2`, and a `material` or a `loss_db`, which clears the other.

        Returns:
            A new scenario with the changed wall.

        Raises:
            InputError: If no wall has this id, or a field is unknown or bad.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario().add_wall(0, 5, 9, 5).edit_wall(1, x2=12, loss_db=6).walls[0]
            Wall(id=1, x1=0.0, y1=5.0, x2=12.0, y2=5.0, material=None, loss_db=6.0)
        """
        old = find_wall(self.walls, wall_id)
        if fields.get("material") is not None or fields.get("loss_db") is not None:
            fields = {"material": None, "loss_db": None} | fields
        return self.replace(walls=tuple(replaced(wall, fields) if wall is old else wall for wall in self.walls))

    def remove_wall(self, wall_id: int) -> "Scenario":
        """Remove a wall.

        Args:
            wall_id: The wall's id.

        Returns:
            A new scenario, in which the other walls keep their ids.

        Raises:
            InputError: If no wall has this id.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario().add_wall(0, 5, 9, 5).remove_wall(1).walls
            ()
        """
        old = find_wall(self.walls, wall_id)
        return self.replace(walls=tuple(wall for wall in self.walls if wall is not old))

    def with_link(self, ap_id: int, ue_id: int, state: str) -> "Scenario":
        """Force a link, forbid it, or free it again.

        Args:
            ap_id, ue_id: The ids of the link's two ends.
            state: "forced" puts the link in every pairing, "forbidden" in none, and "free" leaves it to the scheme.

        Returns:
            A new scenario with the link in that state.

        Raises:
            InputError: If an id or the state is unknown.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(aps=2, ues=2).with_link(1, 2, "forced").forced.tolist()
            [[False, True], [False, False]]
        """
        checked_choice("A link's state", state, ("forced", "forbidden", "free"))
        link = checked_links([(ap_id, ue_id)], self.aps, self.ues)
        return self.replace(
            forced_links=self.forced_links | link if state == "forced" else self.forced_links - link,
            forbidden_links=self.forbidden_links | link if state == "forbidden" else self.forbidden_links - link,
        )

    def with_channel(self, channel: ArrayLike | Channel | Measured | None) -> "Scenario":
        """Put a measured channel in place of the model, or go back to the model.

        Args:
            channel: A (K, M) matrix of complex amplitudes, divided by the noise amplitude, or a `Channel` with its
                antennas, draws and estimation error. None means the model.

        Returns:
            A new scenario with the same nodes. It holds one pairing over all the channel's draws.

        Raises:
            InputError: If the channel is not a matrix of finite numbers with a row per UE and a column per AP.

        Example:
            >>> import dmimo
            >>> dmimo.Scenario.random(aps=2, ues=1).with_channel([[3, 4j]]).channel().tolist()
            [[(3+0j), 4j]]
        """
        return self._with_measured(None if channel is None else as_measured(channel))

    def _with_measured(self, measured: Measured | None, **fields: Any) -> "Scenario":
        """A measured channel's draws come and go with it."""
        hold = 1 if isinstance(self.measured, MeasuredChannel) else self.hold
        hold = measured.draws if isinstance(measured, MeasuredChannel) else hold
        has_positions = self.has_positions or measured is None
        return self.replace(**{"measured": measured, "hold": hold, "has_positions": has_positions} | fields)

    def cleared(self) -> "Scenario":
        """The same area, walls, picture and settings, with no nodes."""
        return self._keeping([False] * len(self.aps), [False] * len(self.ues)).replace(origin=None)

    def resized(self, side: float, depth: float | None = None) -> "Scenario":
        """Without a `depth`, the area keeps its shape.

        Nodes and walls stretch with the area, unless they were imported: real positions stay where they are.
        """
        side = _checked_side(side)
        if depth is None and self.depth is not None:
            depth = round(self.depth * side / self.side, 6)
        depth = _checked_depth(depth)
        if self.origin is not None:
            return self.replace(side=side, depth=depth)
        edges = {"x": (self.side, side), "y": (self.extent[1], depth or side)}

        def stretched(record: Any, *names: str) -> Any:
            scaled = ((name, getattr(record, name), *edges[name[0]]) for name in names)
            return replaced(record, {name: min(round(value * new / old, 6), new) for name, value, old, new in scaled})

        aps, ues = (tuple(stretched(node, "x", "y") for node in nodes) for nodes in (self.aps, self.ues))
        walls = tuple(stretched(wall, "x1", "y1", "x2", "y2") for wall in self.walls)
        return self.replace(side=side, depth=depth, aps=aps, ues=ues, walls=walls)

    def _keeping(self, ap_kept: list[bool], ue_kept: list[bool]) -> "Scenario":
        aps = tuple(ap for ap, kept in zip(self.aps, ap_kept, strict=True) if kept)
        ues = tuple(ue for ue, kept in zip(self.ues, ue_kept, strict=True) if kept)
        measured = self.measured.kept(ue_kept, ap_kept) if self.measured is not None and aps and ues else None
        return self._with_measured(
            measured,
            aps=aps,
            ues=ues,
            forced_links=links_among(self.forced_links, aps, ues),
            forbidden_links=links_among(self.forbidden_links, aps, ues),
            **({} if measured is None else {"hold": self.hold}),
        )

    def _check_measured(self) -> None:
        if not checked_switch("has_positions", self.has_positions) and self.measured is None:
            raise InputError("A scenario without positions needs a channel matrix.")
        if self.measured is not None:
            check_fit(self.measured, len(self.ues), len(self.aps), self.hold)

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


def _checked_hold(hold: object) -> int:
    return checked_integer("The number of draws that a pairing is held for", hold, 1, MAX_HOLD)


def _checked_depth(depth: object) -> float | None:
    return None if depth is None else checked_number("The depth of the area", depth, MIN_SIDE_M, MAX_SIDE_M, "m")


def _checked_side(side: object) -> float:
    return checked_number("The side of the square", side, MIN_SIDE_M, MAX_SIDE_M, "m")
