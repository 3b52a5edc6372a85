"""The releases of Numba that the compiler was tested with, and the error for one that it cannot work with."""

import re
from importlib.metadata import version

from ..base.errors import InputError, install_command

LAST_TESTED = (0, 68)


def is_tested() -> bool:
    return tuple(map(int, re.findall(r"\d+", version("numba"))[:2])) <= LAST_TESTED


def unusable(cause: Exception) -> InputError:
    first_line = str(cause).strip().partition("\n")[0][:120]
    remedy = install_command(f'"numba<{LAST_TESTED[0]}.{LAST_TESTED[1] + 1}"')
    return InputError(
        f"The solver cannot be compiled with Numba {version('numba')} ({type(cause).__name__}: {first_line}). "
        f"Install a release that dmimo was tested with: {remedy}"
    )
