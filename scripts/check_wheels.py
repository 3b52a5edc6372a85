"""Check that macOS and Windows can install dmimo from wheels alone, with no compiler.

It asks the package index, so it is not among the tests. It resolves with uv (the extra `wheels`), since pip reads
markers such as `platform_machine` for the machine that it runs on, whatever platform it is given.
"""

import os
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"
MACOS = "14.0"  # pyproj has no wheels for an older macOS on Apple silicon
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
SYSTEMS = {
    "x86_64-apple-darwin": PYTHONS[:3],  # Numba left Intel Macs before it supported Python 3.14
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-pc-windows-msvc": PYTHONS,
}


def resolve(system: str, python: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "uv", "pip", "compile", str(PROJECT), "--extra=test", "--no-annotate"]
    command += ["--only-binary=:all:", "--prerelease=disallow", f"--python={sys.executable}"]
    command += [f"--python-platform={system}", f"--python-version={python}"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": MACOS}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def main() -> int:
    failures = 0
    for system, pythons in SYSTEMS.items():
        for python in pythons:
            result = resolve(system, python)
            failures += result.returncode != 0
            pins = [line for line in result.stdout.splitlines() if line.startswith(("numba==", "numpy==", "pyproj=="))]
            print(f"{system}, Python {python}: {result.stderr if result.returncode else ', '.join(pins)}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
