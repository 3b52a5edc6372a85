"""The experiment of Gotsis and Alexiou, and their claims beside what it gives here."""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from ..base.arrays import Floats
from ..base.units import counted
from ..network.link_quality import reference_snr_db
from ..pairing import SCHEMES, STANDARD
from .document import differences
from .experiment import Experiment
from .results import Results
from .statistics import Estimate, bootstrap, mean, resampled_means

SPARSE_SIDE = 1000.0
DENSE_SIDES = (500.0, 250.0)  # the paper's text gives one, and its figure the other
PAIRING_BUDGETS = (24, 12)  # a light limit and a tight one

# The paper's figures, for the sparse and for the dense network.
_PUBLISHED_SNR = ("16 dB", "26 dB")
_PUBLISHED_ORDER = "OPT > APPROX, OPT-perUE > CLUST-1, CLUST-2"
_WELL_BELOW = "≪ OPT-perUE"
# A claim, its scheme, its value from the scheme's (…, budgets) shares of OPT, and the paper's figures.
_SHARE_CLAIMS: tuple[tuple[str, str, Callable[[Floats], Floats], tuple[str, str]], ...] = (
    ("largest loss", "opt-per-ue", lambda shares: 1 - shares.min(axis=-1), ("27%", "46%")),
    ("mean share", "opt-per-ue", lambda shares: shares.mean(axis=-1), ("", "")),
    ("mean share", "approx", lambda shares: shares.mean(axis=-1), ("90%", "80%")),
    ("worst share", "approx", lambda shares: shares.min(axis=-1), ("78%", "65%")),
    ("mean share", "clust-1", lambda shares: shares.mean(axis=-1), (_WELL_BELOW, _WELL_BELOW)),
    ("mean share", "clust-2", lambda shares: shares.mean(axis=-1), (_WELL_BELOW, _WELL_BELOW)),
    ("mean share", "random", lambda shares: shares.mean(axis=-1), ("", "")),
    ("mean share", "priced", lambda shares: shares.mean(axis=-1), ("", "")),
)
_MOST_SNR_DROPS = 2000

Table = list[list[str]]  # the first row is the heading


def paper_experiment(drops: int = 200, seed: int = 1) -> Experiment:
    """The paper does not state its budgets, so these are the multiples of K below full sharing."""
    sides = (SPARSE_SIDE, *DENSE_SIDES)
    return Experiment(aps=6, ues=6, side=sides, budgets=range(6, 31, 6), algorithms=STANDARD, drops=drops, seed=seed)


def is_paper_experiment(experiment: Experiment) -> bool:
    return not differences(paper_experiment(1, experiment.seed), experiment)


class Shares:
    """At one side, each scheme's share of OPT's mean rate at each budget, and the same for resampled drops."""

    def __init__(self, results: Results, side: float) -> None:
        experiment = results.experiment
        first = experiment.point_index({"side": side})
        points = slice(first, first + len(experiment.axes["budget"]))
        self.drops = results.counted_drops(points, 0)
        rates = results.rates_of(results.solves[self.drops, points], first)
        means = resampled_means(rates)  # (1 + resamples, budgets, schemes)
        opt = means[..., experiment.algorithms.index("opt")]
        self.of = {name: means[..., scheme] / opt for scheme, name in enumerate(experiment.algorithms)}

    def claims(self) -> Iterator[tuple[str, Estimate]]:
        for claim, name, value, _ in _SHARE_CLAIMS:
            yield f"{SCHEMES[name].label}, {claim}", bootstrap(value(self.of[name]))

    def order(self) -> str:
        """By mean share. ">" where the interval of the difference lies above 0, and "≈" where it does not."""
        means = {name: shares.mean(axis=-1) for name, shares in self.of.items()}
        ranked = sorted(means, key=lambda name: -means[name][0])
        text = SCHEMES[ranked[0]].label
        for better, worse in itertools.pairwise(ranked):
            text += f" {'>' if bootstrap(means[better] - means[worse]).low > 0 else '≈'} {SCHEMES[worse].label}"
        return text if self.drops.size else ""


def claim_tables(results: Results) -> tuple[Table, Table]:
    """The numbers, with their 95% intervals, and the order of the schemes."""
    shares = {side: Shares(results, side) for side in (SPARSE_SIDE, *DENSE_SIDES)}

    def published(case: int, name: str) -> list[str]:
        return [f"Paper, {name}", _PUBLISHED_SNR[case], *(claim[-1][case] for claim in _SHARE_CLAIMS)]

    def ours(side: float) -> list[str]:
        drops = shares[side].drops[:_MOST_SNR_DROPS]
        snr = mean(np.array([reference_snr_db(results.experiment.scenario(drop, side=side)) for drop in drops]))
        percentages = (_written(Estimate(*(100 * part for part in share)), "%") for _, share in shares[side].claims())
        return [f"Ours, {side:g} m", _written(snr, " dB"), *percentages]

    names = ["Claim", "Reference SNR", *(name for name, _ in shares[SPARSE_SIDE].claims())]
    columns = [names, published(0, "sparse"), ours(SPARSE_SIDE), published(1, "dense"), *map(ours, DENSE_SIDES)]
    order = [["Network", "Order of the schemes"], ["Paper", _PUBLISHED_ORDER]]
    order += [[f"Ours, {side:g} m", found.order()] for side, found in shares.items()]
    return [list(row) for row in zip(*columns, strict=True)], order


def claims_legend(results: Results) -> str:
    sample = f"{counted(results.finished, 'drop')} with seed {results.experiment.seed}"
    legend = (
        f"From {sample}, with 95% confidence intervals in brackets. "
        "A share is a scheme's mean rate over OPT's at one budget, and a loss is what it lacks of 100%. "
        "Mean, worst and largest are over the five budgets. The order is by mean share."
    )
    return " ".join([legend, *results.warnings()])


def markdown(table: Table) -> str:
    heading, *rows = table
    return "".join(f"| {' | '.join(row)} |\n" for row in [heading, ["---"] * len(heading), *rows])


def _written(estimate: Estimate, unit: str) -> str:
    if math.isnan(estimate.value):
        return ""
    interval = "" if math.isnan(estimate.low) else f" ({estimate.low:.1f}–{estimate.high:.1f})"
    return f"{estimate.value:.1f}{unit}{interval}"
