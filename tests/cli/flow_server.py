"""A server on loopback that stands in for a Flow access node and for GitHub, and can be told to misbehave."""
import base64
import hashlib
import http.server
import json
import ssl
import threading
import urllib.parse
from collections.abc import Callable
from typing import Any

from harness import ROOT, CommandTest, Outcome

Reply = Callable[[http.server.BaseHTTPRequestHandler], None]
OLDEST, LATEST = 100, 900
SYSTEM = ROOT / "tests/suites/system"


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def reply(status: int, body: bytes = b"", length: int | None = None, **headers: str) -> Reply:
    """`length` is what the reply claims, if that is not the truth."""
    def send(request: http.server.BaseHTTPRequestHandler) -> None:
        request.send_response(status)
        request.send_header("Content-Length", str(len(body) if length is None else length))
        for name, value in headers.items():
            request.send_header(name.replace("_", "-"), value)
        request.end_headers()
        request.wfile.write(body)
    return send


def json_reply(content: Any, status: int = 200) -> Reply:
    return reply(status, json.dumps(content).encode())


class FlowServer(http.server.ThreadingHTTPServer):
    def __init__(self, tls: ssl.SSLContext | None = None) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.versions: list[tuple[int, int, str, str]] = []  # A height, an address, a name and a text.
        self.files: dict[str, str] = {}
        self.requests: list[str] = []
        self.mishaps: dict[str, list[Reply]] = {}  # The next replies to requests that hold a text.
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, *_: Any) -> None:
        """A client that hangs up is what several tests are after."""

    def publish(self, address: int, name: str, text: str, height: int = OLDEST) -> None:
        self.versions.append((height, address, name, text))

    def reply_to(self, target: str) -> Reply:
        self.requests.append(target)
        for part, replies in self.mishaps.items():
            if part in target and replies:
                return replies.pop(0)
        url = urllib.parse.urlsplit(target)
        match url.path.split("/")[1:]:
            case ["v1", "blocks"]:
                return json_reply([{"header": {"height": str(LATEST)}}])
            case ["v1", "node_version_info"]:
                return json_reply({"compatible_range": {"start_height": str(OLDEST)}})
            case ["v1", "accounts", address]:
                return self.account(int(address, 16), int(urllib.parse.parse_qs(url.query)["block_height"][0]))
        return reply(200, self.files[url.path].encode()) if url.path in self.files else reply(404)

    def account(self, address: int, height: int) -> Reply:
        contracts = {name: base64.b64encode(text.encode()).decode()
                     for since, holder, name, text in sorted(self.versions) if holder == address and since <= height}
        if not OLDEST <= height <= LATEST or not contracts:
            return json_reply({"code": 404, "message": "nothing there"}, 404)
        return json_reply({"address": f"{address:016x}", "contracts": contracts})


class Handler(http.server.BaseHTTPRequestHandler):
    server: FlowServer

    def do_GET(self) -> None:
        self.server.reply_to(self.path)(self)

    def log_message(self, *_: Any) -> None:
        pass


class InstallTest(CommandTest):
    """Has a server, to which `install` points every download. It pins no system contracts until told to."""

    def setUp(self) -> None:
        super().setUp()
        self.set_variables(no_proxy="127.0.0.1")
        self.serve()
        self.pins = self.cache / "pins.txt"
        self.pins.touch()

    def serve(self, tls: ssl.SSLContext | None = None) -> None:
        self.server = FlowServer(tls)
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)

    def pin_system_contracts(self) -> None:
        """Publishes the stand-ins of tests/suites/system."""
        lines = []
        for path in sorted(SYSTEM.iterdir()):
            text = self.server.files[f"/o/r/c/{path.name}"] = path.read_text()
            lines.append(f"{path.stem} {sha256(text)} o/r/c/{path.name}\n")
        self.pins.write_text("".join(lines))

    def install_words(self, *words: str) -> list[str]:
        hosts = ["--access-api", self.server.url, "--source-mirror", self.server.url]
        return ["deps", "install", *hosts, "--system-pins", str(self.pins), *words]

    def install(self, *words: str, status: int = 0) -> Outcome:
        return self.call("cvm", *self.install_words(*words), status=status)

    def write_project(self, **sections: Any) -> None:
        self.write("flow.json", json.dumps(sections, indent="\t"))

    def read(self, name: str) -> str:
        return (self.folder / name).read_bytes().decode()

    def project(self) -> Any:
        return json.loads(self.read("flow.json"))

    def everything(self) -> dict[str, bytes]:
        """The files in the project's folder."""
        paths = sorted(path for path in self.folder.rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in paths}
