"""All that the search and PRICED do about the caps. For a plain `Listing` it is nothing, and costs no compiling."""

from collections.abc import Callable
from typing import Any

from ...compiler.decorators import kernel
from ...compiler.forms import by_class
from ...precoding.kernels.workspace import Workspace
from . import caps, crowding
from .listing import CappedListing, Listing


@kernel
def passes(space: Workspace, listing: Listing) -> bool:
    return True


@kernel
def finds_nothing(space: Workspace, listing: Listing) -> bool:
    return False


@kernel
def goes_on(space: Workspace, listing: Listing, walk: Any) -> bool:
    return True


@kernel
def splits_nothing(space: Workspace, listing: Listing, stack: Any, fits: bool) -> bool:
    return False


def _with_caps(capped: Callable[..., Any], otherwise: Callable[..., Any]) -> Callable[..., Any]:
    return by_class({CappedListing: capped, Listing: otherwise})


apply_caps = _with_caps(caps.apply_caps, passes)
branch_on_caps = _with_caps(caps.branch_on_caps, splits_nothing)
breaks_caps = _with_caps(crowding.breaks_caps, finds_nothing)
close_doors = _with_caps(crowding.close_doors, passes)
enforce_caps = _with_caps(crowding.enforce_caps, goes_on)
invite_sites = _with_caps(crowding.invite_sites, goes_on)
