"""Random well-typed statements and functions. Each comes with its meaning in the model."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from random import Random
from textwrap import indent
from typing import Any

from expressions import Expr, Expressions, Function, Scope, Variable, then
from model import (INT, LEAF, NODE, SHAPE, TREE, Abort, Code, Frame, Reference, Type, array,
                   dictionary, optional, plain, reference, transfer)

LONGEST_ARRAY = 40
VALUES = [INT, array(INT), array(array(INT)), dictionary(array(INT)), dictionary(INT), LEAF, TREE, array(LEAF),
          dictionary(LEAF), optional(LEAF), optional(array(INT)), SHAPE, array(SHAPE), array(optional(LEAF)),
          Type("box", "AnyStruct", array(INT)), Type("box", "AnyStruct", LEAF)]
COMMON = [INT, INT, array(INT), array(INT), LEAF]
REFERENCES = [reference(each) for each in (array(INT), LEAF, array(LEAF), TREE, dictionary(array(INT)))]


class Jump(Exception):
    """Holds "break", "continue" or "return", and the result."""


def braced(body: Code) -> str:
    return "{\n" + indent(body.text, "    ") + "\n}"


def sequence(codes: list[Code]) -> Code:
    def run(frame: Frame) -> None:
        for code in codes:
            code.run(frame)
    return Code("\n".join(code.text for code in codes), run)


def declaration(name: str, value: Expr) -> Code:
    return Code(f"var {name}: {value.type} {'<-' if value.type.is_resource else '='} {value.text};",
                lambda frame: frame.declare(name, transfer(value.run(frame))))


def logged(value: Expr) -> Code:
    is_owned_resource = value.type.is_resource and value.access == "owned"
    text = f"&{value.text} as &{value.type.spelling()}" if is_owned_resource else value.text
    text += " as Int" * (value.type == INT)  # Or a conditional would take the type of the parameter.
    return Code(f"log({text});", lambda frame: frame.logs.append(plain(value.run(frame))))


def turn(body: Code, frame: Frame) -> bool:
    """Runs a loop's body once, and tells whether the loop goes on."""
    try:
        body.run(frame)
    except Jump as jump:
        if jump.args[0] == "return":
            raise
        return bool(jump.args[0] == "continue")
    return True


class Statements(Expressions):
    """A program keeps to a few types, so that its statements meet on the same values."""

    def __init__(self, random: Random) -> None:
        super().__init__(random)
        self.numbers = count()
        self.depth = random.choice((1, 1, 2))  # Of expressions.
        self.values = COMMON + random.sample(VALUES, 4)
        self.references = random.sample(REFERENCES, 2)
        self.resources = [NODE, array(NODE), optional(NODE), dictionary(NODE)] if self.chance(0.3) else []

    def name(self, prefix: str) -> str:
        return f"{prefix}{next(self.numbers)}"

    def any_type(self, *kinds: str) -> Type:
        types = self.values + self.resources + [array(LEAF), dictionary(array(INT)), optional(LEAF)]
        return self.random.choice([each for each in types if not kinds or each.kind in kinds])

    def block(self, scope: Scope, depth: int, length: int = 3) -> Code:
        return sequence([self.statement(scope, depth) for _ in range(self.random.randint(1, length))])

    def statement(self, scope: Scope, depth: int) -> Code:
        makers: list[Callable[[Scope, int], Code | None]] = [
            *[self.assignment, self.insertion, self.declare, self.invocation] * 3, self.swap, self.swap, self.log,
            self.replacement]
        if depth > 0:
            makers += [self.branch, self.binding, self.counted_loop, self.for_loop, self.for_loop, self.closure,
                       self.switch]
        while not (code := self.random.choice(makers)(scope, depth)):
            pass
        return code

    def declare(self, scope: Scope, depth: int) -> Code | None:
        type = self.random.choice(self.values + self.references * 2)
        if self.resources and self.chance(0.2):
            type = reference(NODE)
            if not any(each.type == NODE for each in scope.variables):
                return None
        code = declaration(name := self.name("v"), self.value(scope, type, self.depth))
        scope.variables.append(Variable(name, type))
        return code

    def target(self, scope: Scope, type: Type) -> Expr | None:
        return self.place(scope, type, self.depth, lambda expr: expr.slot is not None)

    def assignment(self, scope: Scope, depth: int) -> Code | None:
        type = self.random.choice(self.values + self.references)
        if not (target := self.target(scope, type)) or not target.slot:
            return None
        slot, value = target.slot, self.value(scope, type, self.depth)

        def run(frame: Frame) -> None:
            (holder, key), new = slot(frame), transfer(value.run(frame))
            holder.get().set(key, new)
        return Code(f"{target.text} = {value.text};", run)

    def swap(self, scope: Scope, depth: int) -> Code | None:
        type = self.any_type()
        sides = [side for _ in "ab" if (side := self.target(scope, type)) and (side.access == "owned" or type == INT)]
        slots = [side.slot for side in sides if side.slot]
        if len(slots) < 2:
            return None

        def run(frame: Frame) -> None:
            (left, left_key), (right, right_key) = [slot(frame) for slot in slots]
            first, second = left.get().get(left_key), right.get().get(right_key)
            first, second = transfer(first), transfer(second)
            left.get().set(left_key, second)
            right.get().set(right_key, first)
        return Code(f"{sides[0].text} <-> {sides[1].text};", run)

    def replacement(self, scope: Scope, depth: int) -> Code | None:
        """Takes a resource out of a place, puts another there, and destroys the first."""
        target = self.target(scope, type := self.any_type())
        if not type.is_resource or not target or not target.slot or target.access != "owned":
            return None
        slot, value, name = target.slot, self.value(scope, type, self.depth), self.name("old")
        if "." in value.text and type.kind != "optional":
            return None  # It might look into the place, which holds nothing by then.

        def run(frame: Frame) -> None:
            holder, key = slot(frame)
            transfer(holder.get().get(key))
            holder.get().set(key, None)
            new = transfer(value.run(frame))
            if holder.get().get(key) is not None:
                raise Abort
            holder.get().set(key, new)
        return Code(f"let {name} <- {target.text} <- {value.text};\ndestroy {name};", run)

    def insertion(self, scope: Scope, depth: int) -> Code | None:
        whole = self.receiver(scope, type := self.any_type("array", "dictionary"), self.depth)
        if not whole or whole.access == "plain":
            return None
        is_all = type.kind == "array" and not type.is_resource and self.chance(0.15)
        key, value = self.index(scope, self.depth), self.value(scope, type if is_all else type.inner, self.depth)
        container = whole.run
        has_key = type.kind == "dictionary" or (not is_all and self.chance(0.3))

        def run(frame: Frame) -> None:
            held, index = Reference(container(frame)), key.run(frame) if has_key else None
            new = transfer(value.run(frame))
            items = held.get().mutable()
            if type.kind == "dictionary":
                transfer(items.get(index))
                items[index] = new
            elif index is not None and index > len(items):
                raise Abort
            elif len(items) > LONGEST_ARRAY:
                raise OverflowError
            else:
                index = len(items) if index is None else index
                items[index:index] = new.items if is_all else [new]
        method = "appendAll(" if is_all else "append(" if not has_key else \
            f"insert({'at' if type.kind == 'array' else 'key'}: {key.text}, "
        prefix = "destroy " * (type.is_resource and type.kind == "dictionary")
        return Code(f"{prefix}{whole.text}.{method}{value.passed});", run)

    def invocation(self, scope: Scope, depth: int) -> Code | None:
        call = scope.functions and self.call_of(scope, self.random.choice(scope.functions), self.depth)
        return None if not call else logged(call) if self.chance(0.5) else Code(call.text + ";", call.run)

    def log(self, scope: Scope, depth: int) -> Code:
        return logged(self.value(scope, self.random.choice(self.values), self.depth))

    def exit(self, scope: Scope) -> Code:
        if scope.result and (not scope.is_in_loop or self.chance(0.3)):
            value = self.value(scope, scope.result, self.depth)
            word, text = "return", f"return {value.text}"
        else:
            word = text = self.random.choice(("break", "continue"))

        def run(frame: Frame) -> None:
            raise Jump(word, transfer(value.run(frame)) if word == "return" else None)
        return Code(text, run)

    def branch(self, scope: Scope, depth: int) -> Code:
        test = self.test(scope, 1)
        taken, otherwise = self.block(scope.inner(), depth - 1), self.block(scope.inner(), depth - 1, 1)
        if (scope.result or scope.is_in_loop) and self.chance(0.4):
            taken = sequence([taken, self.exit(scope)])
        return Code(f"if {test.text} {braced(taken)} else {braced(otherwise)}",
                    lambda frame: (taken if test.run(frame) else otherwise).run(frame))

    def switch(self, scope: Scope, depth: int) -> Code:
        subject, label = self.value(scope, INT, self.depth), self.value(scope, INT, self.depth)
        first, second = self.block(scope.inner(), 0, 2), self.block(scope.inner(), 0, 2)
        cases = Code(f"case {label.text}:\n{first.text}\ndefault:\n{second.text}",
                     lambda frame: (first if subject.run(frame) == label.run(frame) else second).run(frame))
        return Code(f"switch ({subject.text}) {braced(cases)}", cases.run)

    def binding(self, scope: Scope, depth: int) -> Code | None:
        if (type := self.any_type("optional")).is_resource:
            return None
        maybe, name = self.value(scope, type, self.depth), self.name("some")
        body = self.block(scope.inner(Variable(name, type.inner)), depth - 1)

        def run(frame: Frame) -> None:
            if (value := transfer(maybe.run(frame))) is not None:
                frame.declare(name, value)
                body.run(frame)
        return Code(f"if var {name} = {maybe.text} {braced(body)}", run)

    def loop_body(self, scope: Scope, depth: int, variable: Variable) -> Code:
        return self.block(replace(scope.inner(variable), is_in_loop=True), depth - 1, 4)

    def counted_loop(self, scope: Scope, depth: int) -> Code:
        name = self.name("i")
        body = self.loop_body(scope, depth, Variable(name, INT, False))

        def run(frame: Frame) -> None:
            for number in (1, 2, 3):
                frame.declare(name, number)
                if not turn(body, frame):
                    break
        if self.chance(0.5):
            return Code(f"for {name} in InclusiveRange(1, 3) {braced(body)}", run)
        counted = Code(f"{name}n = {name}n + 1;\nlet {name} = {name}n;\n{body.text}", run)
        return Code(f"var {name}n = 0;\nwhile {name}n < 3 {braced(counted)}", run)

    def for_loop(self, scope: Scope, depth: int) -> Code | None:
        whole = self.receiver(scope, type := self.any_type("array"), self.depth)
        if not whole or type.is_resource or (whole.access != "owned" and type.inner not in (INT, LEAF)):
            return None
        lends = whole.access != "owned" and type.inner == LEAF
        name, container = self.name("each"), whole.run
        body = self.loop_body(scope, depth, Variable(name, reference(LEAF) if lends else type.inner, False))

        def run(frame: Frame) -> None:
            held = Reference(container(frame))
            with held.target.iterated():
                for item in held.target.items:
                    held.get()
                    frame.declare(name, Reference(item) if lends else transfer(item))
                    if not turn(body, frame):
                        break
        return Code(f"for {name} in ({whole.text}) {braced(body)}", run)

    def signature(self, prefix: str, owner: Type | None = None) -> Function:
        return Function(self.name(prefix), self.random.choice(self.values + self.references),
                        self.random.choice(self.values), owner)

    def function(self, scope: Scope, function: Function, depth: int, may_recur: bool = False) -> Code:
        """Its definition. Running that calls it, in a frame that holds the parameters."""
        number, parameter = Variable("k", INT, False), Variable("p", function.parameter, False)
        outer = [variable for variable in scope.variables if variable.name not in ("k", "p")]
        inside = Scope([*outer, number, parameter], list(scope.functions), function.result)
        is_small = self.chance(0.5)  # Enough to be inlined.
        codes = [self.block(inside, 0 if is_small else depth, 1 if is_small else 3)]
        if may_recur and self.chance(0.2):
            codes.append(self.recursion(inside, function))
        body = sequence([*codes, self.exit(inside)])
        keeps_number = self.chance(0.15)
        conditions = "pre { k >= 0 }\npost { before(k) == k }\n" * keeps_number

        def run(frame: Frame) -> Any:
            try:
                body.run(frame)
            except Jump as jump:
                return jump.args[1]
        return Code(f"fun {function.name}(_ k: Int, _ p: {function.parameter}): {function.result} "
                    + braced(Code(conditions + body.text, run)), run)

    def recursion(self, scope: Scope, function: Function) -> Code:
        smaller = Expr("k - 1", INT, lambda frame: frame.cells["k"].items[0] - 1)
        if not (call := self.call_of(scope, function, 1, number=smaller)):
            return self.log(scope, 0)
        log = logged(call)
        return Code(f"if k & 3 != 0 {braced(log)}", lambda frame: frame.cells["k"].items[0] & 3 and log.run(frame))

    def closure(self, scope: Scope, depth: int) -> Code | None:
        methods = [each for each in scope.functions if each.owner in (LEAF, TREE)]
        if methods and self.chance(0.2):
            return self.bound_method(scope, self.random.choice(methods))
        function = self.signature("closure")
        capturable = [variable for variable in scope.variables if not variable.type.is_resource]
        code = self.function(replace(scope, variables=capturable), function, depth - 1)
        function.call = lambda frame, cell, k, p: enter(code, frame.seeing(cell.get().items[0]), k, p)
        scope.functions.append(function)
        text = code.text.replace(f"fun {function.name}", f"let {function.name} = fun ", 1)
        return Code((text if self.chance(0.5) else code.text) + ";",
                    lambda frame: frame.declare(function.name, dict(frame.cells)))

    def bound_method(self, scope: Scope, method: Function) -> Code | None:
        if not method.owner or not (receiver := self.place(scope, method.owner, self.depth)):
            return None
        bound = Function(self.name("bound"), method.parameter, method.result)
        bound.call = lambda frame, cell, k, p: method.call(frame, cell.get().items[0], k, p)
        scope.functions.append(bound)
        value = then(receiver, f"{receiver.text}.{method.name}", INT, Reference)
        return Code(f"let {bound.name} = {value.text};", lambda frame: frame.declare(bound.name, value.run(frame)))


def enter(function: Code, frame: Frame, number: int, argument: Any) -> Any:
    frame.declare("k", number)
    frame.declare("p", argument)
    return function.run(frame)
