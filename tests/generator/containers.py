"""Whole programs that copy, borrow, move and write containers."""
import re
from random import Random
from typing import Any

from expressions import Function, Scope, Variable, named
from model import FIELDS, LEAF, NODE, SHAPE, TREE, Abort, Code, Frame, Reference, Sample, Type, Unspecified
from statements import Statements, braced, declaration, enter, logged, sequence

FUNCTIONS = 6
STATEMENTS = 14


class Program:
    """Functions call only those made before them, so every program ends."""

    def __init__(self, random: Random) -> None:
        self.make = Statements(random)
        self.scope = Scope()
        self.members: dict[Type | None, list[str]] = {owner: [] for owner in (None, *FIELDS)}
        referents = [each.inner for each in self.make.references]
        lent = self.make.references[:random.randrange(3)]
        self.globals = self.variables("g", referents + random.sample(self.make.values, 2) + lent)
        for _ in range(FUNCTIONS):
            self.add_function(random.choice([None, None, LEAF, LEAF, TREE, SHAPE, *self.make.resources[:1] * 3]))
        self.locals = self.variables("local", random.sample(self.make.values, 4) + self.make.resources[:2])
        self.body = [self.make.statement(self.scope, 2) for _ in range(STATEMENTS)]

    def variables(self, prefix: str, types: list[Type]) -> list[Code]:
        codes = []
        for type in types:
            name = self.make.name(prefix)
            value = self.make.borrowed(self.scope, type, 0) if type.kind == "reference" else \
                self.make.literal(Scope(), type, int(type == NODE))
            codes.append(declaration(name, value))
            self.scope.variables.append(Variable(name, type, not type.is_resource))
        return codes

    def add_function(self, owner: Type | None) -> None:
        function = self.make.signature("method" if owner else "function", owner)
        # A tree overrides the interface's default function.
        body = self.define(function, owner)
        of_tree = self.define(function, TREE) if owner == SHAPE else body

        def call(frame: Frame, receiver: Reference, number: int, argument: Any) -> Any:
            inside = frame.seeing(frame.globals)
            inside.declare("self", receiver)
            return enter(of_tree if receiver.get().type == TREE else body, inside, number, argument)
        function.call = call
        self.scope.functions.append(function)

    def define(self, function: Function, owner: Type | None) -> Code:
        scope = self.scope.inner(*[Variable("self", owner, False)] * 3) if owner else self.scope  # Thrice as likely.
        code = self.make.function(scope, function, 1, may_recur=True)
        self.members[owner].append(code.text)
        return code

    def composite(self, type: Type) -> str:
        fields = FIELDS[type]
        lines = [f"var {name}: {each}" for name, each in fields.items()]
        if type != SHAPE:
            parameters = ", ".join(f"_ {name}: {each}" for name, each in fields.items())
            moves = [f"self.{name} {'<-' if each.is_resource else '='} {name}" for name, each in fields.items()]
            lines.append(f"init({parameters}) {{ {'; '.join(moves)} }}")
        head = {SHAPE: "struct interface Shape", NODE: "resource Node"}.get(type, f"struct {type.name}: Shape")
        return f"{head} " + braced(Code("\n".join(lines + self.members[type]), print))

    def ending(self) -> list[Code]:
        """Logs some of the variables. The others die early, which lets the optimiser move them."""
        kept = [each for each in self.scope.variables if each.type.is_resource or self.make.chance(0.7)]
        return [logged(named(each)) for each in kept] + \
            [Code(f"destroy {each.name};", lambda frame: None) for each in kept if each.type.is_resource]

    def run(self, body: list[Code]) -> tuple[list[Any], str, int]:
        """The logs, how the run ends, and how many statements of the body succeed."""
        frame = Frame()
        done = -1
        try:
            sequence(self.globals).run(frame)
            for function in self.scope.functions[:FUNCTIONS]:
                frame.declare(function.name, None)
            frame.globals.update(frame.cells)
            sequence(self.locals).run(frame)
            for done, code in enumerate(body):
                code.run(frame)
        except (Abort, Unspecified) as error:
            return frame.logs, type(error).__name__.lower(), done
        except OverflowError:
            return frame.logs, "useless", done
        return frame.logs, "success", done

    def sample(self) -> Sample | None:
        """Drops the statements that end the run early, except that some programs keep a late one."""
        body = self.body + self.ending()
        keeps_from = STATEMENTS // 2 if self.make.chance(0.4) else len(body)
        while True:
            logs, ending, done = self.run(body)
            if ending == "success" or (ending != "useless" and done >= keeps_from):
                break
            if done < 0:
                return None
            body = without(body, done)
        parts = [sequence(self.globals).text, *map(self.composite, FIELDS), *self.members[None],
                 "fun main() " + braced(sequence(self.locals + body))]
        return Sample("\n".join(parts) + "\n", logs, ending)


def without(body: list[Code], index: int) -> list[Code]:
    """Drops a statement, and those that need a name that it declares."""
    kept = body[:index]
    lost: set[str] = set()
    for position, code in enumerate(body[index:]):
        if position == 0 or not lost.isdisjoint(re.findall(r"\w+", code.text)):
            lost.update(re.findall(r"^(?:var|let|fun) (\w+)", code.text))
        else:
            kept.append(code)
    return kept


def generate(random: Random) -> Sample:
    while not (sample := Program(random).sample()):
        pass
    return sample
