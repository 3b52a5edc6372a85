"""The pairing schemes. A new one is a file with a function like `clust1`, and a row in `SCHEMES`."""

from importlib import import_module

from .approx import approx, approx_at_budgets
from .clust1 import clust1
from .clust2 import clust2
from .gain_rules import ap_centric, dcc, gain_share
from .random_links import random_links
from .registry import Registry
from .scheme import Run, Scheme
from .sizes import Size, approx_is_prompt, search_is_prompt
from .sparse import sparse


def _on_first_use(module: str, name: str) -> Run:
    """A scheme with kernels of its own. Numba and SciPy would treble the start of a program that solves nothing."""
    return lambda *arguments: getattr(import_module(f"{__name__}.{module}"), name)(*arguments)


SCHEMES = Registry(
    (
        Scheme(
            "opt", "OPT", "The best pairing within the budget, with a proof.",
            "#0072B2", _on_first_use("optimum", "optimum"), effort=4, exact=True, is_prompt=search_is_prompt,
        ),
        Scheme(
            "opt-per-ue", "OPT-perUE", "The best pairing that gives every UE the same number of links.",
            "#56B4E9", _on_first_use("optimum", "optimum"), effort=1, exact=True, per_ue=True,
            is_prompt=search_is_prompt,
        ),
        Scheme(
            "priced", "PRICED", "Moves links to where the precoder's prices say that they help most.",
            "#009E73", _on_first_use("priced", "priced"), effort=2,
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
        Scheme(
            "dcc", "DCC", "Each UE has its strongest AP, and each AP serves its strongest UE on each pilot.",
            "#884422", dcc, effort=0, on_request=True,
        ),
        Scheme(
            "ap-centric", "AP-CENTRIC", "Each UE has its strongest AP, and then each AP takes its strongest UEs.",
            "#99CC77", ap_centric, effort=0, on_request=True,
        ),
        Scheme(
            "gain-share", "GAIN-SHARE", "Each UE takes the fewest APs that hold the same share of its summed gain.",
            "#DDBBBB", gain_share, effort=0, on_request=True,
        ),
        Scheme(
            "sparse", "SPARSE", "Charges each link for its power, by reweighted ℓ1, until enough of them fade out.",
            "#5544BB", sparse, effort=3, on_request=True,
        ),
    )
)  # fmt: skip
# The default lists are made of these. `SCHEMES` also holds what runs only when asked for.
STANDARD = tuple(name for name, scheme in SCHEMES.built_in.items() if not scheme.on_request)
RIVALS = tuple(name for name, scheme in SCHEMES.built_in.items() if scheme.on_request)


def default_schemes(size: Size) -> list[Scheme]:
    return [scheme for scheme in SCHEMES.built_in.values() if not scheme.on_request and scheme.is_prompt(size)]


def rivals_of(scheme: Scheme, size: Size) -> tuple[Scheme, ...]:
    """The prompt schemes that this one bounds, and so must not fall behind, quickest first."""
    rivals = [other for other in default_schemes(size) if scheme.bounds(other)]
    return tuple(sorted(rivals, key=lambda rival: rival.effort))
