"""PRICED against the proved optimum, and its time and memory on large networks."""

import multiprocessing
import threading
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from statistics import mean, median

import numpy as np
import psutil
from measuring import drops, duration, print_tables, timed

import dmimo
from dmimo.channel.rates import RATE_MAPPINGS
from dmimo.solving.comparison import compare_budgets
from dmimo.solving.warmup import warm_up

RIVALS = ("priced", "approx", "clust-1")
efficiency = RATE_MAPPINGS["lte"].efficiency


def quality_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    for size, largest, each in ((6, 5, 50), (8, 5, 20), (10, 3, 8)):
        rates = defaultdict(list)
        for channel in drops(size, size, 1 if quick else each):
            outcomes = compare_budgets(channel, range(size, largest * size + 1, size), [*RIVALS, "opt"])
            for outcome in sorted(outcomes, key=lambda outcome: outcome.budget):
                assert outcome.solution is not None and outcome.solution.status != "stopped"
                rates[outcome.algorithm].append(efficiency(outcome.solution.sinr))
        best = np.array(rates["opt"])
        shares = (f"{np.mean(rates[name]) / best.mean():.1%} ({(rates[name] / best).min():.1%})" for name in RIVALS)
        yield f"{size}×{size}", f"{size} to {largest * size}", len(best), *shares


def measure_size(aps: int, ues: int, each: int) -> tuple[object, ...]:
    """Runs in a process of its own, so that the peak memory is this size's."""
    warm_up()
    process, done = psutil.Process(), threading.Event()
    memory = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.02):
            memory.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    channels, budget = drops(aps, ues, each), 4 * ues
    runs = [timed(dmimo.solve, channel, budget, "priced") for channel in channels]
    done.set()
    clusters = mean(float(efficiency(dmimo.solve(channel, budget, "clust-1").sinr)) for channel in channels)
    gain = mean(float(efficiency(solution.sinr)) for _, solution in runs) / clusters
    seconds = [run[0] for run in runs]
    times = duration(median(seconds)), duration(max(seconds))
    return f"{aps}×{ues}", budget, len(runs), *times, f"{max(memory) / 1e6:.0f} MB", f"{gain:.2f}"


def growth_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    sizes = [(10, 10, 5), (20, 20, 5), (50, 20, 5), (100, 40, 10), (128, 64, 2), (256, 128, 1)]
    for aps, ues, each in sizes[:4] if quick else sizes:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            yield pool.submit(measure_size, aps, ues, 1 if quick else each).result()


if __name__ == "__main__":
    print_tables(
        __doc__,
        {
            "quality": (
                "Share of OPT's mean rate (and the worst case)",
                "Size | Budgets | Cases | PRICED | APPROX | CLUST-1",
                quality_rows,
            ),
            "growth": (
                "Growth",
                "Size | Budget | Drops | Median | Worst | Peak memory | × CLUST-1's rate",
                growth_rows,
            ),
        },
    )
