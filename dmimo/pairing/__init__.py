"""The pairing schemes. A new one is a file with a function like `clust1`, and a row in `SCHEMES`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..problem import Problem
from ..solution import Solution
from .approx import approx, approx_at_budgets
from .clust1 import clust1
from .clust2 import clust2
from .optimum import opt, opt_per_ue
from .priced import priced
from .random_links import random_links
from .request import Request
from .sizes import always_prompt, approx_is_prompt, opt_is_prompt, per_ue_is_prompt


@dataclass(frozen=True)
class Scheme:
    name: str
    label: str
    summary: str
    colour: str  # from Okabe and Ito's colour-blind-safe set
    run: Callable[[Problem, int, Request], Solution]
    effort: int  # comparisons run the schemes in this order
    exact: bool = False
    per_ue: bool = False  # every UE gets ⌊budget/K⌋ links
    is_prompt: Callable[[int, int], bool] = always_prompt  # of (aps, ues)
    run_at_budgets: Callable[[Problem, Sequence[int], Request], Iterator[tuple[int, Solution]]] | None = None


SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme(
            "opt", "OPT", "The best pairing within the budget, with a proof.",
            "#0072B2", opt, effort=4, exact=True, is_prompt=opt_is_prompt,
        ),
        Scheme(
            "opt-per-ue", "OPT-perUE", "The best pairing that gives every UE the same number of links.",
            "#56B4E9", opt_per_ue, effort=1, exact=True, per_ue=True, is_prompt=per_ue_is_prompt,
        ),
        Scheme(
            "priced", "PRICED", "Moves links to where the precoder's prices say that they help most.",
            "#009E73", priced, effort=2,
        ),
        Scheme(
            "approx", "APPROX", "Starts with every link, and removes the least useful one at a time.",
            "#E69F00", approx, effort=3, is_prompt=approx_is_prompt, run_at_budgets=approx_at_budgets,
        ),
        Scheme("clust-1", "CLUST-1", "Each UE takes its strongest APs.", "#D55E00", clust1, effort=0, per_ue=True),
        Scheme(
            "clust-2", "CLUST-2", "Each UE takes its strongest AP, then those of the UEs that it disturbs most.",
            "#CC79A7", clust2, effort=0, per_ue=True,
        ),
        Scheme("random", "RANDOM", "Each UE takes APs at random.", "#8C8C8C", random_links, effort=0, per_ue=True),
    )
}  # fmt: skip
