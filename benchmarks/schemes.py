"""All schemes on the cell-free preset: their share of the optimum, and the links that PRICED needs to equal them."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from statistics import mean

from measuring import FIRST_SEED, duration, print_table, timed

import dmimo
from dmimo.pairing import RIVALS, SCHEMES, STANDARD
from dmimo.planning.fresh import fresh_rate
from dmimo.solving.comparison import compare

LARGE_SCHEMES = ("clust-1", "clust-2", "random", *RIVALS)
RESOLUTION = 1.03  # of the search for PRICED's budget

Cells = dict[str, tuple[str, ...]]


def drop(aps: int, ues: int, side: float, pilots: int, draws: int, index: int) -> dmimo.Scenario:
    radio = dmimo.Radio.preset("cell-free", pilots=pilots)
    return dmimo.Scenario.random(aps, ues, side, FIRST_SEED + index, radio=radio).replace(hold=draws)


def on_fresh_draws(site: dmimo.Scenario, solution: dmimo.Solution) -> float:
    fresh = fresh_rate(site, solution)
    assert fresh is not None
    return fresh.rate_bps


def small_cells(options: argparse.Namespace) -> tuple[Cells, str]:
    """Where a proof does not end in time, the shares are of its bound, and so are too low."""
    own, fresh, bounds, proved = defaultdict(list), defaultdict(list), [], 0
    for index in range(options.drops):
        site = drop(16, 8, 400, 4, options.draws, index)
        for outcome in compare(site, options.budget, [*STANDARD, *RIVALS], time_limit=options.time_limit):
            name, solution = outcome.algorithm, outcome.solution
            assert solution is not None, outcome.error
            own[name].append(site.radio.rate_bps(solution.sinr))
            fresh[name].append(on_fresh_draws(site, solution))
            if name == "opt":
                is_proved = solution.status == "optimal"
                bounds.append(site.radio.rate_bps(solution.sinr if is_proved else solution.upper_bound))
                proved += is_proved
        print(f"16×8×4: drop {index + 1} of {options.drops}", file=sys.stderr)
    cells: Cells = {}
    for name, rates in own.items():
        worst = min(rate / bound for rate, bound in zip(rates, bounds, strict=True))
        cells[name] = f"{sum(rates) / sum(bounds):.1%} ({worst:.1%})", f"{sum(fresh[name]) / sum(fresh['opt']):.1%}"
    return cells, f"16×8×4 with {options.budget} links: {options.drops} drops, of which {proved} are proved."


def fewest_links(rate_with: Callable[[int], float], wanted: float, least: int, most: int) -> int | None:
    """By doubling and then halving. PRICED's rate need not grow at every step, so fewer links may do too."""
    short, enough = least, least
    while rate_with(enough) < wanted:
        if enough == most:
            return None
        short, enough = enough, min(2 * enough, most)
    while enough > max(short * RESOLUTION, short + 1):
        middle = (short + enough) // 2
        short, enough = (middle, enough) if rate_with(middle) < wanted else (short, middle)
    return enough


def priced_rate(site: dmimo.Scenario, budget: int) -> float:
    seconds, solution = timed(dmimo.solve, site, budget, "priced")
    rate = on_fresh_draws(site, solution)
    print(f"PRICED with {budget} links: {rate / 1e6:.1f} Mbit/s, in {duration(seconds)}", file=sys.stderr)
    return rate


def large_cells(options: argparse.Namespace) -> tuple[Cells, str]:
    """All rates are on fresh draws, since PRICED fits its pairing to the draws that it is given."""
    links, rates, needed = defaultdict(list), defaultdict(list), defaultdict(list)
    for index in range(options.large_drops):
        site = drop(100, 40, 1000, 10, options.draws, index)
        rate_with = cache(partial(priced_rate, site))
        links["priced"].append(options.large_budget)
        rates["priced"].append(rate_with(options.large_budget))
        for name in options.rival or LARGE_SCHEMES:
            solution = dmimo.solve(site, 4000 if name == "dcc" else options.large_budget, name)
            links[name].append(int(solution.pairing.sum()))
            rates[name].append(on_fresh_draws(site, solution))
            needed[name].append(fewest_links(rate_with, rates[name][-1], 40, 4000))
            print(f"100×40×4: drop {index + 1}, {name}: PRICED needs {needed[name][-1]} links", file=sys.stderr)

    def need(name: str) -> str:
        counts = needed[name]
        if not counts or None in counts:
            return f"never, on {counts.count(None)} drops" if counts else "–"
        return f"{mean(counts):.0f} ({min(counts)} to {max(counts)}), or {sum(counts) / sum(links[name]):.0%}"

    cells: Cells = {name: (f"{mean(rates[name]) / 1e6:.1f} with {mean(links[name]):.0f}", need(name)) for name in rates}
    return cells, f"100×40×4: {options.large_drops} drops."


PARTS = {
    "small": (small_cells, "16×8×4: share of the optimum (worst drop) | Share of OPT on fresh draws"),
    "large": (large_cells, "100×40×4: Mbit/s, with links | Links that PRICED needs for that rate"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    add = parser.add_argument
    add("--only", choices=PARTS, help="one part of the table")
    add("--draws", type=int, default=32, help="that each pairing is held over")
    add("--drops", type=int, default=10, help="at 16×8×4")
    add("--budget", type=int, default=16, help="at 16×8×4")
    add("--time-limit", type=float, default=300, help="seconds for each proof")
    add("--large-drops", type=int, default=5, help="at 100×40×4")
    add("--large-budget", type=int, default=240, help="at 100×40×4, for all but DCC, which takes what it wants")
    add("--rival", action="append", choices=LARGE_SCHEMES, help="at 100×40×4, only this scheme; may repeat")
    options = parser.parse_args()
    parts = [PARTS[name] for name in ([options.only] if options.only else PARTS)]
    columns, methods = zip(*(measure(options) for measure, _ in parts), strict=True)
    rows = [
        (scheme.label, *(cell for cells in columns for cell in cells.get(name, ("–", "–"))))
        for name, scheme in SCHEMES.built_in.items()
        if any(name in cells for cells in columns)
    ]
    header = " | ".join(["Scheme", *(header for _, header in parts)])
    print_table(f"The cell-free preset, held over {options.draws} draws", header, rows)
    print("", *methods, sep="\n")


if __name__ == "__main__":
    main()
