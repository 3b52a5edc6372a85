"""What sets a network apart from the paper's, in the words of the command line and of a figure's caption."""

from ..base.units import counted
from .scenario import Scenario


def array_facts(scenario: Scenario) -> list[str]:
    """As in ["4 antennas per AP", "10 pilots"]."""
    fewest, most = (int(pick(scenario.antennas.tolist(), default=1)) for pick in (min, max))
    facts = [f"{_span(fewest, most)} antennas per AP"] if most > 1 else []
    return facts + ([counted(scenario.radio.pilots, "pilot")] if scenario.radio.pilots else [])


def cap_facts(scenario: Scenario) -> list[str]:
    caps, facts = [ap.max_links or scenario.max_links for ap in scenario.aps], []
    if capped := [cap for cap in caps if cap]:
        links = f"{_span(min(capped), max(capped))} link{'s' * (max(capped) > 1)}"
        where = "per AP" if all(caps) else f"on {counted(len(capped), 'AP')}"
        facts.append(f"at most {links} {where}")
    if scenario.active_aps:
        facts.append(f"at most {counted(scenario.active_aps, 'AP')} in use")
    return facts


def held_text(draws: int) -> str:
    return f"held over {draws:,} draws" if draws > 1 else "one draw"


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low} to {high}"
