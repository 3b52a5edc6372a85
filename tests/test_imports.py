"""Imports point one way, and the heavy libraries load only when they are used."""

import ast
import graphlib
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Everything in each package, from the bottom up. None may import a later one.
ORDER = {
    "dmimo": "base compiler channel network formulation precoding pairing solving planning files experiments figures "
    "reporting notebook __init__ cli __main__",
    "layouts": "__init__ runtime widgets charts design experiments learn manual pages shell server",
}
FOLDERS = sorted(path.parent.relative_to(ROOT) for top in ORDER for path in (ROOT / top).rglob("__init__.py"))
DASHBOARD = {"layouts", "app", "dash", "dash_bootstrap_components", "flask", "plotly", "waitress", "werkzeug"}
HEAVY = {"cvxpy", "distributed", "matplotlib", "numba", "pyscipopt", "scipy"}


def statements(node):
    """All that runs: what is imported only for the type checker does not."""
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from statements(child)


def imports(path):
    """The full name of everything that a file imports, inside functions and by a literal name too."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in statements(ast.parse(path.read_bytes())):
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


def needs_within(folder):
    """For each module and subfolder of this folder, the others that it imports."""
    depth = len(folder.parts)
    needs = {path.relative_to(ROOT).with_suffix("").parts[depth]: set() for path in (ROOT / folder).rglob("*.py")}
    for path, name in imports_in(folder):
        importer, parts = path.with_suffix("").parts[depth], (*name.split("."), "__init__")
        if parts[:depth] == folder.parts and parts[depth] not in (importer, "layouts"):
            needs[importer].add(parts[depth] if parts[depth] in needs else "__init__")
    return needs


@pytest.mark.parametrize("package", ORDER)
def test_every_folder_has_a_place_and_imports_only_those_before_it(package):
    order, needs = ORDER[package].split(), needs_within(Path(package))
    assert sorted(needs) == sorted(order)
    assert [(part, later) for part in order for later in needs[part] if order.index(later) > order.index(part)] == []


@pytest.mark.parametrize("folder", FOLDERS, ids=Path.as_posix)
def test_the_parts_of_a_folder_make_no_circle(folder):
    try:
        graphlib.TopologicalSorter(needs_within(folder)).prepare()
    except graphlib.CycleError as error:
        pytest.fail(f"These import each other: {' → '.join(reversed(error.args[1]))}")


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
