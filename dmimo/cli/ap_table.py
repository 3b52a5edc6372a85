"""Some APs and where they stand, as the command line prints them."""

from collections.abc import Sequence

from ..network.geography import source_text
from ..network.nodes import AccessPoint
from ..network.scenario import Scenario
from .console import print_table


def print_aps(scenario: Scenario, aps: Sequence[AccessPoint]) -> None:
    if not scenario.has_positions:
        print(", ".join(ap.label for ap in aps))
        return
    sources = [source_text(scenario.origin, ap.x, ap.y) for ap in aps]
    rows = [[ap.label, f"{ap.x:.1f}", f"{ap.y:.1f}", source] for ap, source in zip(aps, sources, strict=True)]
    print_table([["AP", "x (m)", "y (m)", "In the imported file" if any(sources) else ""], *rows], "<>><")
