"""A grid of spots for new APs, and quick choices among them from the mean gains alone. Only a solve can judge those."""

from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.limits import MIN_LINK_AMPLITUDE
from ..channel.links import Links
from ..network.nodes import next_id
from ..network.scenario import Scenario

_MOST_SWEEPS = 8
_NO_SNR = MIN_LINK_AMPLITUDE**2


def grid_lines(scenario: Scenario, grid: int) -> tuple[Floats, Floats]:
    """The x and the y of the middles of grid × grid cells over the area."""
    x, y = (np.round((np.arange(grid) + 0.5) * edge / grid, 2) for edge in scenario.extent)
    return x, y


@dataclass(frozen=True, eq=False)
class Spots:
    """A choice is a spot's index for each new AP. It costs Σ_k (need_k / SNR_k)^exponent, with the SNR of all APs."""

    positions: Floats  # (S, 2)
    snrs: list[Floats]  # for each new AP, (S, K): the mean SNR that it would give each UE at full power
    present: Floats  # (K,) the same from the APs that are there

    @classmethod
    def of(cls, scenario: Scenario, count: int, grid: int) -> "Spots":
        radio, site = scenario.radio, scenario._site()
        positions = np.stack(np.meshgrid(*grid_lines(scenario, grid)), axis=-1).reshape(-1, 2)

        def snrs_of(id: int) -> Floats:
            everywhere = replace(site, ap_positions=positions, ap_ids=np.full(len(positions), id))
            return radio.power_w * radio.antennas * Links.of(everywhere, radio).amplitude.T ** 2

        # In some models an AP's shadowing goes with its id. In the others, one table serves all.
        ids = range(next_id(scenario.aps), next_id(scenario.aps) + count)
        snrs = [snrs_of(id) for id in ids[:2]]
        is_shared = np.array_equal(snrs[0], snrs[-1])
        snrs += [snrs[0] if is_shared else snrs_of(id) for id in ids[2:]]
        present = (scenario._links().amplitude ** 2 * ~scenario.forbidden.T) @ (scenario.powers * scenario.antennas)
        return cls(positions, snrs, present + _NO_SNR)

    def settled(self, choice: Ints, needs: Floats, exponent: float) -> Ints:
        """Move one AP after another to its cheapest free spot, until none moves."""
        choice = choice.copy()
        given = np.array([snrs[spot] for snrs, spot in zip(self.snrs, choice, strict=True)])
        for _ in range(_MOST_SWEEPS):
            before = choice.copy()
            for ap, snrs in enumerate(self.snrs):
                given[ap] = 0
                costs = self.costs(ap, self.present + given.sum(axis=0), needs, exponent)
                costs[np.delete(choice, ap)] = np.inf
                choice[ap] = costs.argmin()
                given[ap] = snrs[choice[ap]]
            if (choice == before).all():
                break
        return choice

    def costs(self, ap: int, others: Floats, needs: Floats, exponent: float) -> Floats:
        """(S,) with this new AP at each spot, where the other APs give the SNRs `others`."""
        return ((needs / (others + self.snrs[ap] + _NO_SNR)) ** exponent).sum(axis=1)
