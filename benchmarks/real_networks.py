"""Antennas, estimated channels, held pairings and caps: times, the ratio to a conic bisection, and PRICED's quality."""

import resource
from collections.abc import Callable, Iterator
from statistics import mean, median

import numpy as np
from measuring import FIRST_SEED, SIDES, duration, print_tables, timed

import dmimo
from dmimo.formulation.problem import Problem
from dmimo.precoding.conic import bisection_steps
from dmimo.solving.warmup import warm_up

Family = Callable[[int], dmimo.Scenario]  # from a seed


def cell_free(aps: int, ues: int, antennas: int, side: float, pilots: int, draws: int, **caps: int) -> Family:
    radio = dmimo.Radio.preset("cell-free", antennas=antennas, pilots=pilots)
    return lambda seed: dmimo.Scenario.random(aps, ues, side, seed, radio=radio).replace(hold=draws, **caps)


def office(seed: int) -> dmimo.Scenario:
    radio = dmimo.Radio.preset("office", antennas=2)
    site = dmimo.Scenario.random(5, 8, 60, seed, radio, depth=25).replace(hold=16)
    return site.add_wall(20, 0, 20, 25, "concrete").add_wall(0, 12, 60, 12)


def paper(aps: int, ues: int, **changes: int) -> Family:
    return lambda seed: dmimo.Scenario.random(aps, ues, SIDES[seed % 2], seed).replace(**changes)


def weighted(seed: int) -> dmimo.Scenario:
    scenario = paper(6, 6)(seed)
    for ue, weight in zip(scenario.ues, np.random.default_rng(seed).choice([0.5, 1, 2, 4], 6), strict=True):
        scenario = scenario.edit_ue(ue.id, weight=float(weight))
    return scenario


def guaranteed(seed: int) -> dmimo.Scenario:
    """Two UEs are guaranteed one to three times CLUST-1's common rate."""
    scenario = paper(6, 6)(seed)
    rate = scenario.radio.rate_bps(dmimo.solve(scenario, 12, "clust-1").sinr)
    for ue, factor in zip(scenario.ues[:2], np.random.default_rng(seed).uniform(1, 3, 2), strict=True):
        scenario = scenario.edit_ue(ue.id, guaranteed_bps=float(rate * factor))
    return scenario


def drawn(family: Family, count: int, quick: bool) -> list[dmimo.Scenario]:
    return [family(FIRST_SEED + index) for index in range(1 if quick else count)]


def rate(scenario: dmimo.Scenario, sinr: float) -> float:
    return scenario.radio.rate_bps(sinr)


def precoder_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    """The cone program is compiled once for each pairing."""
    warm_up("wide")
    for label, family in (("6×6×1", cell_free(6, 6, 1, 200, 6, 16)), ("6×6×4", cell_free(6, 6, 4, 300, 6, 8))):
        ours, theirs = [], []
        for scenario in drawn(family, 3, quick):
            problem, pairing = Problem.of(scenario), dmimo.solve(scenario, 12, "priced").pairing
            ours.append(median(timed(dmimo.precode, problem, pairing)[0] for _ in range(25)))
            theirs.append(timed(list, bisection_steps(problem, pairing))[0])
        times = duration(median(ours)), duration(median(theirs))
        yield label, scenario.hold, *times, f"{median(theirs) / median(ours):,.0f}"


def proof_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    warm_up("wide")
    for label, family, budget in (
        ("6×6×1, 64 draws", cell_free(6, 6, 1, 200, 6, 64), 12),
        ("6×6×1, 64 draws", cell_free(6, 6, 1, 200, 6, 64), 18),
        ("6×6×4, 64 draws", cell_free(6, 6, 4, 300, 6, 64), 12),
        ("16×8×4, one draw", cell_free(16, 8, 4, 400, 4, 1), 16),
        ("16×8×4, 32 draws", cell_free(16, 8, 4, 400, 4, 32), 16),
        ("The paper's 6×6, 2 links for each AP", paper(6, 6, max_links=2), 12),
        ("The paper's 6×6, 3 links for each AP", paper(6, 6, max_links=3), 18),
        ("The paper's 8×8, 3 links for each AP", paper(8, 8, max_links=3), 24),
        ("The paper's 12×6, 6 APs in use", paper(12, 6, active_aps=6), 18),
    ):
        runs = [timed(dmimo.solve, Problem.of(site), budget, time_limit=30) for site in drawn(family, 12, quick)]
        seconds = [run[0] for run in runs]
        proved = f"{sum(solution.status == 'optimal' for _, solution in runs)} of {len(runs)}"
        yield label, budget, duration(median(seconds)), duration(max(seconds)), proved


def quality_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    """Only drops whose optimum is proved within 5 s count."""
    for label, family, budget, count in (
        ("6×6×1, 64 draws", cell_free(6, 6, 1, 200, 6, 64), 12, 20),
        ("6×6×4, one draw", cell_free(6, 6, 4, 300, 3, 1), 12, 20),
        ("16×8×4, 32 draws", cell_free(16, 8, 4, 400, 4, 32), 16, 10),
        ("10×6×2, 8 draws, both caps", cell_free(10, 6, 2, 300, 3, 8, active_aps=5, max_links=3), 15, 20),
        ("An office with walls, 5×8×2, 16 draws", office, 16, 20),
        ("The paper's 6×6, 8 draws", paper(6, 6, hold=8), 15, 20),
        ("The paper's 6×6, weights", weighted, 14, 100),
        ("The paper's 6×6, guarantees", guaranteed, 14, 100),
        ("The paper's 42×6", paper(42, 6), 12, 12),
        ("The paper's 6×6, 2 links for each AP", paper(6, 6, max_links=2), 12, 50),
        ("The paper's 6×6, 3 links for each AP", paper(6, 6, max_links=3), 18, 50),
        ("The paper's 12×6, 6 APs in use", paper(12, 6, active_aps=6), 18, 30),
    ):
        rates, sinrs = [], []
        for scenario in drawn(family, count, quick):
            if (best := dmimo.solve(scenario, budget, time_limit=5)).status == "optimal":
                found = dmimo.solve(scenario, budget, "priced")
                rates.append(rate(scenario, found.sinr) / rate(scenario, best.sinr))
                sinrs.append(found.sinr / best.sinr)
        if rates:
            yield label, budget, len(rates), f"{mean(rates):.1%}", f"{min(rates):.1%}", f"{mean(sinrs):.1%}"


def large_rows(quick: bool) -> Iterator[tuple[object, ...]]:
    warm_up("wide")
    for label, family, budget, has_bound in (
        ("The paper's 125×40, 30 APs in use", paper(125, 40, active_aps=30), 160, False),
        ("100×40×4, 32 draws", cell_free(100, 40, 4, 1000, 10, 32), 240, True),
    ):
        sites = drawn(family, 5, quick)
        runs = [timed(dmimo.solve, site, budget, "priced") for site in sites]
        peak = f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB"  # kB on Linux
        gains = [
            rate(site, found.sinr) / rate(site, dmimo.solve(site, budget, "clust-1").sinr)
            for site, (_, found) in zip(sites, runs, strict=True)
        ]
        bounded = [(site, dmimo.solve(site, budget, time_limit=30)) for site in sites[: 2 * has_bound]]
        gaps = [f"{rate(site, best.upper_bound) / rate(site, best.sinr) - 1:.0%}" for site, best in bounded]
        spread = f"{median(gains):.2f} ({min(gains):.2f} to {max(gains):.2f})"
        yield label, budget, duration(median(run[0] for run in runs)), peak, spread, " and ".join(gaps)


if __name__ == "__main__":
    print_tables(
        __doc__,
        {
            "precoder": ("One pairing of 12 links", "Size | Draws | `precode` | Bisection | Ratio", precoder_rows),
            "proofs": ("Time to a proof", "Network | Budget | Median | Worst | Proved", proof_rows),
            "quality": (
                "PRICED's share of the optimum",
                "Network | Budget | Drops | Mean rate | Worst rate | Mean SINR",
                quality_rows,
            ),
            "large": (
                "Large networks",
                "Network | Budget | PRICED | Peak memory | × CLUST-1's rate | OPT's bound above its rate after 30 s",
                large_rows,
            ),
        },
    )
