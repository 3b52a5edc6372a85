"""The virtual environment that `start` and `test` share. It needs nothing but Python."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SYSTEM_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # lightest first


def prepare(extra: str = "") -> None:
    """Make the environment and install the project, unless that was done for this pyproject.toml."""
    if sys.version_info < (3, 11):  # noqa: UP036 - any Python may run this
        sys.exit(f"dmimo needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    stamp = FOLDER / f"installed-{extra or 'base'}"
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing into {FOLDER}. This takes a minute or two, once.", file=sys.stderr, flush=True)
    if not PYTHON.exists() or run("pip", "--version", quiet=True):
        try:
            venv.create(FOLDER, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Could not make {FOLDER}: {error}. On Debian and Ubuntu, install python3-venv.")
    # The tests import a small part of what they install, so compiling all of it ahead would only cost time.
    wanted = ["--no-compile", "-e", f".[{extra}]"] if extra else ["-e", "."]
    # The newest releases of some packages have no wheels for Intel Macs, and pip would try to compile them.
    if run("pip", "install", "--prefer-binary", "--quiet", "--disable-pip-version-check", *wanted):
        sys.exit("The installation failed. pip's message is above.")
    stamp.write_text(digest)


def run(module: str, *arguments: str, quiet: bool = False) -> int:
    """Run a module in the environment, and return its exit code."""
    output = subprocess.DEVNULL if quiet else None
    return subprocess.run([PYTHON, "-m", module, *arguments], cwd=ROOT, stdout=output, stderr=output).returncode
