"""Programs in the shape of contract code: tables of scalars, queues, switches, texts and short-lived composites."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from textwrap import indent
from typing import Any

from model import Abort, Sample

State = dict[str, Any]
Statement = tuple[str, Callable[[State], Any]]
STATEMENTS = 22
LONGEST = 60
SCRAMBLE = 0xA5C396E100000000  # Numbers from here on are the ones that an optional holds in a table.


@dataclass(frozen=True)
class Scalar:
    """A type and a few of its values, each as a literal and as `log` shows it. The model holds their positions."""
    name: str
    literals: list[str]
    shown: list[str]
    order: list[Any] | None = None


def integers(name: str, *values: int) -> Scalar:
    return Scalar(name, list(map(str, values)), list(map(str, values)), list(values))


def texts(name: str, *values: str) -> Scalar:
    escaped = ['"%s"' % "".join(c if " " <= c <= "~" else "\\u{%x}" % ord(c) for c in value) for value in values]
    return Scalar(name, escaped, escaped, list(values))


ADDRESSES = [f"0x{value:016x}" for value in (0, 111, 0xf8d6e0586b0a20c7, SCRAMBLE, SCRAMBLE + 207, 2**64 - 1)]
SCALARS = [
    integers("Int", 0, 1, 2, 3, 5, -1, 2**62, -2**70), integers("UInt8", 0, 1, 2, 4, 111, 207, 255),
    integers("Int16", -3, -2, -1, 0, 1, 111), integers("UInt256", 0, 1, 2, 3, 2**56, 2**200),
    integers("UInt64", 0, 1, 2, 3, 111, 2**63, SCRAMBLE, SCRAMBLE + 111, 2**64 - 1),
    integers("Int64", 0, -1, 1, 2, 207, SCRAMBLE - 2**64, -2**63),
    Scalar("UFix64", ["0.0", "0.00000111", "184467440737.0"], ["0.00000000", "0.00000111", "184467440737.00000000"]),
    Scalar("Address", ADDRESSES, ADDRESSES), Scalar("Bool", ["false", "true"], ["false", "true"]),
    Scalar("Suit", [f"Suit.{case}" for case in "abcde"], [f"S.sample.Suit(rawValue: {raw})" for raw in range(5)]),
    texts("String", "", "a", "ab", "abcdefgh", "abcdefghi", "abcdefghj", "abcdefgh" * 2, "\u00e9", "x" * 70),
    texts("Character", "a", "b", "c", "{", " ", "\u00e9", "\U0001f600"),
]

PRELUDE = """enum Suit: UInt8 { case a; case b; case c; case d; case e }
struct Pair {
    var key: KEY?
    var count: Int
    var notes: [Int]
    init(_ key: KEY?, _ count: Int) { self.key = key; self.count = count > 50 ? 50 : count; self.notes = [self.count] }
    fun bump(_ by: Int): Int { if by % 2 == 0 { self.note(by) }; self.count = self.count + by; return self.count }
    fun note(_ number: Int) { self.notes.append(number) }
    fun with(_ key: KEY?): Pair { return Pair(key, self.count + 1) }
}
resource Coin {
    var worth: Int
    init(_ worth: Int) { pre { worth >= 0 } self.worth = worth }
    fun split(): @Coin { self.worth = self.worth - self.worth / 2; return <- create Coin(self.worth / 3) }
}
struct Book {
    var table: {KEY: VALUE}
    var queue: [VALUE]
    var maybes: [VALUE?]
    var latest: VALUE?
    init() { self.table = {}; self.queue = []; self.maybes = []; self.latest = nil }
    fun take(_ other: [VALUE]) { self.queue = self.queue.concat(other) }
    fun mark(_ value: VALUE?) { self.latest = value }
}
"""


def block(statements: list[Statement]) -> Statement:
    def run(state: State) -> None:
        for _, each in statements:
            each(state)
    return "{\n" + indent("\n".join(text + ";" for text, _ in statements), "    ") + "\n}", run


class Maker:
    """Each maker gives a statement, and what it does to the model."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.key, self.value = random.choice(SCALARS), random.choice(SCALARS)
        self.loops = 0

    def pick(self, scalar: Scalar) -> tuple[str, Callable[[State], int]]:
        """A constant, or a value that only the running program knows."""
        position = self.random.randrange(len(scalar.literals))
        if scalar is self.key and self.loops and self.random.random() < 0.5:
            name = f"key{self.random.randrange(self.loops)}"
            return name, lambda state: int(state[name])
        if self.random.random() < 0.5:
            return f"({scalar.literals[position]} as {scalar.name})", lambda state: position
        pool = "keys" if scalar is self.key else "values"
        return f"{pool}[{position}]", lambda state: position

    def logged(self, text: str, scalar: Scalar | None, run: Callable[[State], Any]) -> Statement:
        def show(state: State) -> None:
            value = run(state)
            shown = scalar.shown[value] if scalar and value is not None else str(value)
            state["logs"].append({"None": "nil", "True": "true", "False": "false"}.get(shown, shown))
        return f"log({text})", show

    def holder(self) -> tuple[str, str]:
        """How a book is reached, and which it is."""
        return self.random.choice([("first", "first"), ("second", "second"), ("shelf[0]", "shelved")])

    def statement(self, depth: int) -> Statement:
        makers = [self.entry] * 5 + [self.queue] * 3 + [self.optional, self.comparison, self.switch, self.cast,
                                                        self.copy, self.view, self.pairs, self.coins]
        return self.loop(depth) if depth and self.random.random() < 0.25 else self.random.choice(makers)()

    def entry(self) -> Statement:
        (path, book), (key, key_of), (value, value_of) = self.holder(), self.pick(self.key), self.pick(self.value)
        table = f"{path}.table"
        if self.random.random() < 0.3:
            table = f"(&{table} as auth(Mutate) &{{{self.key.name}: {self.value.name}}})"

        def insert(state: State) -> Any:
            old = state[book]["table"].get(key_of(state))
            state[book]["table"][key_of(state)] = value_of(state)
            return old

        def remove(state: State) -> Any:
            return state[book]["table"].pop(key_of(state), None)
        widened = f"({path}.table as {{HashableStruct: AnyStruct}})"
        return self.random.choice([
            (f"{path}.table[{key}] = {value}", insert), (f"{path}.table[{key}] = {value}", insert),
            self.logged(f"{table}.insert(key: {key}, {value})", self.value, insert),
            self.logged(f"{table}.remove(key: {key})", self.value, remove), (f"{path}.table[{key}] = nil", remove),
            self.logged(f"{path}.table[{key}]", self.value, lambda state: state[book]["table"].get(key_of(state))),
            self.logged(f"{widened}[{key}]", self.value, lambda state: state[book]["table"].get(key_of(state))),
            self.logged(f"{table}.containsKey({key})", None, lambda state: key_of(state) in state[book]["table"])])

    def view(self) -> Statement:
        (path, book), (key, key_of) = self.holder(), self.pick(self.key)

        def first(part: Callable[[Any], Any]) -> Callable[[State], Any]:
            def run(state: State) -> Any:
                if not state[book]["table"]:
                    raise Abort
                return next(iter(part(state[book]["table"])))
            return run
        return self.random.choice([
            self.logged(f"{path}.table.keys.length", None, lambda state: len(state[book]["table"])),
            self.logged(f"{path}.table.keys.contains({key})", None,
                        lambda state: key_of(state) in state[book]["table"]),
            self.logged(f"{path}.table.keys[0]", self.key, first(dict.keys)),
            self.logged(f"{path}.table.values[0]", self.value, first(dict.values))])

    def loop(self, depth: int) -> Statement:
        (path, book), name = self.holder(), f"key{self.loops}"
        if self.random.random() < 0.3:
            body, run_body = block([self.logged("value", self.value, lambda state: state["value"]), self.entry()])
            name, view, stops = "value", "values", False
        else:
            self.loops += 1
            body, run_body = block([self.logged(name, self.key, lambda state: state[name]),
                                    *(self.statement(depth - 1) for _ in range(self.random.randint(1, 3)))])
            self.loops -= 1
            view, stops = "keys", self.random.random() < 0.2

        def run(state: State) -> None:
            for state[name] in list(getattr(state[book]["table"], view)())[:1 if stops else None]:
                run_body(state)
        return f"for {name} in {path}.table.{view} " + (body[:-1] + "    break\n}" if stops else body), run

    def queue(self) -> Statement:
        (path, book), (_, other), (value, value_of) = self.holder(), self.holder(), self.pick(self.value)
        source = {"shelved": "shelf[0]"}.get(other, other)
        index = self.random.choice((0, 0, 1, 3))

        def insert(at: int | None) -> Callable[[State], None]:
            def run(state: State) -> None:
                queue = state[book]["queue"]
                if at is not None and at > len(queue):
                    raise Abort
                queue.insert(len(queue) if at is None else at, value_of(state))
            return run

        def remove(at: int) -> Callable[[State], Any]:
            def run(state: State) -> Any:
                if len(state[book]["queue"]) <= max(at, 0):
                    raise Abort
                return state[book]["queue"].pop(at)
            return run

        def join(state: State) -> None:
            state[book]["queue"] = state[book]["queue"] + state[other]["queue"]
            if len(state[book]["queue"]) > LONGEST:
                raise OverflowError
        return self.random.choice([
            (f"{path}.queue.append({value})", insert(None)), (f"{path}.queue.append({value})", insert(None)),
            (f"{path}.queue.insert(at: {index}, {value})", insert(index)), (f"{path}.take({source}.queue)", join),
            (f"{path}.queue = {path}.queue.concat({source}.queue)", join),
            self.logged(f"{path}.queue.removeFirst()", self.value, remove(0)),
            self.logged(f"{path}.queue.removeLast()", self.value, remove(-1)),
            self.logged(f"{path}.queue.remove(at: UInt8({index}))", self.value, remove(index)),
            self.logged(f"{path}.queue.contains({value})", None,
                        lambda state: value_of(state) in state[book]["queue"])])

    def optional(self) -> Statement:
        (path, book), (value, value_of) = self.holder(), self.pick(self.value)

        def latest(state: State) -> Any:
            return state[book]["latest"]
        return self.random.choice([
            (f"{path}.mark({value})", lambda state: state[book].update(latest=value_of(state))),
            (f"{path}.latest = nil", lambda state: state[book].update(latest=None)),
            (f"{path}.maybes.append({path}.latest)", lambda state: state[book]["maybes"].append(latest(state))),
            self.logged(f"{path}.maybes.contains({path}.latest)", None,
                        lambda state: latest(state) in state[book]["maybes"]),
            self.logged(f"{path}.latest == {value}", None, lambda state: latest(state) == value_of(state)),
            self.logged(f"{path}.latest ?? {value}", self.value,
                        lambda state: value_of(state) if latest(state) is None else latest(state))])

    def comparison(self) -> Statement:
        (left, left_of), (right, right_of), order = self.pick(self.key), self.pick(self.key), self.key.order
        sign = self.random.choice(("==", "!=", "<", "<=", ">", ">=") if order else ("==", "!="))

        def run(state: State) -> bool:
            first, second = (order[each(state)] if order else each(state) for each in (left_of, right_of))
            return ("=" in sign and sign != "!=") if first == second else \
                sign == "!=" or sign[0] == ("<" if first < second else ">")
        return self.logged(f"{left} {sign} {right}", None, run)

    def switch(self) -> Statement:
        subject, subject_of = self.pick(self.key)
        cases = self.random.choices(range(len(self.key.literals)), k=self.random.randint(3, 7))
        if self.random.random() < 0.7:
            cases = [case for case in cases if case < 5] + [3, 2, 1, 0][4 - min(4, len(self.key.literals)):]

        def body(number: int) -> Statement:
            return block([self.logged(str(number), None, lambda state: number), self.entry()])

        bodies = [body(number) for number in range(len(cases) + 1)]
        labels = [f"case {self.key.literals[case]}" for case in cases] + ["default"]
        text = "".join(f"{label}: {body[1:-1]}" for label, (body, _) in zip(labels, bodies))
        return f"switch {subject} {{\n{text}}}", \
            lambda state: bodies[(cases + [subject_of(state)]).index(subject_of(state))][1](state)

    def cast(self) -> Statement:
        scalar, target = self.random.choice((self.key, self.value)), self.random.choice((self.key, self.value))
        value, value_of = self.pick(scalar)
        helper = "asKey" if target is self.key else "asValue"
        return self.logged(f"{helper}({value})", scalar, lambda state: value_of(state) if scalar is target else None)

    def copy(self) -> Statement:
        (target, to), (source, origin) = self.holder(), self.holder()

        def run(state: State) -> None:
            state[to] = {name: part.copy() if isinstance(part, (list, dict)) else part
                         for name, part in state[origin].items()}
        return f"{target} = {source}", run

    def pairs(self) -> Statement:
        """Structs that are made, copied and written, and never leave their variables."""
        (key, key_of), start = self.pick(self.key), self.random.randrange(60)

        def made(key: Any, count: int) -> State:
            return {"key": key, "count": min(count, 50), "notes": [min(count, 50)]}

        def step() -> Statement:
            name, other, by = self.random.choice("pq"), self.random.choice("pq"), self.random.randrange(4)

            def bump(state: State) -> Any:
                state[name]["notes"] += [by] * (by % 2 == 0)
                state[name]["count"] += by
                return state[name]["count"]
            return self.random.choice([
                self.logged(f"{name}.bump({by})", None, bump),
                (f"{name} = {other}",
                 lambda state: state.update({name: {**state[other], "notes": state[other]["notes"][:]}})),
                (f"{name} = {other}.with({key})",
                 lambda state: state.update({name: made(key_of(state), state[other]["count"] + 1)})),
                self.logged(f"{name}.notes", None, lambda state: state[name]["notes"]),
                self.logged(f"{name}.key", self.key, lambda state: state[name]["key"])])
        body, run_body = block([step() for _ in range(self.random.randint(2, 6))])

        def run(state: State) -> None:
            state.update(p=made(None, start), q=made(key_of(state), 1))
            for _ in range(2):
                run_body(state)
        return f"if true {{ var p = Pair(nil, {start}); var q = Pair({key}, 1); for _ in [0, 1] {body} }}", run

    def coins(self) -> Statement:
        """Resources that never leave their variables still take their uuids."""
        worth = self.random.randrange(100)

        def run(state: State) -> None:
            state["logs"].append(str([worth - worth // 2, (worth - worth // 2) // 3, 1]))
        return (f"for _ in [0] {{ let a <- create Coin({worth}); let b <- a.split(); let c <- b; "
                "log([a.worth, c.worth, Int(c.uuid - a.uuid)]); destroy a; destroy c }"), run


def outcome(statements: list[Statement]) -> tuple[list[str], int | None, bool]:
    """The logs, the statement that ends the run early if one does, and whether that is an abort."""
    state: State = {name: {"table": {}, "queue": [], "maybes": [], "latest": None}
                    for name in ("first", "second", "shelved")}
    state["logs"] = []
    for number, (_, run) in enumerate(statements):
        try:
            run(state)
        except (Abort, OverflowError) as error:
            return state["logs"], number, isinstance(error, Abort)
    return state["logs"], None, False


def generate(random: Random) -> Sample:
    make = Maker(random)
    statements = [make.entry() for _ in range(6)] + [make.statement(2) for _ in range(STATEMENTS)]
    while True:
        logs, failed, is_abort = outcome(statements)
        if failed is None or (is_abort and failed > STATEMENTS):
            break
        del statements[failed]
    lines = [PRELUDE.replace("KEY", make.key.name).replace("VALUE", make.value.name)]
    for name, scalar in (("Key", make.key), ("Value", make.value)):
        lines += [f"let {name.lower()}s: [{scalar.name}] = [{', '.join(scalar.literals)}]",
                  f"fun as{name}(_ any: AnyStruct): {scalar.name}? {{ return any as? {scalar.name} }}"]
    start = [(text, print) for text in ("var first = Book()", "var second = first", "let shelf = [first]")]
    lines.append("fun main() " + block(start + statements)[0])
    return Sample("\n".join(lines) + "\n", logs, "success" if failed is None else "abort")
