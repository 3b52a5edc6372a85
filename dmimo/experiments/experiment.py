"""The settings of an experiment, which fix every one of its drops."""

import dataclasses
import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, checked_choice, checked_integer, checked_number, shown
from ..base.frozen import set_fields
from ..base.limits import MAX_DROPS, MAX_SEED, MAX_SWEEP_POINTS, MAX_SWEEP_SOLVES
from ..base.units import counted
from ..channel.known import check_channel_room
from ..channel.radio import Radio, checked_radio
from ..channel.variates import Stream, uniform
from ..network.scenario import Scenario
from ..pairing.registry import Algorithm
from ..pairing.sizes import Size
from ..solving.comparison import prompt_schemes
from .axes import AXES, PAPER_VALUES
from .presets import PRESET_SWEEPS
from .schemes import checked_schemes

_DEFAULT_LINKS_PER_UE = 2
_MOST_DEFAULT_BUDGETS = 6


class Point(NamedTuple):
    """One combination of an experiment's values."""

    aps: int
    ues: int
    side: float
    power: float
    antennas: int
    pilots: int | None
    hold: int
    max_links: int | None
    active_aps: int | None
    budget: int


@dataclass(frozen=True, init=False)
class Experiment:
    """The settings of a sweep: every scheme at every combination of the values, all on the same seeded drops.

    Args:
        aps, ues: The numbers of APs and UEs. These and the next four take one value or several.
        side: The side of the square, in metres.
        power: The power limit of each AP, in watts. That of `radio` if left out.
        budgets: The backhaul budgets.
        links_per_ue: Instead of `budgets`, for budgets of that many times K. With neither, they are K, 2K, … up to
            six budgets if nothing else varies, and otherwise 2K.
        algorithms: Names of schemes, or your own functions. By default, all that are prompt on the largest network.
        drops: The number of random networks.
        seed: Fixes every drop.
        time_limit: Seconds for each solve, or None for no limit.
        radio: The radio settings. `Radio()` if left out.
        antennas, pilots: Those of `radio` if left out. These and the next three take one value or several. In a list
            of pilots, None means a known channel.
        hold: The number of fading draws that one pairing must serve.
        max_links, active_aps: The most UEs of an AP, and the most APs in use. None means no cap.
        depth: The area's extent along y, in metres, for every `side`. A square if left out.

    Raises:
        InputError: If a value is unknown or outside its range, if a budget is below K, if both `budgets` and
            `links_per_ue` are given, or if the sweep would be past the limits on combinations, solves or channels.

    Example:
        >>> import dmimo
        >>> print(dmimo.Experiment(aps=4, ues=3, side=[500, 1000], algorithms=["opt", "clust-1"], drops=50))
        50 drops of 4 APs; 3 UEs; 500, 1000 m; 1 W; 6 links; 2 schemes
    """

    aps: tuple[int, ...]
    ues: tuple[int, ...]
    side: tuple[float, ...]
    power: tuple[float, ...]
    budgets: tuple[int, ...] | None
    links_per_ue: tuple[int, ...] | None
    algorithms: tuple[str, ...]
    drops: int
    seed: int
    time_limit: float | None
    radio: Radio
    antennas: tuple[int, ...]
    pilots: tuple[int | None, ...]
    hold: tuple[int, ...]
    max_links: tuple[int | None, ...]
    active_aps: tuple[int | None, ...]
    depth: float | None

    def __init__(
        self,
        *,
        aps: int | Iterable[int] = 6,
        ues: int | Iterable[int] = 6,
        side: float | Iterable[float] = 1000,
        power: float | Iterable[float] | None = None,
        budgets: int | Iterable[int] | None = None,
        links_per_ue: int | Iterable[int] | None = None,
        algorithms: Algorithm | Iterable[Algorithm] | None = None,
        drops: int = 200,
        seed: int = 1,
        time_limit: float | None = 60,
        radio: Radio | None = None,
        antennas: int | Iterable[int] | None = None,
        pilots: int | Iterable[int | None] | None = None,
        hold: int | Iterable[int] = 1,
        max_links: int | Iterable[int | None] | None = None,
        active_aps: int | Iterable[int | None] | None = None,
        depth: float | None = None,
    ) -> None:
        radio = Radio() if radio is None else checked_radio(radio)
        network = {
            "aps": aps,
            "ues": ues,
            "side": side,
            "power": radio.power_w if power is None else power,
            "antennas": radio.antennas if antennas is None else antennas,
            "pilots": radio.pilots if pilots is None else pilots,
            "hold": hold,
            "max_links": max_links,
            "active_aps": active_aps,
        }
        set_fields(self, **{name: AXES[name].checked(values) for name, values in network.items()})
        self._set_budgets(budgets, links_per_ue)
        unlimited = time_limit is None or time_limit == math.inf
        set_fields(
            self,
            algorithms=checked_schemes(prompt_schemes(self.size) if algorithms is None else algorithms),
            drops=checked_integer("The number of drops", drops, 1, MAX_DROPS),
            seed=checked_integer("The seed", seed, 0, MAX_SEED),
            time_limit=None if unlimited else checked_number("The time limit", time_limit, 0, unit="s"),
            radio=dataclasses.replace(radio, power_w=self.power[0], antennas=self.antennas[0], pilots=self.pilots[0]),
            depth=Scenario(depth=depth).depth,
        )
        self._check_size()
        for count in self.pilots:
            self.radio_with(count)  # they must fit in a block

    @classmethod
    def preset(cls, name: str, **settings: Any) -> "Experiment":
        """A sweep with the radio settings of `Radio.preset`, on an area that suits them.

        Args:
            name: The preset. "cell-free" is the book's example: 20 drops of 100 APs and 40 UEs, held over 32 draws.
            **settings: Any arguments of `Experiment`.

        Returns:
            That experiment, with `settings` in place of the preset's own.

        Raises:
            InputError: If the preset is unknown, or `Experiment` refuses a value.

        Example:
            >>> import dmimo
            >>> book = dmimo.Experiment.preset("cell-free", pilots=[5, 10])
            >>> book.aps, book.antennas, book.pilots, book.budgets
            ((100,), (4,), (5, 10), (80,))
        """
        return cls(**{"radio": Radio.preset(name), **PRESET_SWEEPS[name], **settings})

    @property
    def axes(self) -> dict[str, tuple[Any, ...]]:
        """The values of each quantity that it mentions. The last is "budget" or "links_per_ue"."""
        axes = self._every_axis
        return {name: values for name, values in axes.items() if name not in PAPER_VALUES or name in self.extensions}

    @property
    def extensions(self) -> list[str]:
        """The quantities in which it leaves the paper's problem."""
        return [name for name, value in PAPER_VALUES.items() if getattr(self, name) != (value,)]

    @property
    def has_fresh_rates(self) -> bool:
        """Whether each pairing is also held through draws that it was not chosen for."""
        return self.hold[-1] > 1

    @property
    def size(self) -> Size:
        """Of its largest network."""
        return Size(self.aps[-1], self.ues[-1], self.antennas[-1], self.hold[-1], self.pilots[0] is not None)

    @property
    def kernel_groups(self) -> list[str]:
        has_plain = self.antennas[0] == self.hold[0] == 1 and None in self.pilots
        has_caps = any(cap is not None for cap in (*self.max_links, *self.active_aps))
        return ["solver"] * has_plain + ["capped"] * (has_plain and has_caps) + ["wide"] * (self.size.work > 1)

    @property
    def varied(self) -> list[str]:
        return [name for name, values in self.axes.items() if len(values) > 1]

    @cached_property
    def points(self) -> list[Point]:
        """Every combination, with the budget changing fastest."""
        return [
            Point._make((aps, ues, *rest, links if self.budgets else links * ues))
            for aps, ues, *rest, links in itertools.product(*self._every_axis.values())
        ]

    @property
    def solves(self) -> int:
        return self.drops * math.prod(map(len, self.axes.values())) * len(self.algorithms)

    def point_index(self, at: Mapping[str, object]) -> int:
        """The place in `points` of the one with these values. A quantity that is not named takes its first."""
        for name in at:
            checked_choice("The quantity to fix", name, self._every_axis)
        index = 0
        for name, values in self._every_axis.items():
            if (value := at.get(name, values[0])) not in values:
                raise InputError(f"The experiment has {AXES[name].describe(values)}, not {shown(value)}. Choose one.")
            index = index * len(values) + values.index(value)
        return index

    def drop_seed(self, drop: int) -> int:
        """Seeds run on from a scattered start, so the experiments with seeds 1 and 2 share no drops."""
        start = int(uniform(self.seed, Stream.SAMPLE)[0] * (MAX_SEED + 1))
        return (start + checked_integer("The drop", drop, 0, self.drops - 1)) % (MAX_SEED + 1)

    def scenario(self, drop: int, **at: float | None) -> Scenario:
        """Make the network of one drop.

        Args:
            drop: The drop's number, counted from 0.
            **at: Values of the quantities that vary, such as `side`, `antennas`, and `budget` or `links_per_ue`.
                One that is left out takes its first value.

        Returns:
            The scenario that a sweep solves there, with its budget.

        Raises:
            InputError: If the experiment has no such drop, quantity or value.

        Example:
            >>> import dmimo
            >>> scenario = dmimo.Experiment(side=[500, 1000], budgets=[6, 12]).scenario(17, budget=12)
            >>> scenario.side, scenario.budget
            (500.0, 12)
        """
        return self.scenario_at(drop, self.points[self.point_index(at)])

    def scenario_at(self, drop: int, point: Point) -> Scenario:
        radio = dataclasses.replace(self.radio, power_w=point.power, antennas=point.antennas, pilots=point.pilots)
        scenario = Scenario.random(point.aps, point.ues, point.side, self.drop_seed(drop), radio, depth=self.depth)
        return scenario.replace(
            budget=point.budget, hold=point.hold, max_links=point.max_links, active_aps=point.active_aps
        )

    def radio_with(self, pilots: int | None) -> Radio:
        """For rates, which depend on no other quantity."""
        return self.radio if pilots == self.radio.pilots else dataclasses.replace(self.radio, pilots=pilots)

    def phrases(self, values: Mapping[str, Iterable[float | None]]) -> list[str]:
        """As in ["6 APs", "250, 500 m"]."""
        texts = [AXES[name].describe(chosen) for name, chosen in values.items()]
        return texts + ([] if self.depth is None else [f"{self.depth:g} m deep"])

    def __str__(self) -> str:
        values = "; ".join(self.phrases(self.axes))
        return f"{counted(self.drops, 'drop')} of {values}; {counted(len(self.algorithms), 'scheme')}"

    def __getstate__(self) -> dict[str, Any]:
        """It is sent with every drop, and a worker can list the points itself."""
        return {name: value for name, value in vars(self).items() if name != "points"}

    @property
    def _every_axis(self) -> dict[str, tuple[Any, ...]]:
        last = {"budget": self.budgets} if self.budgets else {"links_per_ue": self.links_per_ue or ()}
        return {name: getattr(self, name) for name in Point._fields[:-1]} | last

    def _set_budgets(self, budgets: object, links_per_ue: object) -> None:
        if budgets is not None and links_per_ue is not None:
            raise InputError("Give budgets or links per UE, not both.")
        if budgets is not None:
            totals = AXES["budget"].checked(budgets)
            if totals[0] < self.ues[-1]:
                raise InputError(
                    f"A budget of {totals[0]} is below K = {self.ues[-1]}: every UE needs a link. "
                    "Raise the budget, or give links per UE."
                )
            set_fields(self, budgets=totals, links_per_ue=None)
            return
        shares = self._default_shares() if links_per_ue is None else AXES["links_per_ue"].checked(links_per_ue)
        if len(self.ues) == 1:
            set_fields(self, budgets=tuple(share * self.ues[0] for share in shares), links_per_ue=None)
        else:
            set_fields(self, budgets=None, links_per_ue=shares)

    def _default_shares(self) -> tuple[int, ...]:
        if any(len(getattr(self, name)) > 1 for name in Point._fields[:-1]):
            return (_DEFAULT_LINKS_PER_UE,)
        return tuple(range(1, min(self.aps[0], _MOST_DEFAULT_BUDGETS) + 1))

    def _check_size(self) -> None:
        size = self.size
        check_channel_room(size.draws, size.ues, np.full(size.aps, self.antennas[-1]), size.is_estimated)
        if (points := math.prod(map(len, self.axes.values()))) > MAX_SWEEP_POINTS:
            raise InputError(f"The values make {points} combinations, and the limit is {MAX_SWEEP_POINTS}. Use fewer.")
        if self.solves > MAX_SWEEP_SOLVES:
            raise InputError(
                f"The experiment has {self.solves:,} solves, and the limit is {MAX_SWEEP_SOLVES:,}. "
                "Split it into several, with different seeds."
            )
