"""What an import gives."""

from dataclasses import dataclass

from ..network.scenario import Scenario


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    notes: list[str]  # what was left out or assumed
