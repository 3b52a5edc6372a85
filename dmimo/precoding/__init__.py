"""One pairing → its best precoder."""

from ..base.arrays import Bools
from ..base.blas_threads import one_blas_thread
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution, with_bound

ENGINES = ("dual", "conic")
PRECODER_TOLERANCE = 1e-6
# Past this many coefficients, one conic solve takes minutes.
_MAX_FALLBACK_SIZE = 10_000
# Conic solvers keep about eight digits, so they cannot tell the noise beside a link that is far stronger than this.
_MAX_CONIC_AMPLITUDE = 1e6


def suits_conic_solvers(problem: Problem) -> bool:
    return bool(problem.amplitudes.max() <= _MAX_CONIC_AMPLITUDE)


def best_precoder(
    problem: Problem,
    pairing: Bools,
    stop: Stop,
    tolerance: float = PRECODER_TOLERANCE,
    engine: str = "dual",
    near: Solution | None = None,
) -> Solution:
    """The status is "optimal" for this pairing, or "stopped" with the gap that is left."""
    with one_blas_thread(problem.gain.size):
        if engine == "conic":
            return _conic(problem, pairing, tolerance, stop)
        return _dual_with_fallback(problem, pairing, tolerance, stop, near)


def _dual_with_fallback(
    problem: Problem, pairing: Bools, tolerance: float, stop: Stop, near: Solution | None
) -> Solution:
    from .dual import dual_precoder  # loads Numba

    solution = dual_precoder(problem, pairing, tolerance, stop, near)
    if solution.status == "optimal" or stop.requested:
        return solution
    # The dual solver failed to close its gap. Each attempt's precoder and bound are valid alone: keep the best of both.
    attempts = [solution, dual_precoder(problem, pairing, tolerance, stop, None if near else solution)]
    entries = problem.draws * int(problem.antennas**2 @ pairing.sum(axis=1))
    is_within_reach = entries * problem.ues <= _MAX_FALLBACK_SIZE and suits_conic_solvers(problem)
    if attempts[-1].status != "optimal" and is_within_reach:
        attempts.append(_conic(problem, pairing, tolerance, stop))
    bound = min(attempt.upper_bound or problem.ceiling() for attempt in attempts)
    best = max(attempts, key=lambda attempt: attempt.sinr)
    return with_bound(problem, best, bound, tolerance, "Rounding kept the precoder's bounds from meeting.")


def _conic(problem: Problem, pairing: Bools, tolerance: float, stop: Stop) -> Solution:
    from .conic import conic_precoder  # loads cvxpy

    return conic_precoder(problem, pairing, tolerance, stop)
