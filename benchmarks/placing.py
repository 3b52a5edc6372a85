"""Placed APs against an even grid and k-means on the UEs, and the time to a first layout. Prints Markdown tables."""

import statistics
import time

import numpy as np
from measuring import FIRST_SEED, duration, print_tables
from scipy.cluster.vq import kmeans

import dmimo
from dmimo import Radio, Scenario
from dmimo.base.stopping import Stop
from dmimo.formulation.problem import Problem
from dmimo.planning.layout_search import with_aps_at
from dmimo.planning.searching import brief_search
from dmimo.solving.warmup import warm_up

APS, UES, BUDGET = 6, 12, 24
CHOOSING_DRAWS, JUDGING_DRAWS = 16, 256


def users(preset, side, depth, seed, **radio):
    return Scenario.random(0, UES, side, seed, Radio.preset(preset, **radio), depth=depth)


def office(seed):
    """Two rows of rooms along a corridor."""
    site = users("office", 80, 30, seed)
    for y in (13, 17):
        site = site.add_wall(0, y, 80, y, "light")
    for x in (20, 40, 60):
        site = site.add_wall(x, 0, x, 13, "concrete").add_wall(x, 17, x, 30, "concrete")
    return site


SETTINGS = {
    "Paper, 1000 m": lambda seed: users("paper", 1000, None, seed),
    "Cell-free, 400 m": lambda seed: users("cell-free", 400, None, seed),
    "The same without shadowing": lambda seed: users("cell-free", 400, None, seed, shadowing=False),
    "Street, 400 × 250 m": lambda seed: users("street", 400, 250, seed),
    "Office with walls, 80 × 30 m": office,
}


def even_grid(site):
    return np.array([(x, y) for x in (1 / 6, 1 / 2, 5 / 6) for y in (1 / 4, 3 / 4)]) * site.extent


def k_means(site):
    """The best of 100 starts."""
    return kmeans(site.ue_positions, APS, iter=100, seed=site.seed)[0]


def fresh_rate(site, positions):
    """Every layout is treated alike: PRICED's moves choose a held pairing on new draws, and yet others judge it."""
    placed = with_aps_at(site, positions)
    *_, best = brief_search(Problem.of_draws(placed, 100, CHOOSING_DRAWS), BUDGET, Stop())
    return site.radio.rate_bps(dmimo.precode(Problem.of_draws(placed, 101, JUDGING_DRAWS), best.pairing).sinr)


def timed_layout(site):
    """In processor time, since the search has one thread."""
    began, times = time.process_time(), []
    layout = dmimo.place_aps(site, APS, BUDGET, progress=lambda *_: times.append(time.process_time() - began))
    return layout.positions, times[0], time.process_time() - began


def lead(rates, rival):
    """The ratio of the mean rates, and the drops that were won."""
    ours, theirs = np.array(rates)[:, [0, rival]].T
    return f"{ours.mean() / theirs.mean() - 1:+.0%} ({(ours > theirs).sum()} of {len(ours)})"


def rows(quick):
    warm_up("wide")
    for label, setting in SETTINGS.items():
        own, other, firsts, wholes = [], [], [], []
        for seed in range(FIRST_SEED, FIRST_SEED + (1 if quick else 5)):
            site = setting(seed)
            positions, first, whole = timed_layout(site)
            layouts = positions, even_grid(site), k_means(site)
            own.append([fresh_rate(site, layout) for layout in layouts])
            other.append([fresh_rate(site.replace(seed=seed + 1000), layout) for layout in layouts])
            firsts.append(first)
            wholes.append(whole)
        leads = [lead(rates, rival) for rates in (own, other) for rival in (1, 2)]
        yield label, *leads, *(duration(statistics.median(times)) for times in (firsts, wholes))


if __name__ == "__main__":
    header = "Setting | Over the grid | Over k-means | Other seed: grid | Other seed: k-means | First layout | Whole"
    print_tables(__doc__, {"layouts": (f"{APS} APs for {UES} UEs, with {BUDGET} links", header, rows)})
