"""The dashboard in a process of its own, where it cannot disturb the caller's Dash apps, threads or memory."""

import atexit
import json
import os
import subprocess
import sys
import webbrowser
from contextlib import suppress
from html import escape
from pathlib import Path

from ..base.errors import InputError, checked_integer, checked_switch, shown
from ..files.scenario_file import to_document
from ..network.scenario import Scenario, checked_scenario

# The caller may have found dmimo by a path of its own, and its folder may hold a file named like one of our modules.
_PROGRAM = "import sys; sys.path.append(sys.argv[1]); from dmimo.cli.serve import run_for_caller; run_for_caller()"


class Dashboard:
    """A running dashboard. `url` is its address, or only the path if a proxy serves it."""

    def __init__(self, request: dict[str, object], settings: dict[str, str]) -> None:
        command = [sys.executable, "-P", "-c", _PROGRAM, str(Path(__file__).parents[2])]
        # In a session of its own, it survives the interrupt of another cell.
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | settings, start_new_session=True
        )
        assert self._process.stdin and self._process.stdout
        try:
            with suppress(OSError):  # if it has died, the answer is empty
                self._process.stdin.write(json.dumps(request).encode() + b"\n")
                self._process.stdin.flush()
            answer = json.loads(self._process.stdout.readline() or "{}")
            if "url" not in answer:
                raise InputError(answer.get("error", "The dashboard did not start. Run dmimo serve to see why."))
        except BaseException:
            self.close()
            raise
        self.url: str = answer["url"]
        self._port: int = answer["port"]

    def close(self) -> None:
        """Stop the server. It also stops when the Python that started it ends."""
        self._process.terminate()
        try:
            self._process.wait(15)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()  # type: ignore[union-attr]

    def wait(self) -> None:
        """Serve until Ctrl-C. A script ends with this, or the dashboard would end with the script."""
        with suppress(KeyboardInterrupt):
            self._process.wait()
        self.close()

    def __repr__(self) -> str:
        return f"<dmimo dashboard at {self.url}>"

    def _repr_html_(self) -> str:
        url = escape(self.url)
        return (
            f'<p><a href="{url}" target="_blank">Open the dashboard in a tab of its own</a></p>'
            f'<iframe src="{url}" title="dmimo" width="100%" height="780" style="border: 0" allow="clipboard-write">'
            "</iframe>"
        )


_running: list[Dashboard] = []  # at most one


def dashboard(
    scenario: Scenario | None = None,
    *,
    port: int | None = None,
    browser: bool | None = None,
    url_base_pathname: str | None = None,
    requests_pathname_prefix: str | None = None,
    routes_pathname_prefix: str | None = None,
) -> Dashboard:
    """Open the dashboard on a scenario, and return once it is being served on this computer.

    A second call takes the place of the first, so running a cell again leaves no server behind.

    Args:
        scenario: What each new tab opens on. If left out, the browser's last design, or the example.
        port: If left out, that of the call before, or else a free one.
        browser: Whether to open a browser. If left out, it opens one unless this is a notebook.
        url_base_pathname, requests_pathname_prefix, routes_pathname_prefix: Dash's settings for a path prefix, in which
            "{port}" stands for the port. Under JupyterHub the default is the path of jupyter-server-proxy.

    Returns:
        The running dashboard, which a notebook shows in the cell. It has `url`, `close()`, and `wait()`, which serves
        until Ctrl-C and is the last line of a script.

    Raises:
        InputError: If the port is in use, or a prefix is not a path or contradicts another.

    Example:
        >>> import dmimo
        >>> page = dmimo.dashboard(dmimo.Scenario.random(aps=4, ues=3), browser=False)
        >>> page.url.startswith("http://127.0.0.1:")
        True
        >>> page.close()
    """
    document = None if scenario is None else to_document(checked_scenario(scenario))
    opens = "ipykernel" not in sys.modules if browser is None else checked_switch("browser", browser)
    ports = [*(earlier._port for earlier in _running), 0]
    if port is not None:
        ports = [checked_integer("The port", port, 0, 65535)]
    settings = _settings(
        url_base_pathname=url_base_pathname,
        requests_pathname_prefix=requests_pathname_prefix,
        routes_pathname_prefix=routes_pathname_prefix,
    )
    _close_running()
    _running.append(started := Dashboard({"scenario": document, "ports": ports}, settings))
    if opens and started.url.startswith("http"):
        webbrowser.open(started.url)
    return started


def _settings(**prefixes: object) -> dict[str, str]:
    """As environment variables."""
    settings = {}
    for name, value in prefixes.items():
        if isinstance(value, str) and value.isprintable():
            settings[f"DASH_{name.upper()}"] = value
        elif value is not None:
            raise InputError(f"{name} must be a path such as '/dmimo/', not {shown(value)}.")
    is_set = settings or any(f"DASH_{name.upper()}" in os.environ for name in prefixes)
    if not is_set and (hub := os.environ.get("JUPYTERHUB_SERVICE_PREFIX")):
        settings["DASH_REQUESTS_PATHNAME_PREFIX"] = f"{hub.rstrip('/')}/proxy/{{port}}/"
    return settings


@atexit.register
def _close_running() -> None:
    while _running:
        _running.pop().close()
