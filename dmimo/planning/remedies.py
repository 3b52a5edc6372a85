"""Changes that may bring a rate within reach. Each kind is a ladder of ever larger steps."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ..base.arrays import Floats
from ..base.units import counted
from ..formulation.solution import Solution
from ..network.nodes import AccessPoint
from ..network.scenario import Scenario
from .shared import is_drawn

_ANTENNA_COUNTS = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
_FACTORS = (2, 4, 10, 30, 100)
_SPOTS_ALONG = 12  # the area's longer edge, for new APs
_SINGLE_STEPS = 8  # of APs or of a cap; later steps are larger

Change = Callable[[Scenario], Scenario]


@dataclass(frozen=True)
class Remedy:
    kind: str  # "aps", "antennas", "pilots", "power", "max_links", "active_aps", "caps" or "bandwidth"
    label: str  # what follows "with"
    applied_to: Change = field(repr=False, compare=False)
    spots: tuple[tuple[float, float], ...] = ()  # of the new APs

    @property
    def places(self) -> str:
        """A sentence, or nothing if no AP is added."""
        spots = ", ".join(f"({x:g}, {y:g})" for x, y in self.spots)
        return spots and f"The new {'AP stands' if len(self.spots) == 1 else 'APs stand'} at {spots}, in metres."


def ladders(scenario: Scenario, cause: str, solved: Callable[[Scenario], Solution]) -> list[Iterator[Remedy]]:
    """All but `powers` that suit the cause, the likeliest first. Applying a step past a limit raises `InputError`."""
    if cause == "scheme":
        return []
    if cause == "mapping":
        return [_bandwidths(scenario)] if is_drawn(scenario) else []
    if cause == "caps":
        return [_link_caps(scenario), _site_caps(scenario), *_lifted_caps(scenario)]
    if not is_drawn(scenario):
        return []
    pilots = [_pilots(scenario)] if cause == "estimation" else []
    aps = [_more_aps(scenario, solved)] if scenario.measured is None else []
    return [*pilots, *aps, _antennas(scenario)]


def without_caps(scenario: Scenario) -> Scenario:
    aps = tuple(replace(ap, max_links=None) for ap in scenario.aps)
    return scenario.replace(aps=aps, max_links=None, active_aps=None)


def _counts(first: int, last: int) -> Iterator[int]:
    """One at a time, then a quarter more at a time."""
    count = first
    while count < last:
        yield count
        count += 1 if count < first + _SINGLE_STEPS else max(count // 4, 1)
    if first <= last:
        yield last


def _with_radio(scenario: Scenario, **settings: float) -> Scenario:
    return scenario.replace(radio=replace(scenario.radio, **settings))  # type: ignore[arg-type]


def _bandwidths(scenario: Scenario) -> Iterator[Remedy]:
    for factor in _FACTORS:
        change = partial(_with_radio, bandwidth_hz=factor * scenario.radio.bandwidth_hz)
        yield Remedy("bandwidth", f"{factor} times the bandwidth", change)


def powers() -> Iterator[Remedy]:
    def louder(factor: int, scenario: Scenario) -> Scenario:
        aps = tuple(replace(ap, power_w=ap.power_w and factor * ap.power_w) for ap in scenario.aps)
        return _with_radio(scenario, power_w=factor * scenario.radio.power_w).replace(aps=aps)

    return (Remedy("power", f"{factor} times the power", partial(louder, factor)) for factor in _FACTORS)


def _pilots(scenario: Scenario) -> Iterator[Remedy]:
    """Up to one for each UE they end contamination. Past that they only add energy, and take more of the block."""
    radio = scenario.radio
    now, ues = radio.pilots or 0, len(scenario.ues)
    for count in (*_counts(now + 1, ues), *(factor * max(now, ues) for factor in (2, 4))):
        if count <= radio.block_length / 2:
            yield Remedy("pilots", counted(count, "pilot"), partial(_with_radio, pilots=count))


def _antennas(scenario: Scenario) -> Iterator[Remedy]:
    def enlarged(count: int, scenario: Scenario) -> Scenario:
        pairs = zip(scenario.aps, scenario.antennas.tolist(), strict=True)
        aps = tuple(replace(ap, antennas=now if now > count else None) for ap, now in pairs)
        return _with_radio(scenario, antennas=count).replace(aps=aps)

    fewest, most = int(scenario.antennas.min()), int(scenario.antennas.max())
    for count in _ANTENNA_COUNTS:
        if fewest < count <= max(4 * fewest, 8):
            label = f"{'at least ' if most > count else ''}{count} antennas on each AP"
            yield Remedy("antennas", label, partial(enlarged, count))


def _link_caps(scenario: Scenario) -> Iterator[Remedy]:
    def raised(count: int, scenario: Scenario) -> Scenario:
        aps = tuple(replace(ap, max_links=ap.max_links and max(ap.max_links, count)) for ap in scenario.aps)
        return scenario.replace(aps=aps, max_links=scenario.max_links and max(scenario.max_links, count))

    for count in _counts(int(scenario.link_caps.min()) + 1, len(scenario.ues)):
        yield Remedy("max_links", f"{count} links allowed on each AP", partial(raised, count))


def _site_caps(scenario: Scenario) -> Iterator[Remedy]:
    for count in _counts((scenario.active_aps or len(scenario.aps)) + 1, len(scenario.aps)):
        yield Remedy("active_aps", f"{count} APs in use", partial(Scenario.replace, active_aps=count))


def _lifted_caps(scenario: Scenario) -> list[Iterator[Remedy]]:
    """Where there are both kinds, raising one alone may not do."""
    aps = len(scenario.aps)
    has_both = (scenario.active_aps or aps) < aps and scenario.link_caps.min() < len(scenario.ues)
    return [iter([Remedy("caps", "no caps at all", without_caps)])] if has_both else []


def _more_aps(scenario: Scenario, solved: Callable[[Scenario], Solution]) -> Iterator[Remedy]:
    """Each new AP takes the free spot of a grid that the dearest UE hears best, going by distance and walls."""
    spots, gains_db = _grid(scenario)
    chosen: list[tuple[float, float]] = []
    for count in _counts(1, min(max(len(scenario.aps), len(scenario.ues)), len(spots))):
        solution = solved(_with_aps(tuple(chosen), scenario))
        prices = -solution.ue_sinrs if solution.ue_prices is None else solution.ue_prices
        for ue in np.resize(np.argsort(-prices, kind="stable"), count - len(chosen)):
            spot = gains_db[ue].argmax()
            gains_db[:, spot] = -np.inf
            chosen.append((float(spots[spot, 0]), float(spots[spot, 1])))
        yield Remedy("aps", counted(count, "more AP"), partial(_with_aps, tuple(chosen)), tuple(chosen))


def _grid(scenario: Scenario) -> tuple[Floats, Floats]:
    """The spots, (S, 2), and each UE's gain from them without shadowing, (K, S)."""
    counts = [max(round(_SPOTS_ALONG * edge / max(scenario.extent)), 1) for edge in scenario.extent]
    lines = ((np.arange(count) + 0.5) * edge / count for count, edge in zip(counts, scenario.extent, strict=True))
    spots = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2).round(1)
    aps = tuple(AccessPoint(index, x, y) for index, (x, y) in enumerate(spots.tolist(), 1))
    trial = _with_radio(scenario, shadowing=False).replace(aps=aps, forced_links=(), forbidden_links=())
    return spots, trial._links().gain_db.copy()


def _with_aps(spots: tuple[tuple[float, float], ...], scenario: Scenario) -> Scenario:
    for spot in spots:
        scenario = scenario.add_ap(*spot)
    return scenario.replace(active_aps=scenario.active_aps and scenario.active_aps + len(spots))
