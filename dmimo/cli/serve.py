"""`dmimo serve`."""

import argparse
import errno
import gc
import importlib
import importlib.util
import ipaddress
import os
import signal
import socket
import sys
import threading
import webbrowser
from pathlib import Path
from types import ModuleType

from ..base.errors import InputError, checked_integer, shown
from .console import say

DEFAULT_PORT = 8050


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other computers in (default: %(default)s)")
    parser.add_argument("--port", type=int, default=DEFAULT_PORT, help="0 picks a free one (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> None:
    # The port is taken first, so that a refusal comes at once and an early visitor waits instead of failing.
    with _listener(args.host, checked_integer("The port", args.port, 0, 65535)) as listener:
        host, port = listener.getsockname()[:2]
        address = ipaddress.ip_address(host)
        local = "127.0.0.1" if address.is_unspecified else host
        url = f"http://[{local}]:{port}/" if ":" in local else f"http://{local}:{port}/"
        say(f"dmimo is at {url} (Ctrl-C stops it)")
        if not address.is_loopback:
            say(f"Others can open http://{socket.gethostname()}:{port}/, or use its IP address. There is no login.")
        if not args.no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        # What is imported lives as long as the server. Collecting it would slow the start, and later stall requests.
        gc.disable()
        dashboard = _dashboard()
        gc.freeze()
        gc.enable()
        dashboard.serve(listener)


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
