"""Whole files in and out: reading has a size limit, and writing is atomic."""

import errno
import os
import secrets
import time
from collections.abc import Iterable
from pathlib import Path

from ..base.errors import InputError, shown
from ..base.limits import MAX_FILE_BYTES

FilePath = str | os.PathLike[str]

_ON_WINDOWS = os.name == "nt"
_RETRY_PAUSES_S = (0.02, 0.05, 0.1, 0.3, 0.5)


def check_size(size: int, name: str = "The file") -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES >> 20} MiB. Use a part of it.")


def read_bytes(path: FilePath) -> bytes:
    path = checked_path(path)
    try:
        check_size(path.stat().st_size, str(path))
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    check_size(len(data), str(path))
    return data


def write_atomically(path: FilePath, data: bytes | Iterable[bytes]) -> None:
    """After any failure, the path holds either what it held before or all of `data`."""
    path, chunks = checked_path(path), [data] if isinstance(data, bytes) else data
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as file:  # a device or a pipe must not be replaced
                file.writelines(chunks)
        else:
            _replace(path.resolve(), chunks)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. {write_remedy(error)}") from None


def write_remedy(error: OSError) -> str:
    if _ON_WINDOWS and isinstance(error, PermissionError):
        return "Close the file if another program has it open, and check that it is not read-only."
    if isinstance(error, PermissionError):
        return "Choose another name, or change the permissions."
    return "Check the folder and its free space."


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):  # a rename would pass over the file's own protection
        raise PermissionError(errno.EACCES, "The file is read-only")
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        if target.exists() and not _ON_WINDOWS:  # there the mode is only "read-only", which would block the clean-up
            temporary.chmod(target.stat().st_mode)
        _move(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


def _move(source: Path, target: Path) -> None:
    """Windows refuses while either file is open, as it is for a moment in a virus scanner or a reader of a sweep."""
    for pause in _RETRY_PAUSES_S if _ON_WINDOWS else ():
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)


def checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"Give the path of a file, not {shown(path)}.")
    return Path(path)
