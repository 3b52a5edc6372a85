"""`dmimo serve`, and the same server for `dmimo.dashboard`."""

import argparse
import errno
import gc
import importlib
import importlib.util
import ipaddress
import json
import os
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from types import ModuleType

from ..base.errors import InputError, checked_integer, shown
from ..files.scenario_file import from_document
from ..network.scenario import Scenario
from .console import say
from .network_flags import network_in
from .solver_flags import added_schemes

DEFAULT_PORT = 8050


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "open on this scenario, exported figure or channel matrix"
    parser.add_argument("file", metavar="FILE", nargs="?", help=text)
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other computers in (default: %(default)s)")
    parser.add_argument("--port", type=int, default=DEFAULT_PORT, help="0 picks a free one (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    text = "also show this scheme: your own as FILE.py:FUNCTION, or a name such as dcc; may repeat"
    parser.add_argument("--scheme", action="append", default=[], metavar="NAME", help=text)


def run(args: argparse.Namespace) -> None:
    scenario = None if args.file is None else network_in(args.file)
    schemes = added_schemes(args.scheme)
    # The port is taken first, so that a refusal comes at once and an early visitor waits instead of failing.
    with _listener(args.host, checked_integer("The port", args.port, 0, 65535)) as listener:
        host, port = listener.getsockname()[:2]
        address = ipaddress.ip_address(host)
        local = "127.0.0.1" if address.is_unspecified else host
        path, proxy_path = _paths(port)
        url = f"http://[{local}]:{port}{path}" if ":" in local else f"http://{local}:{port}{path}"
        say(f"dmimo is at {url} (Ctrl-C stops it)")
        if proxy_path != path:
            say(f"The page works only through a proxy that serves this address at {proxy_path}")
        elif not args.no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        if not address.is_loopback:
            others = f"http://{socket.gethostname()}:{port}{path}"
            say(f"Others can open {others}, or use its IP address. There is no login.")
        _serve(listener, scenario, schemes)


def run_for_caller() -> None:
    """The process of `dmimo.dashboard`. It reads one line of JSON, answers with one, and ends when its input does."""
    # Windows cannot load some libraries while a thread waits on the standard input itself.
    with os.fdopen(os.dup(0), "rb") as caller, Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
        request = json.loads(caller.readline())
        lifeline = os.dup(caller.fileno())
    try:
        scenario = request["scenario"] and from_document(request["scenario"])
        listener = _first_free(request["ports"])
        port = listener.getsockname()[1]
        path, proxy_path = _paths(port)
        _dashboard().create_app()  # so that a bad setting is raised in the caller
    except InputError as error:
        print(json.dumps({"error": str(error).replace("add --port ", "pass port=").replace("--port ", "port=")}))
        return
    url = f"http://127.0.0.1:{port}{path}" if proxy_path == path else proxy_path
    print(json.dumps({"url": url, "port": port}), flush=True)
    os.dup2(2, 1)  # nobody reads the pipe any more
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()
    _serve(listener, scenario)


def _end_with(lifeline: int) -> None:
    """The pipe closes even if the caller is killed, as a notebook's kernel may be."""
    os.read(lifeline, 1)
    os.kill(os.getpid(), signal.SIGTERM)


def _serve(listener: socket.socket, scenario: Scenario | None, schemes: Sequence[str] = ()) -> None:
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    # What is imported lives as long as the server. Collecting it would slow the start, and later stall requests.
    gc.disable()
    dashboard = _dashboard()
    gc.freeze()
    gc.enable()
    dashboard.serve(listener, scenario, schemes)


def _paths(port: int) -> tuple[str, str]:
    """Where the app is on this server, and where the browser sees it. Without settings, Dash need not load first."""
    settings = [name for name in os.environ if name.upper().startswith("DASH_")]
    for name in settings:
        os.environ[name] = os.environ[name].replace("{port}", str(port))
    if not settings:
        return "/", "/"
    config = _dashboard().create_app().config
    return config.routes_pathname_prefix, config.requests_pathname_prefix


def _first_free(ports: list[int]) -> socket.socket:
    for port in ports[:-1]:
        with suppress(InputError):
            return _listener("127.0.0.1", port)
    return _listener("127.0.0.1", ports[-1])


def _listener(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        return socket.create_server(address, family=family, backlog=256)  # type: ignore[arg-type]
    except (OSError, UnicodeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            other = port + 1 if port < 65535 else DEFAULT_PORT
            raise InputError(f"Port {port} is in use. Stop the program that has it, or add --port {other}.") from None
        if code == errno.EACCES:
            raise InputError(f"Port {port} is reserved by the system. Choose another, such as --port 8051.") from None
        reason = f" ({os.strerror(code)})" if code and code > 0 else ""
        raise InputError(f"Cannot listen on {shown(host)}{reason}. Use --host 127.0.0.1 or --host 0.0.0.0.") from None


def _dashboard() -> ModuleType:
    """The one place where the library reaches up. The dashboard is inside the package, or beside it in a checkout."""
    if importlib.util.find_spec("dmimo.layouts"):
        return importlib.import_module("dmimo.layouts.server")
    sys.path.append(str(Path(__file__).resolve().parents[2]))
    return importlib.import_module("layouts.server")
