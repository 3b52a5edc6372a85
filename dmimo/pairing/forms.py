"""A listing for a problem, in the form of kernels that suits it."""

from ..formulation.problem import Problem
from .kernels.listing import Listing, listing_around
from .kernels.plain.lists import plain_lists
from .kernels.wide.lists import wide_lists


def new_listing(problem: Problem, exact: bool) -> Listing:
    """For the exact search, or else for PRICED's menus."""
    aps, ues = problem.aps, problem.ues
    return listing_around(plain_lists(aps, ues, exact) if problem.is_plain else wide_lists(aps, ues), problem.rules)
