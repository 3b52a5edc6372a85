"""The channel models, by the name that `Radio.environment` gives them."""

from .cell_free import CellFree
from .model import ChannelModel
from .tr38901 import TR38901
from .winner import WINNER

ENVIRONMENTS: dict[str, ChannelModel] = {**WINNER, **TR38901, "cell-free": CellFree()}
