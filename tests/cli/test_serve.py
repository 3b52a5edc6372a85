import argparse
import socket

from dmimo.cli import serve


def test_it_listens_on_loopback_by_default():
    parser = argparse.ArgumentParser()
    serve.add_arguments(parser)
    assert parser.parse_args([]).host == "127.0.0.1"


def test_a_port_in_use_gets_a_one_line_remedy(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        (line,) = command(f"serve --no-browser --port {port}", code=2).err.splitlines()
    assert f"Port {port} is in use" in line
    assert "--port" in line


def test_an_impossible_port_or_host_is_refused(command):
    assert "from 0 to 65535" in command("--port 70000", code=2).err
    assert "--host 127.0.0.1" in command("--host a..b --port 0", code=2).err


def test_a_file_that_cannot_be_opened_is_refused_before_the_server_starts(command):
    (line,) = command("serve missing.json --no-browser --port 0", code=2).err.splitlines()
    assert "missing.json" in line
