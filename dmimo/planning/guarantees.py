"""Guaranteed rates that a solution misses, in words."""

from ..base.units import format_rate
from ..formulation.solution import Solution
from ..network.scenario import Scenario

_MOST_NAMED = 4


def missed_guarantees(scenario: Scenario, solution: Solution) -> str:
    """Empty if all are met."""
    if not solution.shortfall_db:
        return ""
    rates = list(zip(scenario.ues, map(scenario.radio.rate_bps, solution.ue_sinrs), strict=True))
    missed = [
        f"{ue.label} gets {format_rate(rate)} of its {format_rate(ue.guaranteed_bps)}"
        for ue, rate in rates
        if ue.guaranteed_bps is not None and rate < ue.guaranteed_bps
    ]
    more = f", and {len(missed) - _MOST_NAMED} more fall short" if len(missed) > _MOST_NAMED else ""
    # A solve that was stopped early may not have taken their power yet.
    others = [rate for ue, rate in rates if ue.guaranteed_bps is None]
    even = ", even with nothing for the other UEs" if others and max(others) < 1 else ""
    return f"The guarantees are missed{even}: {', '.join(missed[:_MOST_NAMED])}{more}."
