"""On loopback, the server answers only to loopback names.

Any website can point its own name at 127.0.0.1, and the browser then lets its page use this server. Only the Host
header tells such a request apart.
"""

import ipaddress
import os
import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Response

from dmimo.base.errors import InputError, shown

ALLOWED_HOSTS = "DMIMO_ALLOWED_HOSTS"
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]{2,45})\]|(?P<name>[a-z0-9_.-]{1,254}))(?::[0-9]*)?")


def with_host_check(application: WSGIApplication) -> WSGIApplication:
    """Raises InputError if the environment variable holds something that is not a name."""
    added = set(map(_added_name, os.environ.get(ALLOWED_HOSTS, "").replace(",", " ").split()))

    def checked(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        header = environ.get("HTTP_HOST")  # no browser leaves it out
        if header is not None and _listens_on_loopback(environ):
            name = _name_in(header)
            if not (name in added or _is_loopback_name(name)):
                return _refusal(header, name)(environ, start_response)
        return application(environ, start_response)

    return checked


def _listens_on_loopback(environ: WSGIEnvironment) -> bool:
    """`dmimo serve` and gunicorn give the address that they listen on. Under other hosts, the caller's has to do."""
    for key in ("SERVER_NAME", "REMOTE_ADDR"):
        if address := _address(environ.get(key, "")):
            return address.is_loopback
    return False  # a Unix socket, which no browser can reach


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _name_in(host: str) -> str:
    """In lower case and without the port. Empty if it is malformed."""
    found = _HOST.fullmatch(host.lower())
    if found and found["ipv6"]:
        return str(_address(found["ipv6"]) or "")
    return found["name"].removesuffix(".") if found else ""


def _is_loopback_name(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost" or name.endswith(".localhost")


def _added_name(entry: str) -> str:
    """The name may have been copied from the address bar."""
    host = re.sub(r"(?i)^https?://", "", entry).removesuffix("/")
    if name := str(_address(host) or _name_in(host)):
        return name
    raise InputError(
        f"{ALLOWED_HOSTS} has {shown(entry)}, which is not a host's name. Give each name in full and in ASCII, with "
        "commas between them, as in dmimo.example.org,lab.example.org."
    )


def _refusal(header: str, name: str) -> Response:
    # Only a well-formed name goes into the setting, which the reader may paste into a shell.
    text = (
        f"dmimo does not answer to the name {name or shown(header)}. Open it at localhost or 127.0.0.1.\n\n"
        "If this is the name of your own proxy or computer, start the server again with the environment variable\n"
        f"{ALLOWED_HOSTS}={name or 'NAME'}\n"
        "Put commas between several names.\n"
    )
    return Response(text, 403, {"X-Content-Type-Options": "nosniff"}, mimetype="text/plain")
