"""What a pairing gives on draws of the fading that it was not chosen for."""

from dataclasses import dataclass

from ..base.limits import MAX_CHANNEL_VALUES
from ..base.stopping import Stop
from ..base.units import format_rate
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from ..precoding import best_precoder
from ..solving.warmup import group_for, warm_up
from .shared import common_rate, is_drawn

_FEWEST_DRAWS, _MOST_DRAWS = 16, 256
_QUICK_VALUES = 2**17  # draws × UEs × antennas
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class FreshRate:
    """It prints as a sentence. `rate_bps` is zero where a guaranteed rate is missed."""

    rate_bps: float
    draws: int
    solution: Solution  # on the fresh draws

    @property
    def brief(self) -> str:
        """To stand beside a result, as in "41 Mbit/s on fresh draws"."""
        return f"{'guarantees missed' if self.solution.shortfall_db else format_rate(self.rate_bps)} on fresh draws"

    def __str__(self) -> str:
        shortfall_db = self.solution.shortfall_db
        missed = f"misses the guaranteed rates by {shortfall_db:.1f} dB"
        outcome = missed if shortfall_db else f"gives {format_rate(self.rate_bps)}"
        return f"Held through {self.draws:,} fresh draws of the fading, this pairing {outcome}."


def has_fresh_draws(scenario: Scenario) -> bool:
    """Without fading, only the phases of a held pairing's direct paths change from draw to draw."""
    return is_drawn(scenario) and (scenario.radio.fading or scenario.hold > 1)


def fresh_draws(scenario: Scenario) -> int:
    """As many as are quick, and never fewer than the scenario holds. A precoder that is fitted to few flatters."""
    values = len(scenario.ues) * int(scenario.antennas.sum())
    quick = min(max(_QUICK_VALUES // values, _FEWEST_DRAWS), _MOST_DRAWS, MAX_CHANNEL_VALUES // values)
    return max(quick, scenario.hold)


def fresh_rate(scenario: Scenario, solution: Solution, stop: Stop | None = None) -> FreshRate | None:
    """The solution's pairing, held through other draws with the same shadowing, while the precoder follows each.

    It takes one precoder, and the same draws for every pairing. None if there are no other draws, or after a stop.
    The stop must have been entered.
    """
    if not has_fresh_draws(scenario):
        return None
    problem, stop = Problem.of_draws(scenario, 1, fresh_draws(scenario)), stop or Stop()
    warm_up(group_for(problem))
    held = best_precoder(problem, solution.pairing, stop, _TOLERANCE, near=solution)
    return None if stop.requested else FreshRate(common_rate(scenario, held), problem.draws, held)
