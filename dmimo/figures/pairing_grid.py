"""A pairing as a grid, for a solution whose nodes have no places."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ..base.arrays import Bools
from ..formulation.graph import subnetworks
from .colours import MODE_TINTS
from .page import Sheet, new_sheet
from .sizes import SIZES

_MOST_RULED_CELLS = 40  # along one side; more lines would hide the links


def pairing_figure(pairing: Bools) -> Sheet:
    """A row for each UE and a column for each AP. A link's cell has the tint of its subnetwork."""
    aps, ues = pairing.shape
    cells, parts = np.ones((ues, aps, 3)), subnetworks(pairing)
    for part in parts:
        for ue in part.ues:
            cells[ue, pairing[:, ue]] = to_rgb(MODE_TINTS[part.mode])
    with new_sheet(SIZES["column"], "AP-UE pairing") as sheet:
        axes = sheet.add_subplot(xlabel="AP", ylabel="UE")
        axes.imshow(cells, extent=(0.5, aps + 0.5, ues + 0.5, 0.5), aspect="auto", interpolation="nearest")
        for axis, count in ((axes.xaxis, aps), (axes.yaxis, ues)):
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
            if max(aps, ues) <= _MOST_RULED_CELLS:
                axis.set_ticks(np.arange(1.5, count), minor=True)
        axes.grid(which="minor")
        axes.tick_params(which="minor", length=0)
        modes = [mode for mode in MODE_TINTS if any(part.mode == mode for part in parts)]
        sheet.settle(sheet.legend_below([Patch(color=MODE_TINTS[mode], label=f"{mode} link") for mode in modes]))
        return sheet
