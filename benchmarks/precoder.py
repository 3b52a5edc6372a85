"""One precoder, and a whole proved optimum, beside the paper's 20-step bisection on cvxpy and ECOS."""

from collections.abc import Iterator
from statistics import median

from measuring import drops, duration, print_tables, timed

import dmimo
from dmimo.base.arrays import Bools, Complexes
from dmimo.formulation.problem import Problem
from dmimo.precoding.conic import bisection_steps


def bisection_seconds(channel: Complexes, pairing: Bools) -> float:
    """The cone program is compiled once, and solved 20 times."""
    return timed(list, bisection_steps(Problem.of(channel), pairing))[0]


def cases(size: int, each: int) -> list[tuple[Complexes, int, Bools]]:
    budgets = (2 * size, 3 * size, 4 * size)
    found = [(h, b, dmimo.solve(h, b, "priced").pairing) for h in drops(size, size, each) for b in budgets]
    bisection_seconds(found[0][0], found[0][2])  # loads cvxpy
    return found


def precoder_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    for size, each in ((6, 8), (10, 2)):
        ours, theirs = [], []
        for channel, _, pairing in cases(size, 1 if quick else each):
            ours.append(median(timed(dmimo.precode, channel, pairing)[0] for _ in range(25)))
            theirs.append(bisection_seconds(channel, pairing))
        ratio = median(theirs) / median(ours)
        yield f"{size}×{size}", len(ours), duration(median(ours)), duration(median(theirs)), f"{ratio:,.0f}"


def optimum_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    ours, theirs = [], []
    for channel, budget, pairing in cases(6, 1 if quick else 10):
        seconds, solution = timed(dmimo.solve, channel, budget)
        assert solution.status == "optimal"
        ours.append(seconds)
        theirs.append(bisection_seconds(channel, pairing))
    times = map(duration, (median(ours), max(ours), median(theirs)))
    yield len(ours), *times, f"1/{median(theirs) / median(ours):.0f}"


if __name__ == "__main__":
    print_tables(
        __doc__,
        {
            "precoder": ("One pairing", "Size | Pairings | `precode` | Bisection | Ratio", precoder_rows),
            "optimum": ("OPT at 6×6", "Cases | Median | Worst | One bisection | Share", optimum_rows),
        },
    )
