"""A channel as its file gave it, and the scenario that it becomes."""

from dataclasses import dataclass

import numpy as np

from ...base.errors import InputError
from ...base.units import counted
from ...channel.measured import MeanGains, Measured
from ...channel.radio import Radio
from ...network.scenario import Scenario
from ..imported import Doubt, Imported, listed
from ..positions import Selection, Sites, scenario_from_sites
from ..positions.sites import Site
from .places import Places


@dataclass(frozen=True)
class FileChannel:
    measured: Measured
    radio: Radio
    notes: list[str]
    places: Places | None = None

    def network(self, seed: int = 1) -> Imported:
        """With the file's positions, or else with nodes that are laid out for drawing."""
        notes: list[str] = []
        if self.places is not None:
            try:
                return self.on(_nodes_at(self.places, Scenario(seed=seed, radio=self.radio)))
            except InputError as error:
                notes = [Doubt(f"The positions were left out. {str(error).partition('. ')[0]}.")]
        return self._imported(Scenario.from_channel(self.measured, radio=self.radio, seed=seed), notes)

    def on(self, nodes: Scenario) -> Imported:
        """For nodes that are there already, in the channel's order."""
        return self._imported(nodes.with_channel(self.measured).replace(radio=self.radio), [])

    def _imported(self, scenario: Scenario, notes: list[str]) -> Imported:
        deaf = [scenario.ue_names[ue] for ue in np.flatnonzero(np.isneginf(self.measured.gain_db).all(axis=1))]
        if deaf:
            notes = [*notes, Doubt(f"No AP reaches {listed(deaf, 5)}. Remove such UEs before solving.")]
        return Imported(scenario, self.notes + notes)


def imported_text(scenario: Scenario, has_details: bool = True) -> str:
    """As in "imported channel (4 antennas per AP, 50 draws)"."""
    measured = scenario.measured
    if measured is None or isinstance(measured, MeanGains):
        return "imported mean gains" + " with drawn fading" * scenario.radio.fading
    least, most = measured.antennas.min(), measured.antennas.max()
    facts = [f"{f'{least} to ' * bool(least < most)}{most} antennas per AP"] if most > 1 else []
    facts += [counted(measured.draws, "draw")] if measured.draws > 1 else []
    facts += [] if measured.error is None else ["estimation error"]
    return "imported channel" + (f" ({', '.join(facts)})" if facts and has_details else "")


def _nodes_at(places: Places, base: Scenario) -> Scenario:
    sites = [
        Site(x, y, "", kind, f"{kind} {number}")
        for kind, points in zip(("AP", "UE"), places, strict=True)
        for number, (x, y) in enumerate(points.tolist(), 1)
    ]
    return scenario_from_sites(Sites(sites, geographic=False), Selection(), base).scenario
