"""The numeric arrays of .npy, .npz, .mat and HDF5 files. Only what is asked for is read, and nothing is unpickled."""

from .choosing import Contents, chosen_array, contents_of
from .stored import Stored

__all__ = ["Contents", "Stored", "chosen_array", "contents_of"]
