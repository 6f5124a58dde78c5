"""Random well-typed expressions over containers. Each comes with its meaning in the model."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from random import Random
from typing import Any

from model import (FIELDS, INT, LEAF, SHAPE, TREE, Abort, Container, Frame, Reference, Run, Type, optional, plain,
                   transfer)

LONGEST_PATH = 3
LONGEST_ECHO = 30  # Characters.
Step = tuple[str, Type]
Slot = tuple[Reference, Any]


@dataclass(slots=True)
class Expr:
    text: str
    type: Type
    run: Run
    access: str = "owned"  # Or through a reference: "entitled" or "plain".
    slot: Callable[[Frame], Slot] | None = None  # Where it can be assigned.
    is_path: bool = False  # Only names, fields and indices.

    @property
    def passed(self) -> str:
        return "<-" * self.type.is_resource + self.text


@dataclass
class Variable:
    name: str
    type: Type
    is_assignable: bool = True


@dataclass
class Function:
    """Takes an `Int` and a `parameter`. A method has an `owner`, and `call` is then given its receiver."""
    name: str
    parameter: Type
    result: Type
    owner: Type | None = None
    call: Callable[[Frame, Any, int, Any], Any] = field(init=False)


@dataclass
class Scope:
    variables: list[Variable] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    result: Type | None = None
    is_in_loop: bool = False
    recent: list[Expr] = field(default_factory=list)  # Places just used. Faults hide where two operands meet.

    def inner(self, *variables: Variable) -> Scope:
        return replace(self, variables=[*self.variables, *variables], functions=list(self.functions),
                       recent=list(self.recent))


def steps_from(type: Type) -> list[Step]:
    if type in FIELDS:
        return list(FIELDS[type].items())
    if type.kind == "dictionary":
        return [("[]", optional(type.inner))]
    return [({"array": "[]", "optional": "!", "box": "as!", "reference": "*"}[type.kind], type.inner)] \
        if type.inner else []


@cache
def paths(start: Type, goal: Type, length: int = LONGEST_PATH) -> list[list[Step]]:
    found: list[list[Step]] = [[]] if start == goal else []
    for step in steps_from(start) if length else []:
        found += [[step, *rest] for rest in paths(step[1], goal, length - (step[0] not in "!*"))]
    return found


def present(value: Any) -> Any:
    if value is None:
        raise Abort
    return value


def constant(number: int) -> Expr:
    return Expr(str(number), INT, lambda frame: number)


def named(variable: Variable) -> Expr:
    name = variable.name

    def read(frame: Frame) -> Any:
        value = frame.cells[name].items[0]
        return value.get() if name == "self" else value
    slot = (lambda frame: (Reference(frame.cells[name]), 0)) if variable.is_assignable else None
    return Expr(name, variable.type, read, slot=slot, is_path=True)


def part(whole: Expr, text: str, type: Type, key: Run, is_assignable: bool) -> Expr:
    def slot(frame: Frame) -> Slot:
        return Reference(whole.run(frame)), key(frame)

    def read(frame: Frame) -> Any:
        holder, index = slot(frame)
        return holder.get().get(index)
    return Expr(whole.text + text, type, read, "owned" if whole.access == "owned" else "plain",
                slot if is_assignable and whole.is_path else None, whole.is_path)


def then(operand: Expr, text: str, type: Type, operation: Callable[[Any], Any]) -> Expr:
    return Expr(text, type, lambda frame: operation(operand.run(frame)))


def widened(expr: Expr, type: Type) -> Expr:
    return Expr(f"({expr.text} as {type})", type, expr.run)


class Expressions:
    """`depth` bounds the nesting of what is generated."""

    def __init__(self, random: Random) -> None:
        self.random = random

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def index(self, scope: Scope, depth: int) -> Expr:
        if depth <= 0 or self.chance(0.7):
            return constant(self.random.randrange(2))
        number = self.value(scope, INT, depth - 1)
        return Expr(f"({number.text} as Int) & 1", INT, lambda frame: number.run(frame) & 1)

    def step(self, scope: Scope, whole: Expr, step: Step, depth: int) -> Expr:
        name, type = step
        if name == "*":
            return Expr(whole.text, type, lambda frame: whole.run(frame).get(), "entitled", None, whole.is_path)
        if name == "as!":
            return Expr(f"({whole.text} as! {type})", type, whole.run)
        if name == "!":
            if whole.access == "owned" and not type.is_resource and self.chance(0.4):
                return self.coalesced(scope, whole, depth)
            return Expr(whole.text + "!", type, lambda frame: present(whole.run(frame)), whole.access)
        if name == "[]":
            key = self.index(scope, depth)
            return part(whole, f"[{key.text}]", type, key.run, whole.access != "plain")
        return part(whole, "." + name, type, lambda frame: name, True)

    def coalesced(self, scope: Scope, maybe: Expr, depth: int) -> Expr:
        other = self.value(scope, maybe.type.inner, depth - 1)
        return Expr(f"({maybe.text} ?? {other.text})", other.type,
                    lambda frame: other.run(frame) if (found := maybe.run(frame)) is None else found)

    def place(self, scope: Scope, type: Type, depth: int,
              suits: Callable[[Expr], bool] = lambda expr: True) -> Expr | None:
        """Something of this type that a variable holds. Later variables are likelier."""
        echoes = [expr for expr in scope.recent[-4:] if paths(expr.type, type)] if self.chance(0.5) else []
        roots = [variable for variable in scope.variables if paths(variable.type, type)]
        for _ in range(3 if roots else 0):
            expr = echoes.pop() if echoes else named(roots[int(len(roots) * self.random.random() ** 0.6)])
            for step in min(self.random.choices(paths(expr.type, type), k=2), key=len):
                if step[0] == "[]" and expr.type.is_resource and not expr.is_path:  # The checker sees a loss.
                    return None
                if step[0] == "!" and expr.type.is_resource and expr.access == "owned":  # That would move it.
                    expr = Expr(f"(&{expr.text} as &Node?)", expr.type, expr.run, "plain")
                if len(expr.text) < LONGEST_ECHO:
                    scope.recent.append(expr)
                expr = self.step(scope, expr, step, depth)
            if suits(expr):
                return expr
        return None

    def receiver(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        if not type.is_resource and self.chance(0.12):
            return self.value(scope, type, depth - 1)
        return self.place(scope, type, depth)

    def value(self, scope: Scope, type: Type, depth: int) -> Expr:
        """An expression of exactly this type, which can be transferred."""
        if type.kind == "reference":
            return self.borrowed(scope, type, depth)
        makers = [self.read] * 5 + [self.call] * 4 + [self.chosen, self.removed, self.chained, self.literal]
        if type == INT:
            makers += [self.sum, self.sum, self.length]
        if type.kind == "array" and not type.is_resource:
            makers += [self.joined, self.mapped]
        maker = self.random.choice(makers) if depth > 0 else self.read
        return maker(scope, type, depth) or self.literal(scope, type, depth)

    def read(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        expr = None if type.is_resource else self.place(scope, type, depth)
        if expr is None or expr.access == "owned" or INT in (type, type.kind == "optional" and type.inner):
            return expr
        if type.kind in ("array", "dictionary") and type.inner == INT:
            return then(expr, f"(*{expr.text})", type, transfer)
        return None

    def borrowed(self, scope: Scope, type: Type, depth: int) -> Expr:
        fits = ("owned", "entitled") if type.inner.inner else ("owned", "entitled", "plain")
        while not (target := self.place(scope, type.inner, depth, lambda expr: expr.access in fits)):
            pass  # Some variable of each referent's type is always in scope.
        text = f"(&{target.text} as {type})" if target.access == "owned" else target.text
        return then(target, text, type, Reference)

    def literal(self, scope: Scope, type: Type, depth: int) -> Expr:
        if type == INT:
            return constant(self.random.randrange(100) + self.chance(0.1) * 2 ** self.random.choice((56, 62, 70)))
        if type == SHAPE or type.kind == "box":
            return widened(self.value(scope, type.inner or self.random.choice((LEAF, TREE)), depth - 1), type)
        is_empty = type.is_resource and depth < -1  # Resources can hold their own kind.
        if type.kind == "optional":
            if is_empty or self.chance(0.15):
                return Expr(f"(nil as {type})", type, lambda frame: None)
            payload = self.value(scope, type.inner, depth - 1)
            return replace(payload, type=type) if type.is_resource else widened(payload, type)
        types: dict[Any, Any] = FIELDS.get(type) or dict.fromkeys(() if is_empty else (0, 1), type.inner)
        parts = {key: self.value(scope, each, depth - 1 - type.is_resource) for key, each in types.items()}
        texts = ", ".join(f"{key}: " * (type.kind == "dictionary") + each.passed for key, each in parts.items())
        forms = {"array": "[%s]", "dictionary": "{%s}", "struct": type.name + "(%s)", "resource": "create Node(%s)"}

        def make(frame: Frame) -> Container:
            items = {key: transfer(each.run(frame)) for key, each in parts.items()}
            return Container(type, list(items.values()) if type.kind == "array" else items)
        return Expr(forms[type.kind] % texts, type, make)

    def call(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        functions = [function for function in scope.functions if function.result == type]
        return self.call_of(scope, self.random.choice(functions), depth) if functions else None

    def call_of(self, scope: Scope, function: Function, depth: int, receiver: Expr | None = None,
                number: Expr | None = None) -> Expr | None:
        if function.owner and not receiver:
            owner = self.random.choice((SHAPE, LEAF, TREE)) if function.owner == SHAPE else function.owner
            if not (receiver := self.receiver(scope, owner, depth)):
                return None
        first = number or self.value(scope, INT, depth - 1)
        argument = self.value(scope, function.parameter, depth - 1)

        def run(frame: Frame) -> Any:
            target = receiver.run(frame) if receiver else frame.cells[function.name]
            if target is None:
                return None
            held = Reference(target)
            return function.call(frame, held, first.run(frame), transfer(argument.run(frame)))
        prefix = receiver.text + "?" * (receiver.type.kind == "optional") + "." if receiver else ""
        return Expr(f"{prefix}{function.name}({first.text}, {argument.passed})", function.result, run)

    def chained(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        """`a?.field ?? b`, or the same with a method."""
        maybe = self.place(scope, optional(LEAF), depth, lambda expr: expr.access == "owned" or type == INT)
        if maybe is None or type not in FIELDS[LEAF].values():
            return None
        methods = [each for each in scope.functions if each.owner in (LEAF, SHAPE) and each.result == type]
        name = "n" if type == INT else "xs"
        chain = self.call_of(scope, self.random.choice(methods), depth, maybe) if methods and self.chance(0.6) else \
            then(maybe, f"{maybe.text}?.{name}", type, lambda leaf: leaf and leaf.items[name])
        return chain and self.coalesced(scope, replace(chain, type=optional(type)), depth)

    def chosen(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        if type.is_resource:
            return None
        test = self.test(scope, depth - 1)
        first, second = self.value(scope, type, depth - 1), self.value(scope, type, depth - 1)
        return Expr(f"({test.text} ? {first.text} : {second.text})", type,
                    lambda frame: (first if test.run(frame) else second).run(frame))

    def removed(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        """What an array or a dictionary gives up."""
        is_entry = type.kind == "optional"
        holder = Type("dictionary", inner=type.inner) if is_entry else Type("array", inner=type)
        source = self.place(scope, holder, depth, lambda expr: expr.access == "owned")
        if source is None or not (type.is_resource or self.chance(0.4)):
            return None
        key, container = self.index(scope, depth), source.run

        def run(frame: Frame) -> Any:
            held, index = Reference(container(frame)), key.run(frame)
            value = held.get().get(index)
            items = held.get().mutable()
            if value is not None:
                del items[index]
            return transfer(value)
        return Expr(f"{source.text}.remove({'key' if is_entry else 'at'}: {key.text})", type, run)

    def joined(self, scope: Scope, type: Type, depth: int) -> Expr:
        left, right = self.value(scope, type, depth - 1), self.value(scope, type, depth - 1)

        def run(frame: Frame) -> Container:
            first, second = left.run(frame), transfer(right.run(frame))
            items = (transfer(first).items + second.items)[::-1]
            if len(items) < 3:
                raise Abort
            return Container(type, items[1:3])
        return Expr(f"{left.text}.concat({right.text}).reverse().slice(from: 1, upTo: 3)", type, run)

    def mapped(self, scope: Scope, type: Type, depth: int) -> Expr:
        source, name = self.value(scope, type, depth - 1), f"item{self.random.getrandbits(24)}"
        capturable = [variable for variable in scope.variables if not variable.type.is_resource]
        result = self.value(Scope([*capturable, Variable(name, type.inner, False)], scope.functions), type.inner, depth)

        def run(frame: Frame) -> Container:
            items, whole = [], source.run(frame)
            for index in range(len(whole.items)):
                frame.declare(name, transfer(whole.get(index)))
                items.append(transfer(result.run(frame)))
            return Container(type, items)
        function = f"fun ({name}: {type.inner}): {type.inner} {{ return {result.text} }}"
        return Expr(f"{source.text}.map({function})", type, run)

    def sum(self, scope: Scope, type: Type, depth: int) -> Expr:
        left, right = self.value(scope, type, depth - 1), self.value(scope, type, depth - 1)
        return Expr(f"({left.text} + {right.text})", type, lambda frame: left.run(frame) + right.run(frame))

    def length(self, scope: Scope, type: Type, depth: int) -> Expr | None:
        whole = self.receiver(scope, Type("array", inner=self.random.choice((INT, LEAF))), depth)
        return whole and then(whole, whole.text + ".length", type, lambda array: len(array.items))

    def test(self, scope: Scope, depth: int) -> Expr:
        if depth > 0 and self.chance(0.25):
            left, right, is_and = self.test(scope, depth - 1), self.test(scope, depth - 1), self.chance(0.5)
            return Expr(f"({left.text} {'&&' if is_and else '||'} {right.text})", INT,
                        lambda frame: right.run(frame) if left.run(frame) == is_and else not is_and)
        if self.chance(0.25):
            left, right = (self.value(scope, FIELDS[LEAF]["xs"], depth) for _ in "ab")

            def equal(frame: Frame) -> bool:
                first, second = Reference(left.run(frame)), right.run(frame)
                return bool(plain(first) == plain(second))
            return Expr(f"({left.text} == {right.text})", INT, equal)
        left, right = self.value(scope, INT, depth), self.value(scope, INT, depth)
        return Expr(f"({left.text} >= {right.text})", INT, lambda frame: left.run(frame) >= right.run(frame))
