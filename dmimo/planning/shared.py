"""What the planning questions have in common."""

import math
import threading
from dataclasses import replace

import numpy as np

from ..base.arrays import Floats
from ..base.units import format_rate
from ..channel.measured import MeasuredChannel
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.scenario import Scenario, checked_scenario
from ..pairing import SCHEMES
from ..pairing.sizes import Size

# M·K up to which OPT is the default for a question that takes a few solves.
OPT_SIZE = 100
_MOST_WORK = 20


def problem_of(scenario: Scenario) -> Problem:
    return Problem.of(checked_scenario(scenario))


def problem_of_draw(scenario: Scenario, draw: int) -> Problem:
    return Problem.of_draws(scenario, draw)


def with_more_power(problem: Problem, factors: Floats) -> Problem:
    """Each AP's limit times its factor. Unlike a scenario's, it may pass the highest power that can be set."""
    roots = np.sqrt(factors)[:, None]
    gain, amplitudes = problem.gain * roots.repeat(problem.antennas, axis=0), problem.amplitudes * roots
    return replace(problem, power=problem.power * factors, gain=gain, amplitudes=amplitudes, derived={})


def chosen_scheme(algorithm: str | None, problem: Problem, opt_size: int, priced_size: float = math.inf) -> str:
    """The one asked for. By default OPT while M·K is at most `opt_size`, then PRICED, and then CLUST-1."""
    if algorithm is not None:
        return SCHEMES.add([algorithm])[0]
    size = Size.of(problem)
    # Antennas and draws make every step dearer, but only more links make the search's tree grow.
    if size.links <= opt_size and size.links * size.work <= _MOST_WORK * opt_size:
        return "opt"
    return "priced" if size.links <= priced_size else "clust-1"


def common_rate(scenario: Scenario, solution: Solution) -> float:
    """The rate of a UE of weight 1, and zero where a guaranteed rate is missed."""
    return 0.0 if solution.shortfall_db > 0 else scenario.radio.rate_bps(solution.sinr)


def wanted_in_words(scenario: Scenario, wanted_bps: float) -> str:
    """Where every UE has a guaranteed rate, none asks for the wanted one."""
    all_guaranteed = all(ue.guaranteed_bps is not None for ue in scenario.ues)
    return "every UE's guaranteed rate" if all_guaranteed else format_rate(wanted_bps)


def is_drawn(scenario: Scenario) -> bool:
    """Whether the fading comes from the seed, as it does with the model and with imported mean gains."""
    return not isinstance(scenario.measured, MeasuredChannel)


def random_parts(scenario: Scenario) -> str:
    """What another seed changes. Imported gains hold their shadowing, and without either only the phases are left."""
    parts = {"fading": scenario.radio.fading, "shadowing": scenario.radio.shadowing and scenario.measured is None}
    return " and ".join(name for name, is_on in parts.items() if is_on) or "phases"


def scope_of(scenario: Scenario) -> str:
    """What an answer on the scenario's own channel is for, to follow "for"."""
    if not is_drawn(scenario):
        return "the imported channel"
    parts = random_parts(scenario)
    if scenario.hold == 1:
        return f"one draw of the {parts}"
    shadowing = "one draw of the shadowing and " if "shadowing" in parts else ""
    return f"{shadowing}{scenario.hold:,} draws of the {'fading' if scenario.radio.fading else 'phases'}"


def has_candidates(scenario: Scenario) -> bool:
    """Whether a pairing also chooses which APs are in use."""
    return scenario.active_aps is not None and scenario.active_aps < len(scenario.aps)


def caps_prefix(problem: Problem) -> str:
    return "" if problem.rules.admits(problem.rules.allowed) else "Within the caps, "


def ends_in_full_sharing(problem: Problem, algorithm: str) -> bool:
    """Whether the scheme takes every link when it may. A rival's or a user's rule need not."""
    return problem.rules.admits(problem.rules.allowed) and not SCHEMES[algorithm].on_request


def is_cancelled(cancel: threading.Event | None) -> bool:
    return cancel is not None and cancel.is_set()


class EitherEvent(threading.Event):
    """Set when the outer event is, when it is set itself, and at the end of a `with` block, however that ends."""

    def __init__(self, outer: threading.Event | None) -> None:
        super().__init__()
        self._outer = outer

    def is_set(self) -> bool:
        return super().is_set() or is_cancelled(self._outer)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        self.set()
