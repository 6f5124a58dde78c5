"""Whole programs that compute on every number type, with constants and variables at the edges of each."""
import operator
from random import Random
from typing import NamedTuple

from model import Abort, Sample

CASES = 40
UNBOUNDED_BITS = 130  # Of the operands that `Int` and `UInt` are given.
COMPARISONS = {"==": operator.eq, "!=": operator.ne, ">": operator.gt, ">=": operator.ge, "<=": operator.le,
               "<": operator.lt}


class Number(NamedTuple):
    """A type. A fixed-point value is modelled as a count of its smallest units."""
    name: str
    bits: int
    is_signed: bool
    decimals: int = 0

    def bounds(self) -> tuple[int, int]:
        size = 1 << (self.bits or UNBOUNDED_BITS)
        return (-size // 2, size // 2 - 1) if self.is_signed else (0, size - 1)

    def wrapped(self, value: int) -> int:
        low, high = self.bounds()
        return (value - low) % (high - low + 1) + low if self.bits else value

    def checked(self, value: int) -> int:
        if self.name.startswith("Word"):
            return self.wrapped(value)
        if self.wrapped(value) != value or (value < 0 and not self.is_signed):
            raise Abort
        return value

    def show(self, value: int) -> str:
        whole, fraction = divmod(abs(value), 10 ** self.decimals)
        return "-" * (value < 0) + str(whole) + f".{fraction:0{self.decimals}}" * bool(self.decimals)


INTEGERS = [Number(f"{family}{bits}", bits, family == "Int") for family in ("Int", "UInt", "Word")
            for bits in (8, 16, 32, 64, 64, 128, 256)] + [Number("Int", 0, True)] * 5 + [Number("UInt", 0, False)]
FIXED = [Number("Fix64", 64, True, 8), Number("UFix64", 64, False, 8), Number("Fix128", 128, True, 24),
         Number("UFix128", 128, False, 24)]


def quotient(dividend: int, divisor: int) -> int:
    if divisor == 0:
        raise Abort
    return abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)


def apply(type: Number, symbol: str, left: int, right: int) -> int:
    unit: int = 10 ** type.decimals
    if symbol in ("<<", ">>"):
        if right < 0:
            raise Abort
        if symbol == "<<" and type.is_signed and type.bits > 64:  # As docs/numbers-and-text.md describes.
            bits = (left << right) % (1 << type.bits)
            return int.from_bytes(bits.to_bytes((bits.bit_length() + 7) // 8, "big"), "big", signed=True)
        return type.wrapped(left << right if symbol == "<<" else left >> right)
    if symbol == "/":
        return type.checked(quotient(left * unit, right))
    if symbol == "%":
        return left - quotient(left, right) * right
    return type.checked({"+": left + right, "-": left - right, "*": quotient(left * right, unit), "&": left & right,
                         "|": left | right, "^": left ^ right}[symbol])


class Case:
    """One function and a call of it. The value of an expression is None if it aborts."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.parameters: list[tuple[Number, int]] = []

    def edge(self, type: Number) -> int:
        low, high = type.bounds()
        power = self.random.choice((7, 8, 15, 16, 31, 32, 55, 56, 62, 63, 64, self.random.randrange(high.bit_length())))
        near = self.random.choice((0, 0, low, high, 1 << power, -(1 << power), 10 ** self.random.randrange(12),
                                   self.random.randint(-20, 20), self.random.randint(low, high) >> power))
        value: int = near + self.random.choice((-1, 0, 0, 1))
        return value if low <= value <= high else self.edge(type)

    def operand(self, type: Number, value: int) -> tuple[str, int | None]:
        if self.random.random() < 0.45:
            return f"({type.show(value)} as {type.name})", value
        self.parameters.append((type, value))
        return f"p{len(self.parameters) - 1}", value

    def expression(self, type: Number, depth: int) -> tuple[str, int | None]:
        if depth == 0:
            return self.operand(type, self.edge(type))
        symbol = self.random.choice(["+", "-", "*", "/"] * 2 + ["?"] +
                                    ["%", "%", "&", "|", "^", "<<", ">>", "convert"] * (not type.decimals))
        source = self.random.choice(INTEGERS) if symbol == "convert" else type
        left_text, left = self.expression(source, self.random.randrange(depth))
        if symbol in ("<<", ">>"):
            amount = self.random.choice((type.bits - 1, type.bits, self.random.randint(-1, 70), 1))
            right_text, right = self.operand(type, min(max(amount, type.bounds()[0]), type.bounds()[1]))
        else:
            right_text, right = self.expression(type, self.random.randrange(depth))
        if symbol == "?":  # `a < (b > (c))` would be read as type arguments.
            test = self.random.choice([each for each in COMPARISONS if each != "<" or " > " not in right_text])
            text = f"(({left_text} {test} {right_text}) ? {left_text} : {right_text})"
            return text, None if left is None or right is None else left if COMPARISONS[test](left, right) else right
        text = f"{type.name}({left_text} as {source.name})" if symbol == "convert" else \
            f"({left_text} {symbol} {right_text})"
        try:
            if left is not None and symbol == "convert":
                return text, type.checked(left)
            return text, None if left is None or right is None else apply(type, symbol, left, right)
        except Abort:
            return text, None

    def write(self, name: str) -> tuple[str, str, str | None]:
        """The function, its call, and what that logs."""
        type = self.random.choice(INTEGERS + FIXED)
        text, value = self.expression(type, self.random.randint(1, 3))
        parameters = ", ".join(f"_ p{index}: {each.name}" for index, (each, _) in enumerate(self.parameters))
        # An element of an array is no constant to the optimiser, even once the function is inlined.
        form = self.random.choice(("{0}", "([{0}] as [{1}])[0]", "([{0}] as [{1}])[0]"))
        arguments = ", ".join(form.format(each.show(number), each.name) for each, number in self.parameters)
        return (f"fun {name}({parameters}): {type.name} {{ return {text} }}", f"    log({name}({arguments}))",
                None if value is None else type.show(value))


def generate(random: Random) -> Sample:
    """The cases that succeed, and then one that aborts."""
    cases = [Case(random).write(f"case{number}") for number in range(CASES)]
    cases = [case for case in cases if case[2]] + [case for case in cases if not case[2]][:1]
    functions, calls, logs = zip(*cases)
    return Sample("\n".join([*functions, "fun main() {", *calls, "}\n"]), [line for line in logs if line],
                  "success" if logs[-1] else "abort")
