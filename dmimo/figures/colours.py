"""The colours that screen and print share. Each scheme's own is in `pairing.SCHEMES`."""

from collections.abc import Iterable

from ..pairing import SCHEMES
from ..pairing.user_scheme import user_scheme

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
    """A scheme that is not loaded goes by its name."""
    return _HAND_LABEL if name == HAND else SCHEMES[name].label if name in SCHEMES else name


def scheme_place(name: str, among: Iterable[str] = ()) -> int:
    """It picks a scheme's marker and dashes. Those of users follow the built-in ones, as they come in `among`."""
    return list(dict.fromkeys([*SCHEMES.built_in, *among, name])).index(name)


def scheme_colour(name: str, among: Iterable[str] = ()) -> str:
    """`among` are the schemes that are drawn together, by which those that are not loaded get different colours."""
    if name == HAND:
        return _HAND_COLOUR
    return SCHEMES.get(name, user_scheme(name, None, scheme_place(name, among) - len(SCHEMES.built_in))).colour


def in_table_order(names: Iterable[str]) -> list[str]:
    given = dict.fromkeys(names)
    return sorted((name for name in {**SCHEMES, **given} if name in given), key=lambda name: name == HAND)
