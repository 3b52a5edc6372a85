"""What a report says, for a reader who may never have seen dmimo."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..base.limits import MIN_TRIALS
from ..base.units import counted, format_rate
from ..formulation.demands import has_equal_demands
from ..planning import BudgetPlan
from ..planning.shared import common_rate, has_candidates, is_drawn, scope_of, wanted_in_words
from ..planning.spread import Spread
from ..planning.trials import PROMISE, allowed_misses
from .findings import Findings

_MOST_SPOTS = 6


@dataclass(frozen=True)
class Verdict:
    tone: Literal["good", "bad", "open"]
    headline: str
    details: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join([self.headline, *self.details])


def verdict_of(found: Findings) -> Verdict:
    scenario, spread, wanted = found.scenario, found.spread, found.scenario.wanted_bps
    who = "every user" if has_equal_demands(scenario) else "a user of weight 1"
    if spread is None or not spread.is_telling:
        gets = f"{who} gets {format_rate(common_rate(scenario, found.solution))}"
        result = "a guaranteed rate is missed" if found.solution.shortfall_db else gets
        own = f"With {_equipment(found)}, {result}. This is for {scope_of(scenario)} only."
        if spread is not None:
            few = f"Only {counted(spread.trials, 'trial')} ended in time, and a verdict takes {MIN_TRIALS}."
            return Verdict("open", "There is no verdict yet.", (own, f"{few} Allow more time."))
        details, meets = [own], found.own_meets
    else:
        details, meets = [_trial_results(found, spread, who)], spread.holds
        if scenario.hold == 1 and scenario.radio.fading and found.hand_links is None:
            details[0] += " This takes links that are chosen anew at every instant, as the channel fades."
    if wanted is None:
        return Verdict("open", "No wanted rate is set.", tuple(details))
    goal = wanted_in_words(scenario, wanted)
    if meets:
        return Verdict("good", f"The design meets {goal}.", tuple(details))
    reliably = " reliably" if spread is not None and spread.met else ""
    return Verdict("bad", f"The design does not{reliably} meet {goal}.", (*details, *_way_out(found)))


def _trial_results(found: Findings, spread: Spread, who: str) -> str:
    sure = f"The rate that {who} gets in {PROMISE} cases is {format_rate(spread.sure_bps)}."
    if spread.sure_bps < 1:
        sure = f"No rate at all can be promised for {PROMISE} cases."
    if found.scenario.wanted_bps is None:
        return f"The design has {_equipment(found)}. {sure}"
    needed = spread.trials - allowed_misses(spread.trials)
    return (
        f"With {_equipment(found)}, that is reached in {spread.met} of {spread.trials} trials. "
        f"A promise of {PROMISE} needs at least {needed} of them. {sure}"
    )


def _equipment(found: Findings) -> str:
    scenario, aps = found.scenario, counted(len(found.built.aps), "access point")
    if has_candidates(scenario):
        aps += f", chosen from {len(scenario.aps)} sites,"
    links = counted(found.budget if found.hand_links is None else len(found.hand_links), "link")
    return f"{aps} and {links} for {counted(len(scenario.ues), 'user')}"


def _way_out(found: Findings) -> list[str]:
    plan = found.plan
    if plan is None:
        return []
    if plan.reachable and plan.budget <= found.budget and found.hand_links is None:
        return ["It is at the edge: a second search found this budget just enough. Add a link."]
    if plan.reachable:
        chosen = " if the links are chosen anew" if found.hand_links is not None else ""
        often = "" if isinstance(plan, BudgetPlan) else f" in {PROMISE} trials"
        return [f"It would be met{often} with {counted(plan.budget, 'link')}{chosen}."]
    most = plan.rate_bps if isinstance(plan, BudgetPlan) else plan.sure_bps
    if most is None:
        return ["The search for a number of links that would do ran out of time."]
    gives = f": the most that are allowed give {format_rate(most)}" if most else ""
    places = [one.places for one in plan.shortage.remedies if len(one.spots) <= _MOST_SPOTS] if plan.shortage else []
    return [" ".join(filter(None, [f"More links are not enough{gives}.", str(plan.shortage or ""), *places]))]


def caution(found: Findings) -> str:
    if found.scenario.measured is not None:
        return "This is a model that was run on imported channel data, and not a survey of the built network."
    return "This is a model and not a survey: nothing was measured on the site. Confirm it there before you build."


def plan_caption(found: Findings) -> str:
    scenario, solution = found.scenario, found.solution
    rate = "miss a guaranteed rate" if solution.shortfall_db else f"give {format_rate(common_rate(scenario, solution))}"
    sentences = [
        "A link means that an access point (AP) carries a user's (UE's) data.",
        f"The {counted(int(solution.pairing.sum()), 'link')} shown {rate}, for {scope_of(scenario)} only.",
        str(found.fresh or "").replace("this pairing", "this set of links"),
    ]
    if is_drawn(scenario) and found.hand_links is None:
        sentences.append("Other conditions call for other links.")
    if not scenario.has_positions:
        sentences.append("The channel was imported without positions, so the nodes are only laid out for drawing.")
    return " ".join(filter(None, sentences))


def coverage_caption(found: Findings) -> str:
    if found.coverage is None:
        return "An imported channel has no values between its nodes, so there is no map of coverage."
    draw = ", before shadowing moves it either way" if found.scenario.radio.shadowing else ""
    return (
        f"{found.coverage} The cross marks that spot. This is the signal over the noise for a lone user{draw}. "
        "It leaves out interference, so it promises no rate."
    )


def spread_caption(found: Findings) -> str:
    spread = found.spread
    if spread is None:
        return "An imported channel has no other draws, so there are no trials."
    if not spread.trials:
        return "No trial ended in time."
    low, middle, high = map(format_rate, np.percentile(spread.rates_bps, [0, 50, 100]))
    return (
        "A trial is one way in which the radio conditions on this site may turn out. "
        f"In {counted(spread.trials, 'trial')} the rate ran from {low} to {high}, with a median of {middle}."
    )
