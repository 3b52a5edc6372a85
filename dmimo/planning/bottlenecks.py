"""What limits a network: the APs and UEs with the highest prices, and what relieving each would gain."""

import threading
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.errors import InputError
from ..base.units import format_gain, format_rate
from ..formulation.problem import Problem
from ..formulation.solution import Solution, checked_solution
from ..network.scenario import Scenario
from ..precoding import best_precoder
from ..solving.solve import check_controls, started_clock
from ..solving.warmup import group_for, warm_up
from .searching import most_links
from .shared import common_rate, is_drawn, problem_of, scope_of, with_more_power

_MOST_NAMED = 3
# A price under this share of the highest is not worth naming.
_LEAST_SHARE = 0.25
# Shares of the rate: a node is named if its relief gains the first, and the second counts as much.
_SOME_GAIN, _MUCH_GAIN = 0.005, 0.05


@dataclass(frozen=True)
class Standing:
    """The common rate, or else the SINR by which the guaranteed rates are missed."""

    rate_bps: float
    shortfall_db: float

    def beats(self, other: "Standing", margin: float = 0.0) -> bool:
        """`margin` is a share of the other's rate, or of its shortfall."""
        if self.shortfall_db or other.shortfall_db:
            return self.shortfall_db < (1 - margin) * other.shortfall_db
        return self.rate_bps > (1 + margin) * other.rate_bps

    def compared_with(self, now: "Standing") -> str:
        """What follows "would"."""
        if self.shortfall_db:
            return f"leave them {self.shortfall_db:.1f} dB short"
        if now.shortfall_db:
            return f"meet them, with a common rate of {format_rate(self.rate_bps)}"
        return f"give {format_rate(self.rate_bps)} ({format_gain(self.rate_bps, now.rate_bps)})"


@dataclass(frozen=True)
class Bottleneck:
    """`relieved` is the network on the same links, with this AP's power doubled or this UE taken away."""

    kind: str  # "AP" or "UE"
    index: int  # zero-based
    name: str
    price: float  # its share of all AP prices, or of all UE prices
    relieved: Standing


@dataclass(frozen=True)
class Bottlenecks:
    """The answer of `bottlenecks`. It prints in plain words.

    Attributes:
        aps, ues: Up to three nodes each, with the highest price first. Each has its `index` from 0, its `name`, its
            `price`, and `relieved`: the network with that AP's power doubled, or with that UE taken away. A node whose
            relief gains under 0.5% is left out.
        now: The network as it is. Like the next two and `relieved`, it has `rate_bps` and `shortfall_db`.
        full_sharing: The network with every link that is not forbidden.
        double_power: The network on the same links, with twice the power at every AP.
        within_caps: Where the caps forbid full sharing, the best pairing that a brief search finds with no budget.
        known_channel: Where the APs estimate the channel from pilots, the same links with a perfectly known one.
    """

    aps: tuple[Bottleneck, ...]
    ues: tuple[Bottleneck, ...]
    now: Standing
    full_sharing: Standing
    double_power: Standing
    within_caps: Standing | None = None
    known_channel: Standing | None = None
    scope: str = field(default="", repr=False)

    @property
    def verdict(self) -> str:
        now, sharing, power = self.now, self.full_sharing, self.double_power
        if now.shortfall_db:
            state = f"The guaranteed rates are missed by {now.shortfall_db:.1f} dB of SINR"
        else:
            state = f"The common rate is {format_rate(now.rate_bps)}"
        links, known = self.within_caps or sharing, self.known_channel
        options = [f"full sharing would {sharing.compared_with(now)}"]
        if self.within_caps:
            options = [f"more links within the caps would {links.compared_with(now)}", f"without the caps {options[0]}"]
        if self.within_caps and sharing.beats(links, _MUCH_GAIN) and sharing.beats(power):
            cause = "The caps limit this network more than power does"
        elif not links.beats(now, _MUCH_GAIN) and not power.beats(now, _MUCH_GAIN):
            cause = "Neither more links nor more power would help much"
        elif links.beats(power):
            cause = "The links limit this network more than power does"
        else:
            cause = "Power limits this network more than the links do"
        verdict = (
            f"{state}. {cause}: {', '.join(options)}, and twice the power everywhere would {power.compared_with(now)}."
        )
        if known and known.beats(now, _MUCH_GAIN):
            verdict += f" A perfectly known channel, with no pilots, would {known.compared_with(now)}."
        return verdict

    def explained(self, node: Bottleneck) -> str:
        """What follows the node's name."""
        if node.kind == "AP":
            role, relief = f"is at its power limit, with {node.price:.0%} of the APs' price", "Twice its power"
        else:
            role, relief = f"is costly to serve, with {node.price:.0%} of the UEs' price", "Taking it away"
        return f"{role}. {relief} would {node.relieved.compared_with(self.now)}."

    def __str__(self) -> str:
        nodes = (f"{node.name} {self.explained(node)}" for node in (*self.aps, *self.ues))
        return "\n".join([self.verdict, *nodes, f"This is for {self.scope} only."])


def bottlenecks(scenario: Scenario, solution: Solution, *, cancel: threading.Event | None = None) -> Bottlenecks:
    """Find the APs and UEs that hold back a pairing, and whether more links or more power would help more.

    An AP's price is its share of what a little more power at every AP would gain. A UE's price is its share of what a
    little less noise at every UE would gain. The prices pick the nodes, and each gain comes from a solve of its own.

    Args:
        scenario: The network.
        solution: A solution for it, of which only the pairing is used.
        cancel: An event that ends the work.

    Returns:
        An answer whose `aps` and `ues` are the nodes with the highest prices, as far as relieving them gains something.
        Its `now`, `full_sharing` and `double_power`, and each node's `relieved`, have a `rate_bps` and a
        `shortfall_db`.

    Raises:
        InputError: If an argument has the wrong type, the pairing is not legal in this scenario, or the solver finds
            no prices for it.
        concurrent.futures.CancelledError: After a cancel.

    Example:
        >>> import dmimo
        >>> scenario = dmimo.Scenario.random(aps=4, ues=3, seed=1)
        >>> found = dmimo.bottlenecks(scenario, dmimo.solve(scenario, budget=6))
        >>> found.aps[0].name, found.ues[0].name
        ('AP 4', 'UE 3')
        >>> found.full_sharing.rate_bps > found.double_power.rate_bps
        True
    """
    problem = problem_of(scenario)
    check_controls(cancel)
    pairing = problem.rules.checked_pairing(checked_solution(solution).pairing)

    with started_clock(problem, None, cancel, "dual") as stop:

        def finished(solved: Solution) -> Solution:
            if stop.requested:
                raise CancelledError
            return solved

        def standing(solved: Solution, changed: Scenario = scenario) -> Standing:
            return Standing(common_rate(changed, finished(solved)), solved.shortfall_db)

        def with_double_power(aps: Bools) -> Standing:
            return standing(best_precoder(with_more_power(problem, np.where(aps, 2.0, 1.0)), pairing, stop))

        def changed_to(changed: Scenario, links: Bools) -> Standing:
            other = Problem.of(changed)
            warm_up(group_for(other))
            return standing(best_precoder(other, links, stop), changed)

        def without(ue: int) -> Standing:
            return changed_to(scenario.remove_ue(scenario.ues[ue].id), np.delete(pairing, ue, axis=1))

        current = finished(best_precoder(problem, pairing, stop))
        if current.ap_prices is None or current.ue_prices is None:
            raise InputError("The solver found no prices for this pairing. Try another scheme or budget.")
        now, rules, radio = standing(current), problem.rules, scenario.radio
        aps = [
            Bottleneck("AP", m, rules.names.ap(m), price, with_double_power(np.arange(problem.aps) == m))
            for m, price in _dearest(current.ap_prices)
        ]
        ues = [
            Bottleneck("UE", k, rules.names.ue(k), price, without(k))
            for k, price in (_dearest(current.ue_prices) if problem.ues > 1 else [])
        ]
        within_caps = known_channel = None
        if not rules.admits(rules.allowed):
            within_caps = standing(most_links(problem, stop, pairing))
        if radio.pilots is not None and is_drawn(scenario):
            known_channel = changed_to(scenario.replace(radio=replace(radio, pilots=None)), pairing)
        return Bottlenecks(
            aps=tuple(node for node in aps if node.relieved.beats(now, _SOME_GAIN)),
            ues=tuple(node for node in ues if node.relieved.beats(now, _SOME_GAIN)),
            now=now,
            full_sharing=standing(best_precoder(problem, rules.allowed, stop)),
            double_power=with_double_power(np.ones(problem.aps, dtype=bool)),
            within_caps=within_caps,
            known_channel=known_channel,
            scope=scope_of(scenario),
        )


def _dearest(prices: Floats) -> list[tuple[int, float]]:
    shares = prices / prices.sum()
    order = np.argsort(-shares, kind="stable")[:_MOST_NAMED]
    return [(int(index), float(shares[index])) for index in order if shares[index] >= _LEAST_SHARE * shares.max()]
