"""The colours that screen and print share. Each scheme's own is in `pairing.SCHEMES`."""

from ..pairing import SCHEMES

INK = "#1f2933"
AP = "#0b62b0"
UE = "#c8420f"
LINK = "#66727f"
WALL = "#4a3728"

# A subnetwork is tinted by its mode. The three differ in lightness too, so that they survive greyscale.
MODE_TINTS = {"SISO": "#e9c416", "MISO": "#2cb88f", "MU-MIMO": "#5b3fd0"}
TINT_OPACITY = 0.24

# A pairing that the user chose, which stands among the schemes under this name.
HAND = "hand"
_HAND_LABEL, _HAND_COLOUR = "By hand", "#7a5195"


def scheme_label(name: str) -> str:
    return _HAND_LABEL if name == HAND else SCHEMES[name].label


def scheme_colour(name: str) -> str:
    return _HAND_COLOUR if name == HAND else SCHEMES[name].colour
