"""What generated programs mean. Every transfer copies at once, so nothing here is shared with the VM's design."""
from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Abort(Exception):
    """The program must abort here."""


class Unspecified(Exception):
    """The model does not say what happens from here on, but both builds must still agree."""


class Type(NamedTuple):
    """A `box` is an `AnyStruct` whose content is known to be of type `inner`. Dictionary keys are `Int`."""
    kind: str
    name: str = ""
    inner: Any = None

    @property
    def is_resource(self) -> bool:
        return self.kind == "resource" or (self.kind in ("array", "dictionary", "optional") and self.inner.is_resource)

    def spelling(self) -> str:
        if self.kind == "reference":
            return ("auth(Mutate) &" if self.inner.inner else "&") + str(self.inner.spelling())
        forms = {"array": "[%s]", "dictionary": "{Int: %s}", "optional": "%s?"}
        return forms[self.kind] % str(self.inner.spelling()) if self.kind in forms else self.name

    def __str__(self) -> str:
        return "@" * self.is_resource + self.spelling()


def array(element: Type) -> Type:
    return Type("array", inner=element)


def dictionary(element: Type) -> Type:
    return Type("dictionary", inner=element)


def optional(payload: Type) -> Type:
    return Type("optional", inner=payload)


def reference(referent: Type) -> Type:
    return Type("reference", inner=referent)


INT = Type("int", "Int")
LEAF = Type("struct", "Leaf")
TREE = Type("struct", "Tree")
SHAPE = Type("interface", "{Shape}")
NODE = Type("resource", "Node")
FIELDS = {
    SHAPE: {"n": INT, "xs": array(INT)},
    LEAF: {"n": INT, "xs": array(INT)},
    TREE: {"n": INT, "xs": array(INT), "leaf": LEAF, "leaves": array(LEAF), "table": dictionary(array(INT)),
           "spare": optional(LEAF)},
    NODE: {"n": INT, "leaf": LEAF, "kids": array(NODE), "slot": optional(NODE), "named": dictionary(NODE)},
}


@dataclass(eq=False, slots=True)
class Container:
    """An array, dictionary or composite, or the cell of a variable."""
    type: Type
    items: Any
    moves: int = 0
    loops: int = 0

    def parts(self) -> list[Container]:
        values = self.items if isinstance(self.items, list) else self.items.values()
        return [value for value in values if isinstance(value, Container)]

    def family(self) -> list[Container]:
        found = [self]
        for member in found:
            found += member.parts()
        return found

    @contextmanager
    def iterated(self) -> Iterator[None]:
        self.loops += 1
        try:
            yield
        finally:
            self.loops -= 1

    def mutable(self) -> Any:
        if self.loops:
            raise Abort
        return self.items

    def get(self, key: Any) -> Any:
        if not isinstance(self.items, list):
            return self.items.get(key)
        if key >= len(self.items):
            raise Abort
        return self.items[key]

    def set(self, key: Any, value: Any) -> None:
        self.get(key)
        if value is None and self.type.kind == "dictionary":
            self.mutable().pop(key, None)
        else:
            self.mutable()[key] = value


class Reference:
    """Also stands for a container that an operation holds while its other operands are evaluated."""

    def __init__(self, target: Container) -> None:
        self.target = target
        self.moves = target.moves

    def get(self) -> Container:
        if self.target.moves != self.moves:
            raise Unspecified
        return self.target


def transfer(value: Any) -> Any:
    """Copies a struct, or moves a resource."""
    if isinstance(value, Reference):
        value.get()
    if not isinstance(value, Container):
        return value
    if not value.type.is_resource:
        return copy(value)
    for member in value.family():
        member.moves += 1
    return value


def copy(value: Any) -> Any:
    if not isinstance(value, Container):
        return value
    if isinstance(value.items, list):
        return Container(value.type, [copy(item) for item in value.items])
    return Container(value.type, {key: copy(item) for key, item in value.items.items()})


def plain(value: Any) -> Any:
    """The value as JSON data, in which the order of keys and fields does not count."""
    if isinstance(value, Reference):
        value = value.get()
    if not isinstance(value, Container):
        return value
    if isinstance(value.items, list):
        return [plain(item) for item in value.items]
    return {str(key): plain(item) for key, item in value.items.items()}


@dataclass
class Frame:
    """The variables that running code can see, and what the whole run shares."""
    cells: dict[str, Container] = field(default_factory=dict)
    globals: dict[str, Container] = field(default_factory=dict)
    logs: list[Any] = field(default_factory=list)

    def declare(self, name: str, value: Any) -> None:
        self.cells[name] = Container(INT, [value])

    def seeing(self, cells: dict[str, Container]) -> Frame:
        return Frame(dict(cells), self.globals, self.logs)


Run = Callable[[Frame], Any]


class Code(NamedTuple):
    """A statement, as text and as the model runs it."""
    text: str
    run: Run


@dataclass
class Sample:
    """A program, what it logs, and how it ends: "success", "abort" or "unspecified"."""
    source: str
    logs: list[Any]
    ending: str
