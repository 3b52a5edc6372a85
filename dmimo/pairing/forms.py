"""A listing for a problem, in the form of kernels that suits it."""

from ..formulation.problem import Problem
from .kernels.listing import Listing, listing_around
from .kernels.plain.lists import plain_lists
from .kernels.wide.lists import wide_lists


def new_listing(problem: Problem, exact: bool) -> Listing:
    """For the exact search, or else for PRICED's menus."""
    aps, ues = problem.aps, problem.ues
    if problem.is_plain:
        return listing_around(plain_lists(aps, ues, exact), problem.rules, can_cap=problem.rules.caps is not None)
    return listing_around(wide_lists(aps, ues), problem.rules, can_cap=True)
