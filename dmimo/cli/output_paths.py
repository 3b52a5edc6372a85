"""Checks of -o that come before the work, so that a slip costs neither an input file nor a long run."""

import contextlib

from ..base.errors import InputError
from ..files.disk import checked_path


def check_output(output: str | None, *inputs: str | None) -> None:
    """`inputs` are the files that the output must not replace."""
    if output is None:
        return
    path = checked_path(output)
    try:
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}. Make it first.")
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder. Give the name of a file.")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Check the path.") from None
    for source in filter(None, inputs):
        with contextlib.suppress(OSError):  # one of the two does not exist
            if path.is_file() and path.samefile(checked_path(source)):
                raise InputError(f"{path} is an input, and would be lost. Choose another name for the output.")
