"""The finished designs of the Examples menu. The sites are made up."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from dmimo.channel.radio import Radio
from dmimo.network.nodes import AccessPoint, User
from dmimo.network.scenario import Scenario

from .state import Design

Place = tuple[float, float]

# With more draws or antennas, an edit would take seconds to answer.
_DRAWS, _ANTENNAS = 16, 2


def _site(preset: str, extent: Place, aps: Iterable[Place], ues: Iterable[Place], budget: int) -> Scenario:
    return Scenario(
        tuple(AccessPoint(id, *place) for id, place in enumerate(aps, 1)),
        tuple(User(id, *place) for id, place in enumerate(ues, 1)),
        side=extent[0],
        depth=extent[1],
        radio=Radio.preset(preset, antennas=_ANTENNAS),
        hold=_DRAWS,
        budget=budget,
        algorithm="opt",
    )


def _office() -> Scenario:
    """Rooms on both sides of a corridor, with a lift shaft in the south and a glass meeting room in the north."""
    aps = [(8, 12.5), (22, 19), (20, 6), (38, 12.5), (52, 12.5)]
    ues = [(4, 21), (6, 3), (16, 23), (30, 20), (23, 2), (42, 4), (47, 22), (56, 5)]
    office = _site("office", (60, 25), aps, ues, budget=16).replace(wanted_bps=50e6)
    walls = {
        "light": [
            *[(0, 10, 27, 10), (34, 10, 60, 10), (0, 15, 26, 15), (38, 15, 60, 15)],
            *[(12, 0, 12, 10), (48, 0, 48, 10), (12, 15, 12, 25), (50, 15, 50, 25)],
        ],
        "glass": [(26, 25, 26, 15), (26, 15, 38, 15), (38, 15, 38, 25)],
        "concrete": [(27, 0, 27, 10), (27, 10, 34, 10), (34, 10, 34, 0)],
    }
    for material, listed in walls.items():
        for ends in listed:
            office = office.add_wall(*ends, material=material)
    return office


def _factory() -> Scenario:
    """APs under the roof on a grid, and machines along two lines. A camera needs a fixed rate."""
    aps = [(x, y) for y in (15, 45) for x in (20, 60, 100)]
    ues = [(8, 24), (38, 22), (78, 24), (112, 26), (34, 38), (82, 37), (52, 56)]
    hall = _site("factory", (120, 60), aps, ues, budget=14).replace(max_links=3)
    return hall.edit_ue(7, name="Camera", guaranteed_bps=25e6)


def _street() -> Scenario:
    """Lamp posts on both sides are the candidate sites, and one of them already has an AP."""
    posts = [(20 + 30 * post, 12 + 36 * (post % 2)) for post in range(7)]
    ues = [(8, 38), (44, 20), (88, 42), (122, 22), (160, 28), (208, 40)]
    return _site("street", (220, 60), posts, ues, budget=12).replace(active_aps=4).edit_ap(4, built=True)


def _cell_free() -> Scenario:
    """The map shows the strongest-APs rule, which answers at once. PRICED's bar follows."""
    book = Scenario.random(100, 40, side=1000, radio=Radio.preset("cell-free"))
    return book.replace(hold=8, budget=120, algorithm="clust-1")


class Example(NamedTuple):
    title: str
    about: str
    scenario: Callable[[], Scenario]


EXAMPLES = {
    "paper": Example("The paper's network", "Six APs and six UEs, for one instant", lambda: Design.example().scenario),
    "office": Example("An office with walls", "Rooms, a corridor and a concrete lift shaft", _office),
    "factory": Example("A factory hall", "Three UEs per AP at most, and one fixed rate", _factory),
    "street": Example("A street", "Which four of seven lamp posts get an AP?", _street),
    "cell-free": Example("The cell-free book's network", "100 APs and 40 UEs, on a square that wraps", _cell_free),
}
