"""Up to which size each scheme answers within a few seconds on a laptop. docs/performance.md has the timings."""

from typing import NamedTuple

from ..formulation.problem import Problem
from ..network.scenario import Scenario


class Size(NamedTuple):
    aps: int
    ues: int
    antennas: float = 1  # of an AP, on average
    draws: int = 1
    is_estimated: bool = False

    @classmethod
    def of(cls, network: Problem | Scenario) -> "Size":
        if isinstance(network, Problem):
            antennas = network.gain.shape[-2] / network.aps
            return cls(network.aps, network.ues, antennas, network.draws, network.error is not None)
        antennas = network.antennas.sum() / len(network.aps) if network.aps else 1
        return cls(len(network.aps), len(network.ues), antennas, network.hold, network.radio.pilots is not None)

    @property
    def links(self) -> int:
        return self.aps * self.ues

    @property
    def work(self) -> float:
        """About how many times dearer a step is than in the paper's problem. Draws go eight at a time."""
        is_plain = self.antennas == self.draws == 1 and not self.is_estimated
        return 1 if is_plain else 3 * self.antennas * -(-self.draws // 8)


def always_prompt(size: Size) -> bool:
    return True


def search_is_prompt(size: Size) -> bool:
    """Proved, or with a bound that still moves within seconds."""
    return size.links <= 400 and size.links * size.work <= 20_000


def approx_is_prompt(size: Size) -> bool:
    """It solves M·K dense precoders."""
    return size.links**2 * size.work <= 600**2
