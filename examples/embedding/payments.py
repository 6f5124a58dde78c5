"""Deploys the contract of examples/token, pays with it and reads a balance, through libcvm and ctypes.

Usage: python3 payments.py [PATH/TO/libcvm.so]
"""
import ctypes
import json
import sys
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_uint, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Callable, Sequence

TOKEN = Path(__file__).resolve().parent.parent / "token"
OK = 0
LIMIT_COMPUTATION = 1
Out = POINTER(c_void_p)
LogCallback = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)

# The result type, then those of the parameters.
SIGNATURES: dict[str, list[Any]] = {
    "cvm_engine_new": [c_int, c_char_p, c_uint, Out, Out],
    "cvm_engine_free": [c_int, c_void_p],
    "cvm_set_limit": [c_int, c_void_p, c_int, c_uint64],
    "cvm_on_log": [c_int, c_void_p, LogCallback, c_void_p],
    "cvm_compile": [c_int, c_void_p, c_char_p, c_char_p, c_size_t, Out, Out],
    "cvm_program_free": [None, c_void_p],
    "cvm_run": [c_int, c_void_p, c_void_p, c_char_p, POINTER(c_uint64), c_size_t, Out],
    "cvm_deploy": [c_int, c_void_p, c_uint64, c_char_p, c_char_p, c_size_t, c_char_p, Out],
    "cvm_report_json": [c_char_p, c_void_p],
    "cvm_report_explain": [c_char_p, c_void_p],
    "cvm_report_free": [None, c_void_p],
}


class CadenceError(Exception):
    pass


class Engine:
    """A ledger in memory."""

    def __init__(self, library: str, on_log: Callable[[str], None]) -> None:
        self.lib = ctypes.CDLL(library)
        for name, (result, *parameters) in SIGNATURES.items():
            getattr(self.lib, name).restype = result
            getattr(self.lib, name).argtypes = parameters
        self.handle = c_void_p()
        self.call(self.lib.cvm_engine_new, None, 0, byref(self.handle))
        self.lib.cvm_set_limit(self.handle, LIMIT_COMPUTATION, 100_000)
        self.on_log = LogCallback(lambda _, line: on_log(line.decode()))  # It must live as long as the engine.
        self.lib.cvm_on_log(self.handle, self.on_log, None)

    def close(self) -> None:
        self.lib.cvm_engine_free(self.handle)
        self.handle = c_void_p()

    def call(self, function: Any, *arguments: Any) -> Any:
        """Calls a function whose last parameter takes a report, and gives that report as a dictionary."""
        report = c_void_p()
        try:
            if function(*arguments, byref(report)) != OK:
                raise CadenceError((self.lib.cvm_report_explain(report) or b"out of memory").decode())
            return json.loads(self.lib.cvm_report_json(report))
        finally:
            self.lib.cvm_report_free(report)

    def deploy(self, address: int, name: str, source: bytes, arguments: Sequence[Any] = ()) -> None:
        self.call(self.lib.cvm_deploy, self.handle, address, name.encode(), source, len(source),
                  json.dumps(arguments).encode())

    def run(self, name: str, source: bytes, arguments: Sequence[Any] = (), signers: Sequence[int] = ()) -> Any:
        program = c_void_p()
        self.call(self.lib.cvm_compile, self.handle, name.encode(), source, len(source), byref(program))
        try:
            return self.call(self.lib.cvm_run, self.handle, program, json.dumps(arguments).encode(),
                             (c_uint64 * len(signers))(*signers), len(signers))
        finally:
            self.lib.cvm_program_free(program)


def file(name: str) -> tuple[str, bytes]:
    return name, (TOKEN / name).read_bytes()


def coins(amount: str) -> dict[str, str]:
    return {"type": "UFix64", "value": amount}


def main() -> None:
    engine = Engine(sys.argv[1] if len(sys.argv) > 1 else "libcvm.so.0", lambda line: print("log:", line))
    engine.run("hello.cdc", b'access(all) fun main() { log("open for business") }')
    engine.deploy(0x1, *file("Coin.cdc"), [coins("5.0")])
    for owner in (0x2, 0x3):
        engine.run(*file("open.cdc"), signers=[owner])

    recipient = {"type": "Address", "value": "0x3"}
    for amount in ("1.5", "100.0"):
        try:
            report = engine.run(*file("transfer.cdc"), [coins(amount), recipient], signers=[0x2])
            print("event:", report["events"][0]["value"]["id"])
        except CadenceError as error:
            print(str(error).splitlines()[0])
    print("balance:", engine.run(*file("balance.cdc"), [recipient])["result"]["value"]["value"])
    engine.close()


if __name__ == "__main__":
    main()
