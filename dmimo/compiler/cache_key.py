"""Everything that decides a kernel's machine code, as one short key."""

import hashlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = ("numba", "llvmlite", "numpy")
# The NUMBA_* variables that change the code.
_SETTINGS = "BOUNDSCHECK CPU_FEATURES CPU_NAME DEBUGINFO ENABLE_AVX LOOP_VECTORIZE OPT SLP_VECTORIZE"
# Parsing the files in full would add a tenth of a second to every start.
_RELATIVE_IMPORT = re.compile(r"^ *from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_FOR_THE_TYPE_CHECKER = re.compile(r"^if TYPE_CHECKING:.*\n(?: .*\n|\n)*", re.MULTILINE)


def cache_key(package: Path = _PACKAGE) -> str:
    from importlib.metadata import version

    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS.split()]
    digest = hashlib.sha256(repr([sys.version, *map(version, _LIBRARIES), _processor(), settings]).encode())
    for path in sorted(kernel_sources(package)):
        digest.update(path.relative_to(package).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def kernel_sources(package: Path = _PACKAGE) -> set[Path]:
    """The kernels, the compiler, and all that they import, at any remove: Numba compiles a global's value in."""
    waiting, found = [*package.glob("compiler/*.py"), *package.glob("*/kernels/**/*.py")], set()
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path)
    return found


def _imported_by(path: Path) -> Iterator[Path]:
    source = _FOR_THE_TYPE_CHECKER.sub("", path.read_text(encoding="utf-8"))
    for dots, module, names in _RELATIVE_IMPORT.findall(source):
        origin = path.parents[len(dots) - 1].joinpath(*module.split("."))
        submodules = [origin / name for name in re.findall(r"\w+", names)] if origin.is_dir() else []
        for stem in (origin, *submodules):
            yield from filter(Path.is_file, [stem.with_suffix(".py"), stem / "__init__.py"])


def _processor() -> list[str]:
    """Machines of different kinds may share a home folder, as those of a cluster do."""
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system
        features = ""
    return [binding.get_process_triple(), binding.get_host_cpu_name(), features]
