"""A reverse proxy on loopback, which serves one server under one prefix and nothing else."""

import contextlib
import threading
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

NAME = "lab.example"  # only ever stated in the Host header
_OF_ONE_HOP = ("connection", "transfer-encoding", "content-length", "host")


@contextlib.contextmanager
def proxy(port, prefix, passed_on):
    """Replaces `prefix` by `passed_on`. Gives its `url`, and the `failures` among its answers."""
    failures = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            if not self.path.startswith(prefix):
                failures.append((404, self.path))
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            headers = {name: value for name, value in self.headers.items() if name.lower() not in _OF_ONE_HOP}
            with contextlib.closing(HTTPConnection("127.0.0.1", port, timeout=300)) as link:
                link.request(self.command, passed_on + self.path.removeprefix(prefix), body, headers | {"Host": NAME})
                answer = link.getresponse()
                content = answer.read()
            if answer.status >= 400:
                failures.append((answer.status, self.path))
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name.lower() not in _OF_ONE_HOP:
                    self.send_header(name, value)
            self.send_header("Content-Length", len(content))
            with contextlib.suppress(ConnectionError):  # the browser has moved on
                self.end_headers()
                self.wfile.write(content)
            return None

        do_POST = do_GET

    class Server(ThreadingHTTPServer):
        request_queue_size = 64

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}{prefix}", failures=failures)
        finally:
            server.shutdown()
