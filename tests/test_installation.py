"""The wheel, installed apart from the checkout, does the main job."""

import contextlib
import json
import os
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import time
import venv
import zipfile
from http.client import HTTPConnection
from pathlib import Path

import pytest

import dmimo
from layouts.pages import PAGES
from tests.browser.driver import ROOT, START_MS, Server

# Each with its place in a wheel.
SOURCE_FOLDERS = {"dmimo": "dmimo", "layouts": "dmimo/layouts", "assets": "dmimo/assets", "docs": "dmimo/docs"}
SOURCE_FILES = ("pyproject.toml", "README.md", "LICENSE", "NOTICE")
COMPILE_SECONDS = 900  # on a machine that is busy with the other tests
MEDIA_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def run(*command, env=None):
    result = subprocess.run(command, env=env, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def built_wheel(source):
    """From a copy, so that the checkout stays clean, and by way of the source archive, so that it is checked too."""
    for name in SOURCE_FOLDERS:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in SOURCE_FILES:
        shutil.copy(ROOT / name, source)
    sources = {
        f"{place}/{path.relative_to(source / name).as_posix()}"
        for name, place in SOURCE_FOLDERS.items()
        for path in (source / name).rglob("*")
        if path.is_file()
    }
    run(sys.executable, "-m", "build", "--no-isolation", source)
    (wheel,) = (source / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    metadata = f"dmimo-{dmimo.__version__}.dist-info/"
    assert {name for name in names if not name.startswith(metadata)} == sources
    assert {f"{metadata}licenses/LICENSE", f"{metadata}licenses/NOTICE"} <= names
    return wheel


def installed(wheel, folder):
    """The folder of commands of a new environment, which has the wheel and borrows this one's dependencies."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    python = shutil.which("python", path=paths["scripts"])
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", "--no-compile", wheel)
    # The .pth files of a folder that is added this way are not run, so the editable install stays out of reach.
    Path(paths["purelib"], "dependencies.pth").write_text("\n".join(site.getsitepackages()), encoding="locale")
    return paths["scripts"]


def fetch(server, path, body=None):
    with contextlib.closing(HTTPConnection("127.0.0.1", server.port, timeout=START_MS / 1000)) as link:
        link.request("POST" if body else "GET", path, body and json.dumps(body), {"Content-Type": "application/json"})
        response = link.getresponse()
        assert response.status == 200, f"{path}\n{server.log()}"
        return response.headers.get_content_type(), response.read()


def check_assets(server):
    index = fetch(server, "/")[1].decode()
    for address in re.findall(r'<(?:script|link) [^>]*(?:src|href)="([^"]+)"', index):
        assert fetch(server, address)[0] == MEDIA_TYPES[Path(address.split("?")[0]).suffix], address
    for path in (ROOT / "assets").rglob("*"):
        if path.suffix in MEDIA_TYPES:
            served = fetch(server, f"/{path.relative_to(ROOT).as_posix()}")
            assert served == (MEDIA_TYPES[path.suffix], path.read_bytes())


def check_pages(server):
    """Make the request that the browser makes on its first visit to each page."""
    callbacks = json.loads(fetch(server, "/_dash-dependencies")[1])
    (output,) = (callback["output"] for callback in callbacks if "built-pages" in callback["output"])
    frames = [{"id": {"page": page.path}, "property": "children"} for page in PAGES]
    for page in PAGES:
        request = {
            "output": output,
            "outputs": [frames, {"id": "built-pages", "property": "data"}],
            "inputs": [{"id": "location", "property": "pathname", "value": page.path}],
            "state": [{"id": "built-pages", "property": "data", "value": []}],
        }
        response = json.loads(fetch(server, "/_dash-update-component", request)[1])["response"]
        assert response[f'{{"page":"{page.path}"}}']["children"]


def solved_example(server):
    request, deadline = {"tab": "0" * 32}, time.monotonic() + COMPILE_SECONDS
    while (answer := json.loads(fetch(server, "/api/design/view", request)[1]))["solving"]:
        assert time.monotonic() < deadline, answer["activity"]
        request["revision"] = answer["revision"]
        time.sleep(0.5)
    return answer


# One test, since each process that took a part of it would install and compile again.
def test_the_installed_wheel_serves_and_solves(tmp_path, monkeypatch):
    home, cache = tmp_path / "an environment", tmp_path / "a cache"
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    commands = installed(built_wheel(tmp_path / "source"), home)
    python, command = (shutil.which(name, path=commands) for name in ("python", "dmimo"))
    environment = os.environ | {"DMIMO_CACHE_DIR": str(cache)}

    script = (
        "import importlib.util as u, json; print(json.dumps([u.find_spec('dmimo').origin, u.find_spec('layouts')]))"
    )
    origin, stray_dashboard = json.loads(run(python, "-c", script))
    assert Path(origin).is_relative_to(home)
    assert stray_dashboard is None

    with Server(env=environment, program=[command, "serve"]) as server:
        check_assets(server)
        check_pages(server)
        assert b"<h1" in fetch(server, "/help/guide.md")[1]
        assert "proved optimal" in solved_example(server)["maps"][0]["verdict"].lower()
        assert "Traceback" not in server.log()
    assert any(cache.rglob("*.nbc"))
    assert not any(home.rglob("*.nbc"))

    run(command, "drop", "--aps", "4", "--ues", "4", "-o", "my network.json", env=environment)
    printed = run(command, "solve", "my network.json", "--budget", "8", "--algorithm", "opt", "--json", env=environment)
    (result,) = json.loads(printed)
    assert result["status"] == "optimal"
    assert result["sinr"] == pytest.approx(dmimo.solve(dmimo.load("my network.json"), 8).sinr, rel=1e-4)
