"""Which names the server answers to. Addresses other than loopback are only ever stated, never listened on."""

import contextlib
import os
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest
from werkzeug.test import Client
from werkzeug.wrappers import Response

from dmimo import InputError
from layouts import server
from layouts.runtime.hosts import ALLOWED_HOSTS, with_host_check
from tests.browser.driver import Server


@pytest.fixture(autouse=True)
def no_added_names(monkeypatch):
    monkeypatch.delenv(ALLOWED_HOSTS, raising=False)


def ask(host, listening="127.0.0.1", caller="127.0.0.1"):
    checked = with_host_check(Response("the page"))
    stated = {"HTTP_HOST": host, "SERVER_NAME": listening, "REMOTE_ADDR": caller}
    return Client(lambda environ, start: checked(environ | stated, start)).get("/")


@pytest.mark.parametrize("port", ["", ":8050"])
@pytest.mark.parametrize(
    "name", ["localhost", "LocalHost.", "a.b.localhost", "127.0.0.1", "127.8.9.10", "[::1]", "[0:0:0:0:0:0:0:1]"]
)
def test_loopback_names_are_answered(name, port):
    assert ask(name + port).text == "the page"


@pytest.mark.parametrize(
    "host",
    [
        *("other.example", "other.example:8050", "localhost.example", "notlocalhost", "127.0.0.1.example"),
        *("127.example", "localhost:80@other.example", "other.example/.localhost", "localhost,other.example"),
        *("192.0.2.1", "0.0.0.0", "[2001:db8::1]", "[::1", "[:::]", "localhost\n", ".", ""),
    ],
)
def test_other_names_are_refused(host):
    assert ask(host).status_code == 403


@pytest.mark.parametrize(
    ("listening", "caller", "status"),
    [
        ("::1", "::1", 403),
        ("127.0.1.1", "127.0.0.1", 403),
        ("0.0.0.0", "127.0.0.1", 200),
        ("::", "::1", 200),
        ("192.0.2.1", "192.0.2.7", 200),
        ("waitress.invalid", "127.0.0.1", 403),
        ("waitress.invalid", "::ffff:127.0.0.1", 403),
        ("waitress.invalid", "192.0.2.7", 200),
        ("other.example", "", 200),
    ],
)
def test_only_a_server_on_loopback_refuses(listening, caller, status):
    assert ask("other.example", listening, caller).status_code == status


@pytest.mark.parametrize(("address", "status"), [("127.0.0.1", 403), ("0.0.0.0", 200)])
def test_the_serve_command_tells_the_check_where_it_listens(monkeypatch, address, status):
    settings = {}
    monkeypatch.setattr(server.waitress, "serve", lambda _, **given: settings.update(given))
    monkeypatch.setattr(server.sys, "setswitchinterval", lambda _: None)
    server.serve(SimpleNamespace(getsockname=lambda: (address, 8050)))
    assert ask("teacher.example", settings["server_name"]).status_code == status


@pytest.mark.parametrize("host", ["Proxy.example:8443", "[2001:db8::1]:80", "192.0.2.1"])
def test_the_refusal_gives_a_setting_that_works(monkeypatch, host):
    (setting,) = (line for line in ask(host).text.splitlines() if line.startswith(ALLOWED_HOSTS))
    monkeypatch.setenv(*setting.split("="))
    assert [ask(name).status_code for name in (host, "localhost", "sub.proxy.example")] == [200, 200, 403]


def test_the_refusal_is_plain_text_and_offers_no_malformed_name_to_a_shell():
    refusal = ask("<b>x</b>;ls")
    assert (refusal.mimetype, refusal.headers["X-Content-Type-Options"]) == ("text/plain", "nosniff")
    assert "'<b>x</b>;ls'" in refusal.text and f"{ALLOWED_HOSTS}=NAME\n" in refusal.text


def test_added_names_are_read_as_people_type_them(monkeypatch):
    monkeypatch.setenv(ALLOWED_HOSTS, " A.example, https://b.example:8443/ c.example.,")
    assert [ask(f"{name}.example").status_code for name in "abcd"] == [200, 200, 200, 403]


@pytest.mark.parametrize("entry", ["*", "*.example", "a.example/dmimo", "a.example;b.example"])
def test_an_entry_that_could_never_match_is_refused_at_the_start(monkeypatch, entry):
    monkeypatch.setenv(ALLOWED_HOSTS, entry)
    with pytest.raises(InputError, match=f"{ALLOWED_HOSTS} has '"):
        with_host_check(Response())


def test_a_running_server_checks_every_route():
    def status(method, path, host):
        with contextlib.closing(HTTPConnection("127.0.0.1", running.port, timeout=60)) as link:
            body = b'{"tab": "%b"}' % (b"0" * 32) if method == "POST" else None
            link.request(method, path, body, {"Host": host, "Content-Type": "application/json"})
            return link.getresponse().status

    with Server(env=os.environ | {ALLOWED_HOSTS: "proxy.example"}) as running:
        for route in (("GET", "/"), ("GET", "/assets/logo.svg"), ("GET", "/_dash-layout"), ("POST", "/api/heartbeat")):
            assert [status(*route, host) for host in ("localhost", "proxy.example", "other.example")] == [200, 200, 403]
