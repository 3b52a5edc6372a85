"""The two public solves, and the checks of their options."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace

from numpy.typing import ArrayLike

from ..base.blas_threads import one_blas_thread
from ..base.cores import available_cores
from ..base.errors import InputError, checked_choice, checked_integer, checked_number
from ..base.limits import MAX_SEED
from ..base.stopping import Stop
from ..formulation.problem import Network, Problem
from ..formulation.solution import Progress, Solution
from ..pairing import SCHEMES, rivals_of
from ..pairing.registry import Algorithm
from ..pairing.request import SEARCH_TOLERANCE, Request
from ..pairing.running import run_scheme
from ..pairing.sizes import Size
from ..precoding import ENGINES, PRECODER_TOLERANCE, best_precoder
from .warmup import group_for, warm_up


def solve(
    network: Network,
    budget: int,
    algorithm: Algorithm = "opt",
    *,
    power: ArrayLike | None = None,
    max_links: ArrayLike | None = None,
    active_aps: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    tolerance: float = SEARCH_TOLERANCE,
    engine: str = "dual",
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
    start: Iterable[Solution] = (),
) -> Solution:
    """Choose at most `budget` AP-UE links, and the precoder that maximises the least SINR on them.

    Args:
        network: A `Scenario`, a `Channel`, or a (K, M) channel matrix divided by the noise amplitude.
        budget: The most links that the pairing may have. It is at least K, and M·K or more means full sharing.
        algorithm: "opt", "opt-per-ue", "priced", "approx", "clust-1", "clust-2" or "random". The field's rules:
            "dcc", "ap-centric", "gain-share" or "sparse". Or your own function
            `choose(channel, budget)`, which is given a `Channel` for 1 W at each AP and returns an (M, K) pairing.
        power: Watts for a channel matrix, one value or one per AP. 1 W if left out. A scenario carries its own.
        max_links: The most UEs that an AP may serve, as one value or one per AP. A scenario carries its own.
        active_aps: The most APs that may be in use. A scenario carries its own.
        seed: For "random". A scenario's own seed if left out, or else 0.
        time_limit: Seconds, after which the best so far comes back with the status "stopped".
        tolerance: The relative gap in SINR at which a pairing counts as optimal.
        engine: "dual", or "conic" for the paper's method through cvxpy.
        threads: For the exact search. All cores if left out. The result is the same for any number.
        cancel: An event that stops the solve as the time limit does.
        progress: Called now and then with an object whose `best` is a `Solution` or None, and whose `fraction` is the
            share of the work done or None.
        start: Earlier solutions. The exact schemes begin from the best one that fits.

    Returns:
        A `Solution`. Its status is "optimal" if an exact scheme proved its pairing to be the best, and "heuristic" if a
        rule chose the pairing. It is "stopped" if the time limit or a cancel came first, or if rounding prevents a
        proof, as it can for nearly parallel UEs at an extreme SNR. Its `note` then names the rounding.

    Raises:
        InputError: If an argument has the wrong type or is outside its range, if a UE hears no AP, or if no pairing
            can keep the budget, the caps and the scenario's forced and forbidden links. Also if your function
            raises an exception or returns an illegal pairing.

    Example:
        >>> import dmimo
        >>> scenario = dmimo.Scenario.random(aps=4, ues=3, seed=1)
        >>> best = dmimo.solve(scenario, budget=6)
        >>> print(f"{best.status}: {best.pairing.sum()} links, {scenario.radio.rate_bps(best.sinr) / 1e3:.0f} kbit/s")
        optimal: 6 links, 975 kbit/s
    """
    problem = Problem.of(network, power, max_links, active_aps)
    scheme = SCHEMES.one(algorithm)
    budget = problem.rules.checked_budget(budget)
    request = checked_request(problem, seed, time_limit, tolerance, engine, threads, cancel, progress, start)
    request = replace(request, rivals=rivals_of(scheme, Size.of(problem)))
    with request.stop, one_blas_thread(problem.gain.size):
        return run_scheme(scheme, problem, budget, request)


def precode(
    network: Network,
    pairing: ArrayLike,
    *,
    power: ArrayLike | None = None,
    engine: str = "dual",
    tolerance: float = PRECODER_TOLERANCE,
) -> Solution:
    """Find the precoder that maximises the least SINR for one pairing.

    Args:
        network: A `Scenario`, a `Channel`, or a (K, M) channel matrix divided by the noise amplitude.
        pairing: An (M, K) matrix that is true, or 1, where an AP serves a UE.
        power: Watts for a channel matrix, one value or one per AP. 1 W if left out. A scenario carries its own.
        engine: "dual", or "conic" for the paper's method through cvxpy.
        tolerance: The relative gap in SINR at which a precoder counts as optimal.

    Returns:
        A `Solution`, whose `status` and `upper_bound` speak of this pairing alone. The status is "optimal", or
        "stopped" with a `note` if rounding prevents the proof.

    Raises:
        InputError: If an argument has the wrong type, shape or range, or if the pairing uses a forbidden link, lacks a
            forced one, or gives a UE no AP that it hears.

    Example:
        Two APs of 1 W serve one UE in phase, so its SINR is (3 + 4)².

        >>> import dmimo
        >>> solution = dmimo.precode([[3, 4j]], [[True], [True]])
        >>> solution.status, round(solution.sinr, 2)
        ('optimal', 49.0)
    """
    problem = Problem.of(network, power)
    tolerance = checked_number("The tolerance", tolerance, 1e-9, 1)
    engine = checked_choice("The engine", engine, ENGINES)
    links = problem.rules.checked_pairing(pairing)
    return best_precoder(problem, links, started_clock(problem, None, None, engine), tolerance, engine)


def checked_request(
    problem: Problem,
    seed: int | None,
    time_limit: float | None,
    tolerance: float,
    engine: str,
    threads: int | None,
    cancel: threading.Event | None,
    progress: Callable[[Progress], None] | None,
    start: Iterable[Solution],
) -> Request:
    if seed is None:
        seed = problem.seed
    check_controls(cancel, progress)
    starts = tuple(start) if isinstance(start, Iterable) else (start,)
    if not all(isinstance(solution, Solution) for solution in starts):
        raise InputError("start must be a list of earlier solutions. For a pairing, pass [precode(network, pairing)].")
    return Request(
        seed=checked_integer("The seed", seed, 0, MAX_SEED),
        tolerance=checked_number("The tolerance", tolerance, 1e-5, 10),
        engine=checked_choice("The engine", engine, ENGINES),
        threads=checked_threads(threads),
        progress=progress,
        start=starts,
        stop=started_clock(problem, time_limit, cancel, engine),  # last, so that no refusal waits for the kernels
    )


def check_controls(cancel: object, progress: object = None) -> None:
    if cancel is not None and not hasattr(cancel, "is_set"):
        raise InputError("cancel must be a threading.Event.")
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function.")


def checked_threads(threads: int | None) -> int:
    return available_cores() if threads is None else checked_integer("The number of threads", threads, 1)


def checked_time_limit(seconds: float | None) -> float | None:
    return (
        seconds
        if seconds is None or seconds == float("inf")
        else checked_number("The time limit", seconds, 0, unit="s")
    )


def started_clock(problem: Problem, time_limit: float | None, cancel: threading.Event | None, engine: str) -> Stop:
    """Loading the kernels, or compiling them, does not count against the limit."""
    time_limit = checked_time_limit(time_limit)
    if engine == "dual":
        warm_up(group_for(problem))
    return Stop(time_limit, cancel)
