"""What the rate bars and the curves of rate against budget show, on the screen and in print."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

from ..base.units import counted, format_rate
from ..channel.measured import MeasuredChannel
from ..formulation.demands import has_equal_demands
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.ground import area_text
from ..network.scenario import Scenario
from ..network.wording import array_facts, cap_facts, held_text
from ..pairing import SCHEMES
from ..pairing.sizes import Size
from ..solving.comparison import Outcome, prompt_schemes
from .colours import HAND, in_table_order, scheme_colour, scheme_label

_CURVE_LINKS_PER_UE = 8
# A bound past this multiple of the longest bar lies off the axis, which ends at the second multiple.
_LOOSE, _AXIS_END = 1.6, 1.25


@dataclass(frozen=True)
class Bar:
    algorithm: str
    label: str
    colour: str
    rate_bps: float  # of a UE of weight 1
    bound_bps: float | None  # what an exact scheme has proved that it cannot pass
    share: float | None  # of `Bars.reference`; None if that is 0
    proved: bool
    stopped: bool  # draw it hatched, with a whisker up to `bound_bps`
    shortfall_db: float  # by which it misses the guarantees
    verdict: str  # "proved optimal", "429 kbit/s found; at most 2 Mbit/s possible", "heuristic", …

    @property
    def percent(self) -> int | None:
        return None if self.share is None else percent(self.share)


@dataclass(frozen=True)
class Bars:
    bars: tuple[Bar, ...]
    reference: str  # what the shares are of: "OPT", or "the best found" until that is proved

    @property
    def end_bps(self) -> float:
        """How far the axis must reach. A loose bound is left off it, since it would squeeze the bars into a corner."""
        longest = max((bar.rate_bps for bar in self.bars), default=0)
        bounds = [bar.bound_bps for bar in self.bars if bar.bound_bps]
        return max([longest, *(bound if bound <= _LOOSE * longest else _AXIS_END * longest for bound in bounds)])


@dataclass(frozen=True)
class Curve:
    algorithm: str
    label: str
    colour: str
    budgets: tuple[int, ...]
    rates_bps: tuple[float, ...]
    stopped: tuple[bool, ...]  # draw these points hollow


def percent(share: float) -> int:
    """Only what reaches the reference, to the search's tolerance, may read 100%."""
    return 100 if share > 0.9999 else min(round(100 * share), 99)


def _drawn_rate(scenario: Scenario, sinr: float) -> float:
    """Under 1 bit/s counts as none. A missed guarantee leaves the other UEs a trace, which is not worth an axis."""
    rate = scenario.radio.rate_bps(sinr)
    return rate if rate >= 1 else 0.0


def rate_bars(scenario: Scenario, solutions: Mapping[str, Solution]) -> Bars:
    """A bar for each scheme's name, or `HAND`, in the order of the table of schemes."""
    rate = partial(_drawn_rate, scenario)
    opt = solutions.get("opt")
    if opt is not None and opt.status == "optimal":
        reference, whole = "OPT", rate(opt.sinr)
    else:
        reference, whole = "the best found", max((rate(solution.sinr) for solution in solutions.values()), default=0)

    def bar(name: str, solution: Solution) -> Bar:
        # The bound of a hand-made pairing is about its precoder, and says nothing of other pairings.
        bound = None if name == HAND else solution.upper_bound
        return Bar(
            algorithm=name,
            label=scheme_label(name),
            colour=scheme_colour(name),
            rate_bps=rate(solution.sinr),
            bound_bps=None if bound is None else rate(bound),
            share=rate(solution.sinr) / whole if whole > 0 else None,
            proved=bound is not None and solution.status == "optimal",
            stopped=solution.status == "stopped",
            shortfall_db=solution.shortfall_db,
            verdict=verdict(scenario, name, solution),
        )

    return Bars(tuple(bar(name, solutions[name]) for name in in_table_order(solutions)), reference)


def verdict(scenario: Scenario, algorithm: str, solution: Solution) -> str:
    """What is known about a result, in a few words."""
    if solution.shortfall_db:
        return f"misses the guarantees by {solution.shortfall_db:.1f} dB"
    if solution.status != "stopped":
        if algorithm == HAND:
            return "best precoder for these links"
        return proof_words(algorithm, solution) if solution.status == "optimal" else "heuristic"
    bound = scenario.radio.rate_bps(solution.upper_bound or 0)
    if not bound:
        return "stopped early"
    return f"{format_rate(scenario.radio.rate_bps(solution.sinr))} found; at most {format_bound(bound)} possible"


def proof_words(algorithm: str, solution: Solution) -> str:
    """What a proved result is the best of."""
    if SCHEMES[algorithm].per_ue:
        scope = f"best with up to {counted(int(solution.pairing.sum(axis=0).max()), 'link')} per UE"
    else:
        scope = "optimal"
    draws = len(solution.precoder) if solution.precoder.ndim == 3 else 1
    return f"proved {scope}" + (f" for these {draws:,} draws" if draws > 1 else "")


def format_bound(bps: float) -> str:
    """Rounded up, so that what is written is a bound too."""
    step = 10.0 ** (math.floor(math.log10(max(bps, 1))) - 2)
    return format_rate(step * math.ceil(max(bps, 1) / step * (1 - 1e-12)))


def rate_curves(scenario: Scenario, outcomes: Iterable[Outcome]) -> list[Curve]:
    """A curve for each scheme, from the outcomes of `compare_budgets` in any order."""
    outcomes = sorted(outcomes, key=lambda outcome: outcome.budget)
    solved: dict[str, dict[int, Solution]] = {name: {} for name in in_table_order(one.algorithm for one in outcomes)}
    for outcome in outcomes:
        if outcome.solution is not None:
            solved[outcome.algorithm][outcome.budget] = outcome.solution
    return [
        Curve(
            name,
            scheme_label(name),
            scheme_colour(name),
            budgets=tuple(points),
            rates_bps=tuple(_drawn_rate(scenario, solution.sinr) for solution in points.values()),
            stopped=tuple(solution.status == "stopped" for solution in points.values()),
        )
        for name, points in solved.items()
        if points
    ]


def curve_end(problem: Problem, budget: int) -> int:
    """Full sharing, or in a large network a few links for each UE, or `budget` if that is more."""
    is_large = "opt" not in prompt_schemes(Size.of(problem))
    return (
        min(max(_CURVE_LINKS_PER_UE * problem.ues, budget), problem.rules.max_budget)
        if is_large
        else problem.rules.max_budget
    )


def curve_budgets(ues: int, least: int, most: int, count: int = 12) -> list[int]:
    """At most `count` + 1 budgets from `least` to `most`. Those between are multiples of K, as per-UE schemes need."""
    shares = range(least // ues + 1, -(-most // ues))
    if len(shares) >= count:
        # The rate changes fastest at small budgets, so the steps grow.
        ratio = shares[-1] / shares[0]
        return sorted({least, most, *(ues * round(shares[0] * ratio ** (i / (count - 1))) for i in range(count - 1))})
    return sorted({least, most, *(ues * share for share in shares)})


def rate_title(scenario: Scenario) -> str:
    return "Rate per UE" if has_equal_demands(scenario) else "Common rate"


def setting_note(scenario: Scenario) -> str:
    """What the rates are for: one draw or a held pairing, and any arrays, pilots and caps."""
    facts = [*array_facts(scenario), *cap_facts(scenario)]
    sentences = [", ".join(facts)] if facts else []
    if scenario.hold > 1:
        sentences.append(f"each pairing is {held_text(scenario.hold)} of the fading")
    elif scenario.radio.fading and not isinstance(scenario.measured, MeasuredChannel):
        sentences.append("one draw of the fading")
    return " ".join(f"{text[0].upper()}{text[1:]}." for text in sentences)


def network_title(scenario: Scenario) -> str:
    side = f", {area_text(scenario.side, scenario.depth)}" if scenario.measured is None else ""
    return f"{counted(len(scenario.aps), 'AP')}, {counted(len(scenario.ues), 'UE')}{side}"
