"""The result of a solve, and the one place where a precoder's SINR, power and links are checked."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from ..base.arrays import Bools, Complexes, Floats, Ints, read_only
from ..base.errors import InputError, shown
from .problem import Problem, link_powers

Status = Literal["optimal", "stopped", "heuristic"]
# Two ways to compute one number may differ by this share of it.
_ROUNDING = 1e-11
BEATEN = "The precoder beat the bound that was found for it, so that bound was wrong, and nothing is proved."


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """A pairing with its precoder, and what is known about it.

    Attributes:
        sinr: The common SINR, linear, computed from `precoder`. With mixed demands, that of a UE of weight 1.
        status: "optimal" is proved to the tolerance, "stopped" ended before a proof, "heuristic" came from a rule.
        upper_bound: Proved for the problem that was asked. None for a heuristic.
        precoder: (M, K) complex, in √W.
        pairing: (M, K) bool.
        ue_sinrs: (K,) each UE's own SINR.
        ap_powers: (M,) watts.
        ap_prices: (M,) the prices q that bound the SINR of this pairing. None if it was stopped before any.
        ue_prices: (K,) the prices λ that go with them.
        shortfall_db: The SINR that the worst guaranteed UE lacks. 0 when every guarantee is met.
        note: Why the status is what it is, where that is not plain.
    """

    sinr: float
    status: Status
    upper_bound: float | None
    precoder: Complexes = field(repr=False)
    pairing: Bools = field(repr=False)
    ue_sinrs: Floats = field(repr=False)
    ap_powers: Floats = field(repr=False)
    ap_prices: Floats | None = field(default=None, repr=False)
    ue_prices: Floats | None = field(default=None, repr=False)
    shortfall_db: float = field(default=0.0, repr=False)
    note: str = field(default="", repr=False)
    _antennas: Ints | None = field(default=None, repr=False)

    @property
    def link_powers(self) -> Floats:
        """(M, K) the watts that each AP spends on each UE, on average over the draws."""
        return link_powers(self.precoder, np.ones(len(self.pairing), int) if self._antennas is None else self._antennas)


@dataclass(frozen=True)
class Progress:
    """How a running solve stands: an exact scheme gives its best so far, a heuristic the share of its work done."""

    best: Solution | None = None
    fraction: float | None = None


def checked_solution(solution: object) -> Solution:
    if not isinstance(solution, Solution):
        raise InputError(f"Give the Solution that dmimo.solve returned, not {shown(solution)}.")
    return solution


def received_powers(channel: Complexes, precoder: Complexes) -> tuple[Floats, Floats]:
    """Each UE's signal |mean h_k w_k|², and the mean power of all else that it receives, in units of the noise."""
    received = channel @ precoder
    if received.ndim == 2:
        powers = np.abs(received) ** 2
        signal = powers.diagonal().copy()
        powers.flat[:: len(powers) + 1] = 0
        return signal, powers.sum(axis=1)
    own = np.einsum("dkk->dk", received)  # a view
    mean = own.mean(axis=0)
    own -= mean
    return np.abs(mean) ** 2, np.vecdot(received, received).real.mean(axis=0)


def _error_powers(problem: Problem, error: Complexes, precoder: Complexes) -> Floats:
    """(K,) Σ_i mean w_iᴴ C_k w_i"""
    if error.shape[2] == 1:
        return error[:, :, 0, 0].real @ link_powers(precoder, problem.antennas).sum(axis=1)
    by_ap = np.zeros((problem.aps, error.shape[2], problem.draws, problem.ues), complex)
    by_antenna = precoder.reshape(-1, *precoder.shape[-2:]).swapaxes(0, 1)
    by_ap[np.arange(error.shape[2]) < problem.antennas[:, None]] = by_antenna
    beams = by_ap.reshape(problem.aps, error.shape[2], -1)
    products = beams.conj() @ beams.swapaxes(1, 2)
    return np.maximum((error.reshape(problem.ues, -1) @ products.ravel()).real, 0) / problem.draws


def _sinrs(problem: Problem, precoder: Complexes) -> Floats:
    signal, disturbance = received_powers(problem.channel, precoder)
    if problem.error is not None:
        disturbance += _error_powers(problem, problem.error, precoder)
    return signal / (1 + disturbance)


def _ap_powers(problem: Problem, precoder: Complexes) -> Floats:
    if precoder.shape == problem.amplitudes.shape:
        return np.vecdot(precoder, precoder).real
    return link_powers(precoder, problem.antennas).sum(axis=1)


def check_measurement(problem: Problem, solution: Solution) -> None:
    """Raise unless the precoder keeps to the pairing and the power limits, and gives the SINR that is reported."""
    precoder, unpaired = solution.precoder, ~solution.pairing.repeat(problem.antennas, axis=0)
    if precoder.shape != problem.gain.shape or np.count_nonzero(precoder[..., unpaired]):
        raise InputError("Its precoder uses a link outside its pairing.")
    if not (_ap_powers(problem, precoder) <= problem.power * (1 + _ROUNDING)).all():
        raise InputError("Its precoder is over an AP's power limit.")
    measured = problem.demands.level(_sinrs(problem, precoder))
    if not math.isclose(measured, solution.sinr, rel_tol=_ROUNDING):
        raise InputError(f"It reports a SINR of {solution.sinr:.7g}, but its precoder gives {measured:.7g}.")


def measured_solution(
    problem: Problem, pairing: Bools, unit_precoder: Complexes, prices: tuple[Floats, Floats] | None = None
) -> Solution:
    """Make a precoder legal and measure it. `unit_precoder` is in units of each AP's full amplitude.

    It is cut to the pairing and scaled so that the busiest AP is at its limit. No solver's word is taken for its SINR.
    """
    amplitudes = np.where(pairing.repeat(problem.antennas, axis=0), unit_precoder.reshape(problem.gain.shape), 0)
    loads = _ap_powers(problem, amplitudes)
    busiest = float(loads[loads.argmax()]) * (1 + 1e-14)
    if not 0 < busiest < np.inf:
        return matched_solution(problem, pairing)
    scales = problem.power / busiest
    precoder = amplitudes * np.sqrt(scales).repeat(problem.antennas)[:, None]
    sinrs = _sinrs(problem, precoder)
    return Solution(
        sinr=problem.demands.level(sinrs),
        status="heuristic",
        upper_bound=None,
        precoder=read_only(precoder),
        pairing=read_only(pairing.copy()),
        ue_sinrs=read_only(sinrs),
        ap_powers=read_only(loads * scales),
        ap_prices=read_only(prices[0]) if prices else None,
        ue_prices=read_only(prices[1]) if prices else None,
        shortfall_db=problem.demands.shortfall_db(sinrs),
        _antennas=problem.antennas,
    )


def remeasured(problem: Problem, solution: Solution, prices: tuple[Floats, Floats] | None) -> Solution | None:
    """Another solve's precoder on this problem, or None if it was for other antennas or draws."""
    if solution.precoder.shape != problem.gain.shape:
        return None
    unit_precoder = solution.precoder / np.sqrt(problem.power).repeat(problem.antennas)[:, None]
    return measured_solution(problem, solution.pairing, unit_precoder, prices)


def matched_solution(problem: Problem, pairing: Bools) -> Solution:
    """Matched beams of equal power: legal for any pairing, for when there is no time to do better."""
    return measured_solution(
        problem, pairing, problem.gain.conj() / np.linalg.norm(problem.amplitudes * pairing, axis=0)
    )


def with_bound(problem: Problem, solution: Solution, bound: float, tolerance: float, note: str = "") -> Solution:
    """Attach a proved bound. The status is "optimal" only if the SINR is within the tolerance of it.

    A bound that the precoder beats by more than rounding was no proof, and gives way to the problem's ceiling.
    """
    if not bound >= solution.sinr * (1 - _ROUNDING):
        ceiling = max(problem.ceiling(), solution.sinr)
        return replace(solution, status="stopped", upper_bound=ceiling, ap_prices=None, ue_prices=None, note=BEATEN)
    bound = max(float(bound), solution.sinr)
    if bound <= solution.sinr * (1 + tolerance):
        scope = f"The proof is for these {problem.draws:,} draws of the fading." if problem.draws > 1 else ""
        return replace(solution, status="optimal", upper_bound=bound, note=scope)
    return replace(solution, status="stopped", upper_bound=bound, note=note)


def as_heuristic(solution: Solution, stopped: bool = False, note: str = "") -> Solution:
    """The same precoder, as the answer of a rule that proves nothing about other pairings."""
    note = note or ("" if solution.status == "optimal" else solution.note)
    return replace(solution, status="stopped" if stopped else "heuristic", upper_bound=None, note=note)
