"""The servers that the dashboard's benchmarks compare: this checkout's, and that of another in a folder."""

import argparse
import sys
from pathlib import Path
from typing import Any, NamedTuple

from tests.browser.driver import ROOT, Server

# An installed dmimo would lend its own dashboard to the other checkout. The cores are set before any thread starts.
_RUN = """
import os, runpy, sys
folder, cores = sys.argv.pop(1), int(sys.argv.pop(1))
if cores:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])
sys.path.insert(0, folder)
sys.modules["dmimo.layouts"] = None
runpy.run_path(folder + "/app.py", run_name="__main__")
"""


class Version(NamedTuple):
    name: str
    folder: Path

    def server(self, cores: int = 0, **options: Any) -> Server:
        """On all cores, unless a number is given, which only Linux allows."""
        return Server(program=(sys.executable, "-c", _RUN, str(self.folder), str(cores)), **options)


def add_version_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another checkout of dmimo, to measure as well")


def versions_of(arguments: argparse.Namespace) -> list[Version]:
    other = arguments.beside and arguments.beside.resolve()
    if other and not (other / "app.py").is_file():
        sys.exit(f"{other} is no checkout of dmimo: it has no app.py.")
    return [Version("This one", ROOT), *([Version(other.name, other)] if other else [])]
