"""Imports point one way, and the heavy libraries load only when they are used."""

import ast
import graphlib
import importlib.util
import itertools
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# The main parts of dmimo/, from the bottom up. None may reach a later one, even through a part that is not listed.
ORDER = [
    *("errors", "limits", "units", "channel", "scenario", "problem", "solution", "precoding", "pairing", "solving"),
    *("comparison", "graph", "planning", "files", "experiments", "figures", "__init__", "cli"),
]
DASHBOARD = {"layouts", "app", "dash", "dash_bootstrap_components", "flask", "plotly", "waitress", "werkzeug"}
HEAVY = {"cvxpy", "distributed", "matplotlib", "numba", "pyscipopt", "scipy"}


def imports(path):
    """The full name of everything that a file imports, inside functions and by a literal name too."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_bytes())):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                source = importlib.util.resolve_name("." * level + (module or ""), package)
                yield from (f"{source}.{alias.name}" for alias in names)
            case ast.Call(func=ast.Attribute(attr="import_module"), args=[ast.Constant(value=name)]):
                yield name


def imports_in(folder):
    return [(path.relative_to(ROOT), name) for path in (ROOT / folder).rglob("*.py") for name in imports(path)]


def test_imports_point_one_way():
    needs = {entry.stem: set() for entry in (ROOT / "dmimo").iterdir()}
    for earlier, later in itertools.pairwise(ORDER):
        needs[later].add(earlier)
    for path, name in imports_in("dmimo"):
        importer = path.with_suffix("").parts[1]
        top, part, *_ = [*name.split("."), "__init__"]
        if top == "dmimo" and part not in (importer, "layouts"):
            needs[importer].add(part if part in needs else "__init__")
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        pytest.fail(f"An import goes against ORDER, or closes a circle: {' → '.join(reversed(error.args[1]))}")


def test_only_the_serve_command_reaches_the_dashboard():
    reaching = {
        path.as_posix() for path, name in imports_in("dmimo") if name.removeprefix("dmimo.").split(".")[0] in DASHBOARD
    }
    assert reaching == {"dmimo/cli/serve.py"}


def test_the_dashboard_imports_itself_only_relatively():
    """It is `layouts` in a checkout and `dmimo.layouts` when installed, so neither name works in both."""
    by_name = []
    for path in (ROOT / "layouts").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and node.level == 0):
                words = ast.unparse(node).replace(".", " ").replace(",", " ").split()
                if "layouts" in words:
                    by_name.append(f"{path}:{node.lineno}")
    assert not by_name


def loaded_by(module):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split())
    assert module in loaded
    return loaded


def test_the_server_answers_before_the_solver_is_loaded():
    assert not loaded_by("layouts.server") & HEAVY


@pytest.mark.parametrize("module", ["dmimo", "dmimo.cli.solve"])
def test_the_library_loads_no_dashboard_compiler_cone_solver_or_plotting(module):
    assert not loaded_by(module) & {*DASHBOARD, "dmimo.layouts", *HEAVY}
