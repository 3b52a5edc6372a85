"""What the kernels are compiled with. Importing it loads no Numba, and neither do `cache` and `cache_key`."""

from .cache import cache_folder

__all__ = ["cache_folder"]
