"""Runs a program on a real pseudo-terminal, as a person at a keyboard would."""
import os
import pty
import re
import select
import signal
import termios
import time
from pathlib import Path

PATIENCE_SECONDS = 60
LEAK_OPTIONS = f"print_suppressions=0:suppressions='{Path(__file__).resolve().with_name('known_leaks.txt')}'"
ESCAPE_SEQUENCE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z@]|\r")


class Terminal:
    def __init__(self, command: list[str], folder: Path, environment: dict[str, str]) -> None:
        self.process, self.descriptor = pty.fork()
        if self.process == 0:
            try:
                os.chdir(folder)
                signal.signal(signal.SIGINT, signal.SIG_DFL)
                os.execve(command[0], command, {**environment, "LSAN_OPTIONS": LEAK_OPTIONS})
            finally:
                os._exit(127)
        self.unread = b""
        self.status: int | None = None

    def type(self, keys: str) -> None:
        os.write(self.descriptor, keys.encode())

    def read_until(self, text: str) -> str:
        """What appears up to the end of `text`, without colours."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        wanted = text.replace("\n", "\r\n").encode()
        while wanted not in self.unread:
            if not select.select([self.descriptor], [], [], max(0, deadline - time.monotonic()))[0]:
                raise AssertionError(f"waited for {text!r}, but saw only {self.unread!r}")
            self.unread += os.read(self.descriptor, 4096)
        before, _, self.unread = self.unread.partition(wanted)
        return ESCAPE_SEQUENCE.sub("", (before + wanted).decode())

    def is_editing(self) -> bool:
        return not termios.tcgetattr(self.descriptor)[3] & termios.ICANON

    def wait_for_editor(self) -> None:
        """Until then, keys such as Ctrl-D would be taken by the terminal itself."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (self.is_editing() and self.is_asleep()) and time.monotonic() < deadline:
            time.sleep(0.002)

    def is_asleep(self) -> bool:
        return Path(f"/proc/{self.process}/stat").read_text().rpartition(")")[2].split()[0] == "S"

    def wait(self) -> int:
        if self.status is None:
            self.status = os.waitstatus_to_exitcode(os.waitpid(self.process, 0)[1])
        return self.status

    def close(self) -> None:
        if self.status is None:
            os.kill(self.process, signal.SIGKILL)
            self.wait()
        os.close(self.descriptor)
