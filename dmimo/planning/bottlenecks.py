"""What limits a network: the APs and UEs with the highest prices, and what relieving each would gain."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..errors import InputError, shown
from ..scenario import Scenario
from ..solution import Solution
from ..solving import precode
from ..units import format_rate
from .shared import percent_gain, problem_of

_MOST_NAMED = 3
# A price under this share of the highest is not worth naming.
_LEAST_SHARE = 0.25


@dataclass(frozen=True)
class Bottleneck:
    """`relieved_bps` is the common rate, on the same links, with this AP's power doubled or this UE taken away."""

    kind: str  # "AP" or "UE"
    index: int  # zero-based
    name: str
    price: float  # its share of all AP prices, or of all UE prices
    relieved_bps: float | None  # None for the only UE


@dataclass(frozen=True)
class Bottlenecks:
    """The dearest APs and UEs, dearest first, and the common rate as it is and under two broad changes."""

    aps: tuple[Bottleneck, ...]
    ues: tuple[Bottleneck, ...]
    rate_bps: float
    full_sharing_bps: float
    double_power_bps: float
    shortfall_db: float

    @property
    def verdict(self) -> str:
        sharing, power = (self._change(rate) for rate in (self.full_sharing_bps, self.double_power_bps))
        missed = f"The guaranteed rates are missed by {self.shortfall_db:.1f} dB of SINR. " if self.shortfall_db else ""
        if max(self.full_sharing_bps, self.double_power_bps) <= 1.05 * self.rate_bps + 1e-3:
            cause = "Neither more links nor more power would help much"
        elif self.full_sharing_bps > self.double_power_bps:
            cause = "The link budget limits this network more than power does"
        else:
            cause = "Power limits this network more than the link budget does"
        return f"{missed}{cause}. Full sharing would give {sharing}, and twice the power everywhere {power}."

    def explained(self, node: Bottleneck) -> str:
        """What follows the node's name."""
        if node.kind == "AP":
            return (
                f"has {node.price:.0%} of the price of power. "
                f"Twice its power would give {self._change(node.relieved_bps or 0)}."
            )
        without = (
            "" if node.relieved_bps is None else f" Without it the others would get {self._change(node.relieved_bps)}."
        )
        return f"is costly to serve, with {node.price:.0%} of the UEs' price.{without}"

    def __str__(self) -> str:
        nodes = [f"{node.name} {self.explained(node)}" for node in (*self.aps, *self.ues)]
        return "\n".join([f"The common rate is {format_rate(self.rate_bps)}. {self.verdict}", *nodes])

    def _change(self, rate_bps: float) -> str:
        gain = "" if self.shortfall_db or not self.rate_bps else f" ({percent_gain(rate_bps, self.rate_bps)})"
        return format_rate(rate_bps if rate_bps >= 1 else 0) + gain


def bottlenecks(scenario: Scenario, solution: Solution) -> Bottlenecks:
    """What holds back the pairing of `solution`.

    An AP's price is its share of what a little more power at every AP would gain. A UE's price is its share of what a
    little less noise at every UE would gain. The prices pick the nodes, and each gain comes from a solve of its own.
    """
    problem = problem_of(scenario)
    if not isinstance(solution, Solution):
        raise InputError(f"Give the Solution that dmimo.solve returned, not {shown(solution)}.")
    pairing = solution.pairing
    current = precode(problem, pairing)
    if current.ap_prices is None or current.ue_prices is None:
        raise InputError("The solver found no prices for this pairing. Try another scheme or budget.")

    def rate(changed: Scenario, links: Bools = pairing) -> float:
        return scenario.radio.rate_bps(precode(changed, links).sinr)

    aps = [
        Bottleneck(
            "AP", m, scenario.ap_names[m], price, rate(_with_double_power(scenario, np.arange(problem.aps) == m))
        )
        for m, price in _dearest(current.ap_prices)
    ]
    ues = [
        Bottleneck(
            "UE",
            k,
            scenario.ue_names[k],
            price,
            rate(scenario.remove_ue(scenario.ues[k].id), np.delete(pairing, k, axis=1)) if problem.ues > 1 else None,
        )
        for k, price in _dearest(current.ue_prices)
    ]
    return Bottlenecks(
        aps=tuple(aps),
        ues=tuple(ues),
        rate_bps=scenario.radio.rate_bps(current.sinr),
        full_sharing_bps=rate(scenario, problem.allowed),
        double_power_bps=rate(_with_double_power(scenario, np.ones(problem.aps, dtype=bool))),
        shortfall_db=current.shortfall_db,
    )


def _dearest(prices: Floats) -> list[tuple[int, float]]:
    shares = prices / prices.sum()
    order = np.argsort(-shares, kind="stable")[:_MOST_NAMED]
    return [(int(index), float(shares[index])) for index in order if shares[index] >= _LEAST_SHARE * shares.max()]


def _with_double_power(scenario: Scenario, aps: Bools) -> Scenario:
    # Scaling the channel is the same, and also works for an AP that is at the highest power allowed.
    return scenario.with_channel(scenario.channel() * np.where(aps, np.sqrt(2), 1))
