"""The exact search: time against size and budget, threads, stopping, and the ratio to the paper's Algorithm 1."""

import itertools
import os
import threading
import time
from collections.abc import Iterator
from statistics import median

from measuring import drops, duration, print_tables, timed

import dmimo
from dmimo.base.arrays import Complexes
from dmimo.channel.rates import RATE_MAPPINGS
from dmimo.formulation.solution import Progress
from dmimo.pairing.integer_solvers import integer_solvers

PROOF_CAP_S = 60
PEER_STEP_S = 100
efficiency = RATE_MAPPINGS["lte"].efficiency


def rate_gap(solution: dmimo.Solution) -> float:
    """How far the best rate found may be below the optimum's."""
    return float(1 - efficiency(solution.sinr) / efficiency(solution.upper_bound))


def proof_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    cases = [("opt", 6, budget, 10) for budget in (12, 18, 24)]
    cases += [("opt", 8, budget, 8) for budget in (8, 16, 24, 32, 40, 48, 56)]
    cases += [("opt", 10, 20, 8), ("opt", 10, 30, 8), ("opt", 10, 50, 4), ("opt-per-ue", 20, 60, 10)]
    for name, size, budget, each in cases:
        options = {"time_limit": 2 if quick else PROOF_CAP_S}
        runs = [timed(dmimo.solve, h, budget, name, **options) for h in drops(size, size, 1 if quick else each)]
        seconds = [run[0] for run in runs]
        proved = f"{sum(solution.status == 'optimal' for _, solution in runs)} of {len(runs)}"
        yield name, f"{size}×{size}", budget, duration(median(seconds)), duration(max(seconds)), proved


def gap_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    for aps, ues, budget, each in ((10, 10, 50, 4), (12, 12, 36, 2), (16, 16, 48, 2), (20, 20, 60, 2), (40, 20, 60, 1)):
        channels = drops(aps, ues, 1 if quick else each)
        gaps = [rate_gap(dmimo.solve(h, budget, time_limit=1 if quick else 5)) for h in channels]
        yield f"{aps}×{ues}", budget, len(gaps), f"{median(gaps):.1%}", f"{max(gaps):.1%}"


def thread_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    for size, budget in ((8, 32), (10, 30)):
        channels = drops(size, size, 1 if quick else 3)
        one, two = (sum(timed(dmimo.solve, h, budget, threads=count)[0] for h in channels) for count in (1, 2))
        yield f"{size}×{size}", budget, duration(one), duration(two), f"{one / two:.2f}"


def delay_after_cancel(channel: Complexes, budget: int, seconds: float) -> float:
    cancel = threading.Event()
    began = time.perf_counter()
    threading.Timer(seconds, cancel.set).start()
    dmimo.solve(channel, budget, cancel=cancel)
    return time.perf_counter() - began - seconds


def stopping_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    moments = (0.2,) if quick else (0.2, 1.0, 3.0)
    for aps, ues, budget in ((14, 14, 56), (24, 24, 120), (100, 40, 160), (512, 256, 1024)):
        channel = drops(aps, ues, 1)[0]
        limit = max(timed(dmimo.solve, channel, budget, time_limit=moment)[0] - moment for moment in moments)
        cancel = max(delay_after_cancel(channel, budget, moment) for moment in moments)
        yield f"{aps}×{ues}", budget, duration(limit), duration(cancel)


def peer_run(channel: Complexes, budget: int, step_s: float) -> tuple[float, dmimo.Solution]:
    """Ends at the first step that is left undecided, since later steps would differ from those of a patient run."""
    cancel, first_seen = threading.Event(), {}

    def watch(progress: Progress) -> None:
        bracket = progress.best.sinr, progress.best.upper_bound
        # A quick step can leave the bracket as it was too, if the solver's tolerances let a weak pairing through.
        if time.perf_counter() - first_seen.setdefault(bracket, time.perf_counter()) > step_s / 2:
            cancel.set()

    # The engine gives a step a third of the time that is left.
    return timed(dmimo.solve, channel, budget, engine="conic", time_limit=3 * step_s, cancel=cancel, progress=watch)


def peer_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    """A peer that ends unproved would have needed more time, so its ratio is a lower bound."""
    solvers = [name for name in integer_solvers() if name in ("SCIP", "CPLEX")]
    for size, solver in itertools.product((4, 6), solvers):
        os.environ["DMIMO_MIP_SOLVER"] = solver
        channel, budget = drops(size, size, 1)[0], 2 * size
        ours = median(timed(dmimo.solve, channel, budget)[0] for _ in range(9))
        theirs, found = peer_run(channel, budget, 1 if quick else PEER_STEP_S)
        prefix = "" if found.status == "optimal" else "at least "
        times = duration(ours), prefix + duration(theirs)
        yield f"{size}×{size}", solver, *times, f"{rate_gap(found):.0%}", f"{prefix}{theirs / ours:,.0f}"


if __name__ == "__main__":
    print_tables(
        __doc__,
        {
            "proofs": ("Time to a proof", "Scheme | Size | Budget | Median | Worst | Proved", proof_rows),
            "gaps": ("The rate's gap after 5 s", "Size | Budget | Drops | Median | Worst", gap_rows),
            "threads": ("Threads", "Size | Budget | One | Two | Speed-up", thread_rows),
            "stopping": ("Worst delay in stopping", "Size | Budget | After the limit | After a cancel", stopping_rows),
            "peers": ("Algorithm 1", "Size | Solver | OPT | Algorithm 1 | Its gap | Ratio", peer_rows),
        },
    )
