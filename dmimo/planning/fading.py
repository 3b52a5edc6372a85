"""Does a design hold up? Its rate over many fading draws."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.errors import InputError, checked_integer
from ..base.limits import MAX_DRAWS, MAX_SEED
from ..base.units import counted, format_rate
from ..network.scenario import Scenario
from ..pairing import SCHEMES
from ..solving.solve import check_controls, precode, solve
from .shared import chosen_scheme, common_rate, has_candidates, is_cancelled, is_drawn, problem_of, problem_of_draw


@dataclass(frozen=True, eq=False)
class RateDistribution:
    """The common rate in each draw. In `missed` draws a guaranteed rate was not met, and the common rate is zero."""

    rates_bps: Floats = field(repr=False)
    missed: int

    @property
    def mean_bps(self) -> float:
        return float(self.rates_bps.mean())

    @property
    def percentile_5_bps(self) -> float:
        return float(np.percentile(self.rates_bps, 5))


@dataclass(frozen=True, eq=False)
class FadingStudy:
    """The answer of `fading_study`. It prints in plain words.

    Attributes:
        algorithm: The scheme that chose the pairings.
        design_bps: The rate in the scenario's own draw, which is not among those of the study.
        kept: The rates with the design's pairing in every draw. The precoder still adapts to each.
        anew: The rates with a pairing that is chosen for each draw.
        stopped: The number of draws whose search ended early. Its best pairing so far counts.
        budget: The budget of the pairings that are chosen anew.
        kept_links: The number of links of the kept pairing. One that was handed in may be over the budget, and the
            printed answer then says so.
        hold: The scenario's own. Above 1, each of the study's draws is a set of that many, with one pairing.
    """

    algorithm: str
    design_bps: float
    kept: RateDistribution
    anew: RateDistribution
    stopped: int
    budget: int
    kept_links: int
    hold: int = 1
    moves_aps: bool = field(default=False, repr=False)  # choosing anew chooses the APs in use too

    @property
    def draws(self) -> int:
        return len(self.kept.rates_bps)

    def counted(self, count: int, adjective: str = "") -> str:
        """As in "3 other draws", or "3 other sets of 32 draws"."""
        if self.hold == 1:
            return counted(count, f"{adjective}draw")
        return f"{counted(count, f'{adjective}set')} of {self.hold:,} draws"

    @property
    def cases(self) -> dict[str, RateDistribution]:
        return {"Pairing kept": self.kept, f"Chosen anew by {SCHEMES[self.algorithm].label}": self.anew}

    @property
    def caveats(self) -> list[str]:
        caveats = []
        if self.kept_links > self.budget:
            caveats.append(
                f"The kept pairing has {self.kept_links} links, which is over the budget of {self.budget}. "
                "Only those chosen anew keep within it."
            )
        if self.kept.missed or self.anew.missed:
            caveats.append(
                f"A guaranteed rate is missed in {self.counted(self.kept.missed)} with the pairing kept, "
                f"and in {self.anew.missed} with it chosen anew."
            )
        if self.stopped:
            caveats.append(f"The search was stopped early in {self.counted(self.stopped)}: its best so far counts.")
        if self.moves_aps:
            caveats.append("Choosing anew also chooses other APs to use, which a built network cannot.")
        return caveats

    def __str__(self) -> str:
        lines = [
            f"{label}: mean {format_rate(rates.mean_bps)}, 5th percentile {format_rate(rates.percentile_5_bps)}."
            for label, rates in self.cases.items()
        ]
        own = "draw gives" if self.hold == 1 else "draws give"
        first = f"The design's own {own} {format_rate(self.design_bps)}. Over {self.counted(self.draws, 'other ')}:"
        return "\n".join([first, *lines, *self.caveats])


def fading_study(
    scenario: Scenario,
    budget: int,
    algorithm: str | None = None,
    *,
    pairing: ArrayLike | None = None,
    draws: int = 200,
    time_limit: float | None = None,
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[FadingStudy], None] | None = None,
) -> FadingStudy:
    """Find how a design's rate varies over fading draws, with path loss and shadowing held.

    Args:
        scenario: The network.
        budget: The backhaul budget.
        algorithm: A scheme's name. If left out, it is "opt" while M·K is at most 50, and "priced" beyond.
            With antennas, pilots or a held pairing, "priced" takes over sooner.
        pairing: The (M, K) pairing to keep, which may be over the budget. If left out, it is the scheme's choice for
            the scenario's own draw.
        draws: The study uses the fading draws from 1 to this number. For a held pairing, each is a set of draws.
        time_limit: Seconds for each solve.
        threads: As for `solve`.
        cancel: An event that ends the study. It then holds the draws so far, and at least one.
        progress: Called after every draw with the study so far.

    Returns:
        A study with two cases: `kept` has one pairing in every draw, and `anew` has a pairing chosen for each. Both
        have `rates_bps`, `mean_bps` and `percentile_5_bps`. Their `missed` counts the draws in which a guaranteed rate
        is not met, whose rate counts as zero. `design_bps` is the rate in the scenario's own draw.

    Raises:
        InputError: If the channel is measured or fading is switched off, or if `solve` or `precode` refuses an
            argument. Also if `draws` is outside its range.

    Example:
        >>> import dmimo
        >>> study = dmimo.fading_study(dmimo.Scenario.random(aps=4, ues=3, seed=1), budget=6, draws=20)
        >>> print(f"{study.kept.mean_bps / 1e6:.1f} Mbit/s kept, {study.anew.mean_bps / 1e6:.1f} Mbit/s chosen anew")
        0.6 Mbit/s kept, 0.8 Mbit/s chosen anew
    """
    problem = problem_of(scenario)
    budget = problem.rules.checked_budget(budget)
    draws = checked_integer("The number of draws", draws, 1, MAX_DRAWS)
    check_controls(cancel, progress)
    if not is_drawn(scenario):
        raise InputError(
            "An imported channel is a single draw or a fixed set. New draws need the model, or mean gains."
        )
    if not scenario.radio.fading:
        raise InputError("Fading is switched off, so every draw is the same. Switch it on in the radio settings.")
    algorithm = chosen_scheme(algorithm, problem, opt_size=50)
    if pairing is None:
        pairing = solve(problem, budget, algorithm, time_limit=time_limit, threads=threads, cancel=cancel).pairing
    design = precode(problem, pairing)
    design_bps, kept_links = common_rate(scenario, design), int(design.pairing.sum())

    moves_aps = has_candidates(scenario)
    rates, missed, stopped = np.zeros((2, draws)), [0, 0], 0
    for draw in range(1, draws + 1):
        faded = problem_of_draw(scenario, draw)
        kept = precode(faded, pairing)
        seed = (scenario.seed + draw) % (MAX_SEED + 1)
        anew = solve(
            faded, budget, algorithm, seed=seed, time_limit=time_limit, threads=threads, cancel=cancel, start=[kept]
        )
        if draw > 1 and is_cancelled(cancel):
            break
        for case, solution in enumerate((kept, anew)):
            missed[case] += solution.shortfall_db > 0
            rates[case, draw - 1] = common_rate(scenario, solution)
        stopped += anew.status == "stopped"
        cases = [RateDistribution(rates[case, :draw], missed[case]) for case in (0, 1)]
        study = FadingStudy(
            algorithm, design_bps, cases[0], cases[1], stopped, budget, kept_links, scenario.hold, moves_aps
        )
        if progress is not None:
            progress(study)
    return study
