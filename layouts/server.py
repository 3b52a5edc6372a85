"""The Dash app, and the server that runs it."""

import functools
import logging
import mimetypes
import re
import socket
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import waitress
from dash import Dash
from dash.exceptions import InvalidConfig
from flask import Response, request, send_from_directory

from dmimo.base.errors import InputError, shown
from dmimo.base.limits import MAX_REQUEST_BYTES, MAX_TABS
from dmimo.network.scenario import Scenario

from . import shell
from .design.answers.coverage import signal_route
from .design.given import give
from .design.picking import serve_schemes
from .design.routes import routes as design_routes
from .manual import manual
from .runtime.api import api
from .runtime.hosts import with_host_check
from .runtime.jobs import JOBS, WATCHING
from .runtime.readiness import LOADING
from .widgets.notices import notify

# Beside this package, both in a checkout and when installed.
ASSETS = Path(__file__).resolve().parents[1] / "assets"
# Plotly's bundle without maps and 3D starts three times as fast. It is served where Dash asks for the whole one.
_PLOTLY, _PLOTLY_URL = "plotly-cartesian.min.js", "_dash-component-suites/plotly/package_data/plotly.min.js"
# Windows takes these from its registry, where they are often wrong, and the browser then refuses the files.
_MEDIA_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_POLYFILLS_URL = "_dash-component-suites/dash/deps/polyfill@"
# Dash needs one global from them, which dash-bootstrap-components also defines. If it does not, they load after all.
_POLYFILLS_IF_NEEDED = """{
  const script = Object.assign(document.createElement("script"), { src: `${document.currentScript.src}?whole=1` });
  addEventListener("DOMContentLoaded", () => window.regeneratorRuntime || document.head.append(script));
}"""
_PREFIX_HELP = (
    "Give a path with a slash at each end, such as /dmimo/, either as DASH_URL_BASE_PATHNAME alone, or as "
    "DASH_REQUESTS_PATHNAME_PREFIX and DASH_ROUTES_PATHNAME_PREFIX."
)
_log = logging.getLogger(__name__)


@functools.cache
def create_app() -> Dash:
    """The app of this process. There is one, since Dash hands its callbacks to the first app that asks.

    Its threads start with the first request, since a WSGI host may fork before that.
    """
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = _new_app(
        assets_folder=str(ASSETS),
        assets_ignore=re.escape(_PLOTLY),
        assets_path_ignore=["^js$"],  # main.mjs imports these
        title="dmimo",
        update_title=None,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        suppress_callback_exceptions=True,
        add_log_handler=False,
        on_error=_report,
    )
    # The app's path on this server, and its path in the browser. They differ if a proxy cuts off the prefix.
    routes, requests = app.config.routes_pathname_prefix, app.config.requests_pathname_prefix
    app.index_string = (ASSETS / "index.html").read_text(encoding="utf-8").replace("{%prefix%}", requests)
    # Modules run after the page has been read, and Dash's first callbacks need them.
    app.renderer = 'addEventListener("DOMContentLoaded", () => new DashRenderer());'
    app.layout = shell.layout()
    app.server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.server.add_url_rule(routes + _PLOTLY_URL, "plotly", lambda: send_from_directory(ASSETS, _PLOTLY))
    app.server.wsgi_app = with_host_check(app.server.wsgi_app)  # type: ignore[method-assign]
    app.server.before_request(_start_chores)
    app.server.before_request(functools.partial(_skip_polyfills, routes))
    for blueprint in (api, manual, design_routes, signal_route):
        app.server.register_blueprint(blueprint, url_prefix=f"{routes[:-1]}{blueprint.url_prefix}")
    return app


def _new_app(**settings: Any) -> Dash:
    """Dash reads the path prefixes from the environment."""
    try:
        app = Dash(__name__, **settings)
    except InvalidConfig as error:
        reason = " ".join(str(error).split()).partition(" This is ambiguous")[0].replace("`", "").rstrip(".")
        raise InputError(f"Dash refuses the path prefix: {reason}. {_PREFIX_HELP}") from None
    for prefix in (app.config.routes_pathname_prefix, app.config.requests_pathname_prefix):
        if not re.fullmatch(r"/([\w.~%@+=,:-]+/)*", prefix):
            raise InputError(f"{shown(prefix)} cannot be a path prefix. {_PREFIX_HELP}")
    return app


def serve(listener: socket.socket, scenario: Scenario | None = None, schemes: Sequence[str] = ()) -> None:
    """Until Ctrl-C. A request mostly waits for a job, so there are enough threads for a whole class."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # A thread that returns from a kernel waits this long for the interpreter, and an edit makes dozens of such calls.
    sys.setswitchinterval(0.001)
    serve_schemes(schemes)
    app = create_app()
    if scenario is not None:
        give(scenario)
    _start_chores()
    try:
        waitress.serve(
            app.server,
            sockets=[listener],
            server_name=listener.getsockname()[0],  # for the check of the Host header
            threads=48,
            connection_limit=2 * MAX_TABS,
            channel_timeout=30,
            cleanup_interval=5,
            max_request_body_size=MAX_REQUEST_BYTES,
            asyncore_use_poll=True,
            ident="dmimo",
            _quiet=True,
        )
    finally:
        JOBS.end_all(seconds=3)


def _start_chores() -> None:
    LOADING.start()
    WATCHING.start()


def _skip_polyfills(prefix: str) -> Response | None:
    """Dash's polyfills for old browsers replace built-in functions in new ones too, which slows every redraw."""
    if request.path.startswith(prefix + _POLYFILLS_URL) and "whole" not in request.args:
        return Response(_POLYFILLS_IF_NEEDED, mimetype="text/javascript")
    return None


def _report(error: Exception) -> None:
    if isinstance(error, InputError):
        notify(str(error), "error")
    else:
        _log.error("A callback failed", exc_info=error)
        notify(f"That did not work ({type(error).__name__}). The server's log has the details.", "error")
