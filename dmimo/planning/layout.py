"""Where should N new APs go?"""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ..base.arrays import Bools, Floats, read_only
from ..base.errors import InputError, checked_integer, checked_number, checked_switch
from ..base.limits import MAX_APS, MAX_HOLD, MAX_PLACED_APS, MAX_PLACEMENT_GRID
from ..base.stopping import Stop
from ..base.units import counted, format_rate
from ..network.scenario import Scenario, checked_scenario
from ..solving.solve import check_controls
from ..solving.warmup import warm_up
from .fresh import fresh_rate
from .layout_search import LayoutSearch, Trial, with_aps_at
from .shared import is_cancelled

# Each new best is tried on fresh draws before it is shown. That takes at most this share of the time.
_FRESH_SHARE = 0.1
_GRACE_S = 0.5  # for that trial of the last best, after a cancel


@dataclass(frozen=True, eq=False)
class Layout:
    """The answer of `place_aps`. It prints in plain words.

    Attributes:
        scenario: The network with the new APs, which are its last, and with the budget.
        positions: The x and y of each new AP in metres, as an (N, 2) array.
        pairing: The links that were held, as an (M, K) array of bool for the APs of `scenario`.
        rate_bps: The common rate of that pairing on draws of the fading that had no part in the search. It is zero if
            a guaranteed rate is missed there.
        fresh_draws: The number of those draws.
        shortfall_db: The SINR that the worst guaranteed UE lacks on them. 0 when every guarantee is met.
    """

    scenario: Scenario = field(repr=False)
    positions: Floats
    pairing: Bools = field(repr=False)
    rate_bps: float
    fresh_draws: int
    shortfall_db: float

    def __str__(self) -> str:
        scenario, missed = self.scenario, f"misses the guaranteed rates by {self.shortfall_db:.1f} dB"
        outcome = missed if self.shortfall_db else f"gives {format_rate(self.rate_bps)}"
        sentences = [
            f"With {counted(len(self.positions), 'new AP')}, one pairing of {counted(self.pairing.sum(), 'link')} "
            f"{outcome} when it is held through {self.fresh_draws:,} fresh draws of the fading.",
            "A better layout may exist.",
            "It fits this seed's shadowing, which a real site will not share." if scenario.radio.shadowing else "",
            competition(scenario),
        ]
        return " ".join(filter(None, sentences))


def competition(scenario: Scenario) -> str:
    """Empty unless the scenario, with its new APs, has more than may be in use."""
    if scenario.active_aps is None or scenario.active_aps >= len(scenario.aps):
        return ""
    return f"At most {counted(scenario.active_aps, 'AP')} may be in use, so a new one has to take another's place."


def place_aps(
    scenario: Scenario,
    count: int,
    budget: int | None = None,
    *,
    replace: bool = False,
    grid: int = 17,
    draws: int = 16,
    time_limit: float | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[Layout, float], None] | None = None,
) -> Layout | None:
    """Find good positions for new APs: choose among the spots of a grid, and then refine.

    A layout is judged by one pairing that is held through several draws of the fading. The result is repeatable.

    Args:
        scenario: The network, which needs UEs but no AP. The new APs take the settings of its `Radio`.
        count: How many APs to place.
        budget: The link budget. The scenario's own if left out, or else two links for each UE.
        replace: Whether the new APs take the place of those that are not marked as built. Otherwise all stay.
        grid: The number of spots along each edge of the area.
        draws: The number of draws that the pairing is held through, whatever the scenario's `hold`.
        time_limit: Seconds for the whole search, which then returns its best so far.
        cancel: An event that stops the search as the time limit does.
        progress: Called with the best layout so far, and the share of the work that is done.

    Returns:
        A layout with the new `scenario`, the `positions` of its new APs, and the `rate_bps` on fresh draws. It is None
        only if a cancel came before the first layout.

    Raises:
        InputError: If the channel is measured, if there is no UE, if an argument has the wrong type or is outside its
            range, or if that many APs cannot keep the budget and the caps.

    Example:
        >>> import dmimo
        >>> radio = dmimo.Radio(shadowing=False)
        >>> users = dmimo.Scenario(side=900, radio=radio).add_ue(100, 100).add_ue(800, 600)
        >>> layout = dmimo.place_aps(users, 2)
        >>> sorted(layout.positions.round(-2).tolist())
        [[100.0, 100.0], [800.0, 600.0]]
        >>> best = dmimo.solve(layout.scenario, layout.scenario.budget)
    """
    check_model(checked_scenario(scenario))
    count = checked_integer("The number of APs to place", count, 1, MAX_PLACED_APS)
    grid = checked_integer("The grid", grid, 2, MAX_PLACEMENT_GRID)
    draws = checked_integer("The number of draws that a pairing is held for", draws, 2, MAX_HOLD)
    if time_limit is not None and time_limit != math.inf:
        time_limit = checked_number("The time limit", time_limit, 0, unit="s")
    check_controls(cancel, progress)
    if checked_switch("replace", replace):
        scenario = only_built(scenario)
    _check_room(scenario, count, grid)
    budget = checked_integer("The budget", (scenario.budget or 2 * len(scenario.ues)) if budget is None else budget)
    scenario = scenario.replace(budget=min(budget, (len(scenario.aps) + count) * len(scenario.ues)))
    assert scenario.budget is not None

    warm_up("wide")
    layout, shown, due = None, None, 0.0
    with Stop(time_limit, cancel) as stop:
        for best, done in LayoutSearch(scenario.replace(hold=draws), count, scenario.budget, grid, stop).run():
            if best is not shown and (began := time.monotonic()) >= due:
                if newer := _layout(scenario, draws, best, Stop(None, cancel)):
                    layout, shown = newer, best
                due = began + (time.monotonic() - began) / _FRESH_SHARE
            if progress and layout:
                progress(layout, done)
    if layout is None or best is shown:
        return layout
    return _layout(scenario, draws, best, Stop(_GRACE_S) if is_cancelled(cancel) else Stop(None, cancel)) or layout


def only_built(scenario: Scenario) -> Scenario:
    return scenario._keeping([ap.built for ap in scenario.aps], [True] * len(scenario.ues))


def check_model(scenario: Scenario) -> None:
    if scenario.measured is not None:
        raise InputError("An imported channel has no values for a new AP. This question needs the channel model.")


def _check_room(scenario: Scenario, count: int, grid: int) -> None:
    ues, built = len(scenario.ues), sum(ap.built for ap in scenario.aps)
    if not ues:
        raise InputError("The scenario has no UE. Add the UEs that the APs are to serve.")
    if count > grid**2:
        raise InputError(f"A grid of {grid}×{grid} spots has no room for {count} APs. Use a finer grid.")
    if len(scenario.aps) + count > MAX_APS:
        raise InputError(f"A scenario can have at most {MAX_APS} APs, and this one has {len(scenario.aps)} already.")
    if scenario.active_aps is not None and built + count > scenario.active_aps:
        beside = f" beside the {built} built" if built else ""
        raise InputError(
            f"At most {counted(scenario.active_aps, 'AP')} may be in use, which leaves no room for {count} more"
            f"{beside}. Allow more APs in use."
        )
    if (links := scenario.max_links) and (lacking := ues - scenario.link_caps.sum()) > count * links:
        raise InputError(
            f"With at most {counted(links, 'link')} on an AP, {ues} UEs need at least {math.ceil(lacking / links)} "
            "new APs. Place more, or raise the cap."
        )


def _layout(scenario: Scenario, draws: int, trial: Trial, stop: Stop) -> Layout | None:
    """None after a stop."""
    placed = with_aps_at(scenario, trial.positions)
    with stop:
        fresh = fresh_rate(placed.replace(hold=draws), trial.solution, stop)
    if fresh is None:
        return None
    positions, pairing = read_only(trial.positions.copy()), trial.solution.pairing
    return Layout(placed, positions, pairing, fresh.rate_bps, fresh.draws, fresh.solution.shortfall_db)
