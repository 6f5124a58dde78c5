"""A small client of the Debug Adapter Protocol, for the tests of `cvm dap`."""
import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any

from harness import BIN, TIMEOUT_SECONDS

Message = dict[str, Any]


def framed(content: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%b" % (len(content), content)


class DapClient:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.process = subprocess.Popen([BIN / "cvm", "dap"], cwd=folder, bufsize=0,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.replies = self.process.stdin, self.process.stdout
        self.unread = b""
        self.sent = 0
        self.received = 0
        self.events: list[Message] = []
        self.output = ""

    def close(self) -> int:
        """Ends the input, as an editor that has died would, and gives the exit status."""
        self.input.close()
        try:
            return self.process.wait(TIMEOUT_SECONDS)
        finally:
            self.process.kill()
            self.replies.close()

    # Messages.

    def write(self, data: bytes) -> None:
        while data:
            data = data[self.input.write(data):]

    def take(self, size: int) -> bytes:
        while len(self.unread) < size:
            assert select.select([self.replies], [], [], TIMEOUT_SECONDS)[0], "no answer"
            chunk = os.read(self.replies.fileno(), 1 << 16)
            assert chunk, f"cvm dap ended with status {self.process.wait()}, after {self.output!r}"
            self.unread += chunk
        data, self.unread = self.unread[:size], self.unread[size:]
        return data

    def receive(self) -> Message:
        header = b""
        while not header.endswith(b"\r\n\r\n"):
            header += self.take(1)
        message: Message = json.loads(self.take(int(header.removeprefix(b"Content-Length: "))).decode())
        self.received += 1
        assert message["seq"] == self.received, message
        if message.get("event") == "output":
            self.output += message["body"]["output"]
        elif message["type"] == "event":
            self.events.append(message)
        return message

    def response(self) -> Message:
        while (message := self.receive())["type"] != "response":
            pass
        return message

    def attempt(self, command: str, **arguments: Any) -> Message:
        self.sent += 1
        request = {"seq": self.sent, "type": "request", "command": command, "arguments": arguments}
        self.write(framed(json.dumps(request).encode()))
        response = self.response()
        assert (response["request_seq"], response["command"]) == (self.sent, command), response
        return response

    def request(self, command: str, **arguments: Any) -> Any:
        response = self.attempt(command, **arguments)
        assert response["success"], response
        return response["body"]

    def refusal(self, command: str, **arguments: Any) -> str:
        response = self.attempt(command, **arguments)
        assert not response["success"], response
        return str(response["message"])

    def event(self, name: str) -> Any:
        """The next event but for output, which must be this one."""
        while not self.events:
            self.receive()
        event = self.events.pop(0)
        assert event["event"] == name, (event, self.output)
        return event["body"]

    # What an editor does with them.

    def initialize(self, **arguments: Any) -> Any:
        capabilities = self.request("initialize", adapterID="cvm", **arguments)
        self.event("initialized")
        return capabilities

    def set_breakpoints(self, path: str, *lines: int | tuple[int, str]) -> Any:
        pairs = [(each, "") if isinstance(each, int) else each for each in lines]
        wanted = [{"line": line, "condition": condition} for line, condition in pairs]
        source = {"path": str(self.folder / path)}
        return self.request("setBreakpoints", source=source, breakpoints=wanted)["breakpoints"]

    def launch(self, program: str, **arguments: Any) -> None:
        self.request("launch", program=program, **arguments)
        self.request("configurationDone")

    def stop(self, reason: str) -> str:
        """Waits for a stop, and says where it is."""
        event = self.event("stopped")
        assert event["reason"] == reason, event
        return self.stack()[0]

    def step(self, command: str, reason: str = "step") -> str:
        self.request(command, threadId=1)
        return self.stop(reason)

    def frames(self) -> Any:
        return self.request("stackTrace", threadId=1)["stackFrames"]

    def stack(self) -> list[str]:
        return [f"{each['name']} {each['source']['name']}:{each['line']}" for each in self.frames()]

    def children(self, parent: Message, **paging: Any) -> dict[str, Message]:
        found = self.request("variables", variablesReference=parent["variablesReference"], **paging)["variables"]
        return {each["name"]: each for each in found}

    def scope(self, name: str = "Locals", frame: int = 0) -> dict[str, Message]:
        scopes = self.request("scopes", frameId=self.frames()[frame]["id"])["scopes"]
        return self.children(next(each for each in scopes if each["name"] == name))

    def values(self, name: str = "Locals", frame: int = 0) -> dict[str, str]:
        return {name: each["value"] for name, each in self.scope(name, frame).items()}

    def evaluate(self, expression: str, frame: int = 0) -> str:
        """The value, or the error after a `!`."""
        response = self.attempt("evaluate", expression=expression, frameId=self.frames()[frame]["id"])
        return str(response["body"]["result"] if response["success"] else "!" + response["message"])

    def wait_for_exit(self) -> int:
        status: int = self.event("exited")["exitCode"]
        self.event("terminated")
        return status

    def finish(self) -> int:
        self.request("continue", threadId=1)
        return self.wait_for_exit()
