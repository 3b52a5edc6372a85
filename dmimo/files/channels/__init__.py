"""Channels from files. `layouts` finds the array and says what its axes hold, `axes` reads the wanted part, and
`reading` puts it into our units. `book` reads the rest of a workspace of the cell-free book.
"""

from .gains import GAINS
from .options import LAYOUTS, ChannelOptions
from .reading import read_channel, usual_axes
from .result import FileChannel, imported_text

__all__ = ["GAINS", "LAYOUTS", "ChannelOptions", "FileChannel", "imported_text", "read_channel", "usual_axes"]
