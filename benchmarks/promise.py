"""Is a plan's promise of 19 in 20 kept? Each plan is tried on seeds that its trials did not use."""

from collections.abc import Iterator

import numpy as np
from measuring import FIRST_SEED, duration, print_tables, timed

import dmimo

_FRESH_DRAWS = 256


def office(seed: int) -> dmimo.Scenario:
    radio = dmimo.Radio.preset("office", antennas=2, pilots=6)
    site = dmimo.Scenario.random(5, 6, 60, seed, radio, depth=25).replace(hold=32)
    return site.add_wall(20, 0, 20, 25, "concrete").add_wall(40, 0, 40, 25).add_wall(0, 12, 60, 12)


def rate(site: dmimo.Scenario, budget: int, algorithm: str) -> float:
    """By a whole solve. A held pairing is judged on a set of draws that neither it nor the plan has seen."""
    solution = dmimo.solve(site, budget, algorithm, threads=1)
    if site.hold > 1:
        solution = dmimo.precode(dmimo.Channel.of(site.replace(hold=_FRESH_DRAWS), draw=2), solution.pairing)
    return site.radio.rate_bps(solution.sinr)


def row(name: str, sites: list[dmimo.Scenario], seeds: int) -> tuple[object, ...]:
    """The wanted rate is 80% of the least that full sharing gives on 20 further seeds, so that it takes some links."""
    met, seconds = [], []
    for site in sites:
        full = len(site.aps) * len(site.ues)
        wanted = 0.8 * min(rate(site.replace(seed=seed), full, "clust-1") for seed in range(20))
        took, plan = timed(dmimo.reliable_budget, site, wanted, threads=1)
        if not plan.reachable:
            continue
        own = dmimo.smallest_budget(site, wanted, plan.algorithm, threads=1).budget
        others = [site.replace(seed=site.seed * seeds + index) for index in range(seeds)]
        budgets = plan.budget, max(plan.budget - 1, len(site.ues)), own
        shares = {
            links: np.mean([rate(one, links, plan.algorithm) >= wanted for one in others]) for links in set(budgets)
        }
        met.append([shares[links] for links in budgets])
        seconds.append(took)
    promised, fewer, one_draw = np.transpose(met)
    span = f"{promised.mean():.1%} ({promised.min():.0%} to {promised.max():.0%})"
    return (
        name,
        f"{len(met)} × {seeds}",
        span,
        f"{fewer.mean():.1%}",
        f"{one_draw.mean():.1%}",
        duration(np.median(seconds)),
    )


def rows(quick: bool) -> Iterator[tuple[object, ...]]:
    drops = range(FIRST_SEED, FIRST_SEED + (2 if quick else 10))
    yield row("The paper's, 6×6", [dmimo.Scenario.random(seed=seed) for seed in drops], 40 if quick else 200)
    yield row("Office, 5×6, held", [office(seed) for seed in drops[:4]], 10 if quick else 50)


if __name__ == "__main__":
    header = "Network | Plans × seeds | Met | With a link fewer | With the budget for one draw | Time for a plan"
    print_tables(__doc__, {"promise": ("A plan that holds", header, rows)})
