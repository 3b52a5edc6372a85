"""A pairing by preference under the caps: first the APs to use, then a link for every UE, then more links in rounds.

The first two steps back out of dead ends. So they fail only where no legal pairing exists, and then they say why.
"""

from collections import deque
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import InputError
from ..base.units import counted
from .caps import Caps

if TYPE_CHECKING:
    from .rules import Rules

_SITE_SECONDS = 10.0


class NoPairingError(InputError):
    """It is proved that no pairing keeps the caps."""


def fill_under_caps(rules: "Rules", caps: Caps, preference: Floats, sizes: Ints) -> Bools:
    """UE k gets up to sizes[k] links. `preference` is (M, K), and −∞ where a link is not allowed."""
    _check_forced(rules, caps)
    order = np.argsort(-preference, axis=0, kind="stable").T
    sites = _preferred_sites(rules, caps, order, caps.in_use(rules.forced))
    try:
        pairing = _first_links(rules, caps, order, sites)
    except NoPairingError:
        _first_links(rules, caps, order, np.ones(len(sites), bool))  # raises, unless other APs could help
        sites = _preferred_sites(rules, caps, order, _sufficient_sites(rules, caps))
        pairing = _first_links(rules, caps, order, sites)
    room, held = (caps.max_links - pairing.sum(axis=1)) * sites, pairing.sum(axis=0)
    for size in range(2, int(sizes.max()) + 1):
        is_open = rules.allowed & ~pairing & (room > 0)[:, None] & (held < np.minimum(size, sizes))
        aps, ues = np.nonzero(is_open)
        ranking = np.argsort(-preference[aps, ues], kind="stable")
        for ap, ue in zip(aps[ranking].tolist(), ues[ranking].tolist(), strict=True):
            if held[ue] < size and room[ap]:
                pairing[ap, ue] = True
                held[ue] += 1
                room[ap] -= 1
    return pairing


def _check_forced(rules: "Rules", caps: Caps) -> None:
    names, is_over = rules.names, rules.forced.sum(axis=1) > caps.max_links
    if is_over.any():
        ap = int(is_over.argmax())
        links = names.links(rules.forced & (np.arange(len(is_over)) == ap)[:, None])
        raise NoPairingError(
            f"The forced links {links} conflict with the cap of {counted(caps.max_links[ap], 'link')} on "
            f"{names.ap(ap)}. Raise the cap or free a link."
        )
    if (is_on := caps.in_use(rules.forced)).sum() > caps.active_aps:
        raise NoPairingError(
            f"At most {counted(caps.active_aps, 'AP')} may be in use, but {is_on.sum()} are built or have a forced "
            f"link: {names.aps(is_on)}. Allow more APs, or free one of these."
        )


def _preferred_sites(rules: "Rules", caps: Caps, order: Ints, sites: Bools) -> Bools:
    """Add, one by one, the AP that most lowers the summed squares of the rank of each UE's best AP in use."""
    aps = len(sites)
    if caps.active_aps == aps:
        return np.ones(aps, bool)
    costs = np.where(rules.audible, (1.0 + order.argsort(axis=1).T) ** 2, (4.0 * aps) ** 2)
    unpopularity = -(1 / costs).sum(axis=1) / (2 * len(order))  # it only breaks ties
    sites, best = sites.copy(), costs[sites].min(axis=0, initial=costs.max())
    for _ in range(caps.active_aps - sites.sum()):
        ap = np.where(sites, np.inf, np.minimum(costs, best).sum(axis=1) + unpopularity).argmin()
        sites[ap], best = True, np.minimum(best, costs[ap])
    return sites


def _sufficient_sites(rules: "Rules", caps: Caps) -> Bools:
    """Some APs, few enough, that can give every UE a link. This is a covering problem, so it takes a solver."""
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    is_on, waiting = caps.in_use(rules.forced), ~(rules.forced & rules.audible).any(axis=0)
    aps, ues = np.nonzero(rules.audible[:, waiting])
    count, links = len(is_on), np.arange(len(aps))
    by_ap, by_ue = (
        sparse.coo_array((np.ones(len(links)), (nodes, links)), (size, len(links)))
        for nodes, size in ((aps, count), (ues, waiting.sum()))
    )
    room = sparse.diags_array((caps.max_links - rules.forced.sum(axis=1)).astype(float))
    rows = sparse.block_array([[np.ones((1, count)), None], [-room, by_ap], [None, -by_ue]], format="csr")
    limits = np.concatenate([[caps.active_aps], np.zeros(count), -np.ones(waiting.sum())])
    # With the APs chosen, the links form a flow, and so need not be whole numbers.
    result = milp(
        np.zeros(count + len(links)),
        constraints=LinearConstraint(rows, ub=limits),
        integrality=np.arange(count + len(links)) < count,
        bounds=Bounds(np.concatenate([is_on, np.zeros(len(links))]), 1),
        options={"time_limit": _SITE_SECONDS},
    )
    if result.x is not None:
        return result.x[:count] > 0.5
    wanted = f"{counted(caps.active_aps, 'AP')} that can give every UE a link"
    if result.status != 2:
        raise InputError(
            f"No choice of {wanted} was found in {_SITE_SECONDS:g} s, though one may exist. Allow more APs."
        )
    raise NoPairingError(
        f"There is no choice of {wanted}, with {_obstacles(rules, caps)}. Allow more APs, or ease those."
    )


def _obstacles(rules: "Rules", caps: Caps) -> str:
    names, largest = rules.names, int(caps.max_links.max())
    obstacles = [
        caps.max_links.min() < rules.allowed.shape[1] and f"at most {counted(largest, 'link')} on an AP",
        caps.built.any() and f"{names.aps(caps.built)} built",
        rules.forced.any() and f"the forced links {names.links(rules.forced)}",
        not rules.allowed.all() and f"the forbidden links {names.links(~rules.allowed)}",
        (rules.allowed & ~rules.audible).any() and "the links that a UE cannot hear",
    ]
    return "; ".join(obstacle for obstacle in obstacles if isinstance(obstacle, str))


def _first_links(rules: "Rules", caps: Caps, order: Ints, sites: Bools) -> Bools:
    """The forced links, and one that it hears for every other UE. Where a UE finds no room, others move over."""
    pairing = rules.forced.copy()
    room = caps.max_links - pairing.sum(axis=1)
    wishes = [aps[(rules.audible[:, ue] & sites)[aps]].tolist() for ue, aps in enumerate(order)]
    guests: list[list[int]] = [[] for _ in sites]
    for ue in np.flatnonzero(~(rules.forced & rules.audible).any(axis=0)).tolist():
        asker_of: dict[int, int] = {}  # for each AP, the UE that would move to it
        homes, waiting, ap = {ue: -1}, deque([ue]), -1
        while waiting and ap < 0:
            asker = waiting.popleft()
            for wish in (wish for wish in wishes[asker] if wish not in asker_of):
                asker_of[wish] = asker
                if room[wish]:
                    ap = wish
                    break
                homes.update(dict.fromkeys(guests[wish], wish))
                waiting.extend(guests[wish])
        if ap < 0:
            raise _crowded(rules, caps, list(homes), list(asker_of))
        room[ap] -= 1
        while ap >= 0:
            mover = asker_of[ap]
            guests[ap].append(mover)
            if (ap := homes[mover]) >= 0:
                guests[ap].remove(mover)
    for ap, ues in enumerate(guests):
        pairing[ap, ues] = True
    return pairing


def _crowded(rules: "Rules", caps: Caps, ues: list[int], aps: list[int]) -> NoPairingError:
    """These UEs can use only these APs, which have room for one fewer."""
    names, is_among = rules.names, np.isin(np.arange(len(caps.built)), aps)
    forced = rules.forced & is_among[:, None]
    beside = f" beside the forced links {names.links(forced)}" if forced.any() else ""
    who = names.ues(np.isin(np.arange(rules.allowed.shape[1]), ues))
    return NoPairingError(
        f"No pairing keeps the caps: {who} can use only {names.aps(is_among)}, whose caps leave room for "
        f"{counted(len(ues) - 1, 'link')}{beside}. Raise a cap, or free a link."
    )
