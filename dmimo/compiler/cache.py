"""The files of compiled kernels. Each starts with a checksum, since damaged machine code would crash, or run."""

import contextlib
import hashlib
import os
import uuid
from functools import cache
from pathlib import Path

import platformdirs

from .cache_key import cache_key

_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def _location() -> Path:
    root = os.environ.get("DMIMO_CACHE_DIR") or platformdirs.user_cache_dir("dmimo", appauthor=False)
    return Path(root).absolute() / f"kernels-{cache_key()}"


@cache
def cache_folder() -> Path | None:
    """Where compiled kernels are kept, or None if that cannot be written. Those already there are read either way."""
    # Not tempfile: on Windows it retries almost for ever in a folder that denies writing.
    probe = _location() / uuid.uuid4().hex
    if not _write(probe, b"A full disk may still take an empty file."):
        return None
    with contextlib.suppress(OSError):
        probe.unlink()
    return _location()


def has_code(kernel: str) -> bool:
    """Whether the cache holds this entry kernel, undamaged."""
    try:
        return any(_checked_contents(path) is not None for path in _location().glob(f"{kernel}-*.nbc"))
    except OSError:
        return False


def load_code(kernel: str, variant: str) -> bytes | None:
    """None if it is missing or damaged. `variant` tells apart the kernels of one name, as by their arguments' types."""
    return _checked_contents(_path(kernel, variant))


def save_code(kernel: str, variant: str, code: bytes) -> None:
    """A failure costs only another compilation, so it stops no solve."""
    if cache_folder() is not None:
        _write(_path(kernel, variant), hashlib.sha256(code).digest() + code)


def _path(kernel: str, variant: str) -> Path:
    return _location() / f"{kernel}-{hashlib.sha256(variant.encode()).hexdigest()[:16]}.nbc"


def _checked_contents(path: Path) -> bytes | None:
    try:
        data = path.read_bytes()
    except OSError:
        return None
    checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    return code if hashlib.sha256(code).digest() == checksum else None


def _write(path: Path, data: bytes) -> bool:
    """Whether it worked. Another process never sees a part of the file."""
    unfinished = path.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(data)
        unfinished.replace(path)
    except OSError:
        with contextlib.suppress(OSError):
            unfinished.unlink()
        return False
    return True
