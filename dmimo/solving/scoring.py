"""How far a pairing that was made elsewhere is from the optimum."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ..formulation.problem import Network, Problem
from ..formulation.solution import Progress, Solution
from ..network.scenario import Scenario
from .solve import check_controls, checked_threads, checked_time_limit, precode, solve


@dataclass(frozen=True, eq=False)
class Score:
    solution: Solution  # the pairing, with its best precoder
    best: Solution  # OPT with as many links
    share: float | None  # of the best's rate. None if that is zero
    least_share: float | None  # of the rate at the best's bound, and so proved


def score(
    network: Network,
    pairing: ArrayLike,
    *,
    power: ArrayLike | None = None,
    max_links: ArrayLike | None = None,
    active_aps: int | None = None,
    time_limit: float | None = 60.0,
    engine: str = "dual",
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Score:
    """Compare a pairing with the best one that has as many links. Each gets its best precoder.

    Args:
        network: A `Scenario`, a `Channel`, or a (K, M) channel matrix divided by the noise amplitude.
        pairing: An (M, K) matrix that is true, or 1, where an AP serves a UE.
        power, max_links, active_aps: For a channel, as in `solve`. A scenario carries its own.
        time_limit: Seconds for the search, or None for no limit. After it, `best` is the best pairing found.
        engine, threads, cancel, progress: For the search, as in `solve`.

    Returns:
        An object with `solution`, the given pairing's, and `best`, which is OPT's. `share` is the ratio of their rates,
        by the scenario's rate mapping or else as log2(1 + SINR). It is a share of the optimum if `best.status` is
        "optimal". `least_share` is the share of the rate at `best.upper_bound`, so it is proved in either case. A
        missed guarantee counts as no rate, and a share of no rate is None.

    Raises:
        InputError: If an argument has the wrong type, shape or range, or if the pairing breaks a cap, uses a forbidden
            link, lacks a forced one, or gives a UE no AP that it hears.

    Example:
        The weaker of two APs gives a SINR of 3, and the stronger would give 15.

        >>> import dmimo
        >>> mark = dmimo.score([[3**0.5, 15**0.5]], [[1], [0]])
        >>> mark.best.status, round(mark.share, 3)
        ('optimal', 0.5)
    """
    problem = Problem.of(network, power, max_links, active_aps)
    check_controls(cancel, progress)
    time_limit, threads = checked_time_limit(time_limit), checked_threads(threads)
    solution = precode(problem, pairing, engine=engine)
    best = solve(
        problem,
        int(solution.pairing.sum()),
        time_limit=time_limit,
        engine=engine,
        threads=threads,
        cancel=cancel,
        progress=progress,
        start=[solution],
    )
    rate = network.radio.rate_bps if isinstance(network, Scenario) else math.log1p
    own, found = (0.0 if one.shortfall_db else rate(one.sinr) for one in (solution, best))
    return Score(solution, best, _share(own, found), _share(own, rate(best.upper_bound or 0) if found else 0))


def _share(part: float, whole: float) -> float | None:
    return min(part / whole, 1.0) if whole > 0 else None
