"""An HTTP cache on the loopback interface that misbehaves on request. It writes its port to the file `port`.

The first segment of a path chooses the behaviour, and each has a store of its own.
"""
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

store: dict[str, bytes] = {}
attempts: Counter[tuple[str, str]] = Counter()
first_paths: dict[str, str] = {}


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self) -> None:
        behaviour = self.path.split("/")[1]
        attempts[self.command, self.path] += 1
        is_first_attempt = attempts[self.command, self.path] == 1
        is_first_path = first_paths.setdefault(behaviour, self.path) == self.path
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))

        if behaviour == "hangs-up" and is_first_attempt:
            self.close_connection = True
        elif behaviour == "down" or (behaviour == "busy" and is_first_attempt):
            self.answer(503)
        elif behaviour == "one-bad-key" and is_first_path and self.command == "GET":
            self.answer(500)
        elif self.command == "PUT":
            store[self.path] = body
            self.answer(201)
        elif behaviour == "write-only" or (behaviour == "unlisted" and self.path not in store):
            self.answer(403)
        else:
            self.answer(200 if self.path in store else 404, store.get(self.path, b""))

    do_PUT = do_GET

    def answer(self, status: int, body: bytes = b"") -> None:
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


class Server(ThreadingHTTPServer):
    request_queue_size = 64


if __name__ == "__main__":
    server = Server(("127.0.0.1", 0), Handler)
    Path("port").write_text(str(server.server_port))
    server.serve_forever()
