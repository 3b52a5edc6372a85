"""What the kernels are compiled with. This file, which says where they are kept, loads no Numba."""

import hashlib
import os
import sys
import uuid
from functools import cache
from pathlib import Path

import platformdirs


def _sources_digest() -> str:
    """Numba notices a change to a kernel's own file only, so the cache is keyed on all the kernels' files."""
    from importlib.metadata import version

    digest = hashlib.sha256(f"{version('numba')} {__file__} {sys.version}".encode())
    here = Path(__file__).parent
    for path in sorted([*here.glob("*.py"), *here.parent.glob("*/kernels/*.py")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def cache_folder() -> Path | None:
    """Where compiled kernels are kept, or None if that cannot be written, and each process compiles anew."""
    root = os.environ.get("DMIMO_CACHE_DIR") or platformdirs.user_cache_dir("dmimo", appauthor=False)
    folder = Path(root) / f"kernels-{_sources_digest()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not tempfile: on Windows it retries almost for ever in a folder that denies writing.
        probe = folder / uuid.uuid4().hex
        probe.touch()
        probe.unlink()
    except OSError:
        return None
    return folder
