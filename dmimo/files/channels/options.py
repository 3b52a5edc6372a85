"""What a user can say about a channel's file. `import_channel` describes each option."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...base.errors import InputError, checked_choice, checked_integer, shown
from ..imported import option
from .gains import GAINS

BOOK = "cell-free-book"
LAYOUTS = {"sionna": "Sionna", "deepmimo": "DeepMIMO", BOOK: "The cell-free book", "plain": "Plain values"}


@dataclass(frozen=True)
class ChannelOptions:
    transpose: bool = False
    raw: bool = False
    variable: str | None = None
    axes: str | Sequence[str | int] | None = None
    layout: str | None = None
    gains: str | None = None
    subcarriers: int | None = None

    def __post_init__(self) -> None:
        if self.variable is not None and not isinstance(self.variable, str):
            raise InputError(f"The variable's name must be text, not {shown(self.variable)}.")
        if self.layout is not None:
            checked_choice("The layout", self.layout, LAYOUTS)
        if self.gains is not None:
            checked_choice("The kind of gains", self.gains, GAINS)
            if self.layout not in (None, "plain"):
                raise InputError(
                    f"The layout {self.layout} has its own units. Give no kind of gains {option('gains')}."
                )
        if self.axes is not None and self.transpose:
            raise InputError(f"The axes already say where the APs are. Do not transpose too {option('transpose')}.")
        if self.subcarriers is not None:
            checked_integer("The number of subcarriers", self.subcarriers, 1, 2**20)
            if self.layout != "deepmimo":
                raise InputError(f"The number of subcarriers is for the layout deepmimo {option('layout')}.")
