import contextlib
import socket
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import numpy as np
import psutil
import pytest

import dmimo


def test_the_prefix_arguments_reach_dash():
    with contextlib.closing(dmimo.dashboard(url_base_pathname="/a/", browser=False)) as page:
        assert page.url.endswith("/a/") and f'<iframe src="{page.url}"' in page._repr_html_()
        with build_opener(ProxyHandler({})).open(page.url, timeout=120) as answer:
            assert b'href="/a/assets/logo.svg"' in answer.read()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"scenario": np.eye(2)}, "Give a dmimo.Scenario"),
        ({"port": 70000}, "from 0 to 65535"),
        ({"url_base_pathname": 3}, "must be a path"),
        ({"requests_pathname_prefix": "/a"}, "'/a' cannot be a path prefix"),
        ({"url_base_pathname": "/a/", "routes_pathname_prefix": "/b/"}, "url_base_pathname and routes_pathname_prefix"),
    ],
)
def test_bad_arguments_are_raised_in_the_caller(arguments, words):
    with pytest.raises(dmimo.InputError, match=words):
        dmimo.dashboard(browser=False, **arguments)


def test_a_port_in_use_is_named_with_the_argument_that_changes_it():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(dmimo.InputError, match=r"in use.*pass port="):
        dmimo.dashboard(port=taken.getsockname()[1], browser=False)


def test_the_server_ends_when_its_caller_is_killed():
    script = "import dmimo; print(dmimo.dashboard(browser=False)._process.pid, flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parents[2], **pipes) as caller:
        server = psutil.Process(int(caller.stdout.readline()))
        caller.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        for _ in range(600):
            # Where nothing collects orphans, an ended one stays listed.
            if server.status() == psutil.STATUS_ZOMBIE or not psutil.wait_procs([server], 0.1)[1]:
                return
        server.kill()
        pytest.fail("The server outlived its caller.")
