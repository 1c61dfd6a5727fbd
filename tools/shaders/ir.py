"""A shader as a graph of single floats, ints and bools, in nested blocks. Equal values are one node.

A value is uniform if all lanes have the same, and varying otherwise. Uniform ones become plain C scalars.
"""

import itertools
import math
import operator
import struct
from contextlib import contextmanager
from typing import Any, Callable, Iterator, Optional

ticks = itertools.count(1)


class Unsupported(Exception):
    """The shader does something that the CPU device cannot."""


class Block:
    def __init__(self, parent: Optional["Block"], is_loop: bool = False) -> None:
        self.parent, self.is_loop = parent, is_loop
        self.opened, self.closed = next(ticks), 0
        self.values: dict[Any, Node] = {}
        self.known: dict[Node, bool] = {}  # Conditions that hold in it.

    def outward(self) -> Iterator["Block"]:
        block: Optional[Block] = self
        while block:
            yield block
            block = block.parent


class Node:
    """An operation, or one of these:

    const    `data` is its value.
    input    `data` is a C expression, with {0} and so on for its arguments.
    refused  A value that cannot be supplied. `data` is the error, for a shader that uses it.
    if       Its argument is the condition, and `data` its two blocks.
    phi      What an `if`, which is `data`, leaves: one of its two arguments.
    loop     `data` is its body, and its list of exits.
    exit     Lanes for which its argument holds leave the loop here.
    carried  A variable of the loop `data`. Its arguments are its first value and its next one.
    result   What the loop `data` leaves. It has an argument for each exit.
    """

    def __init__(self, op: str, kind: str, args: tuple["Node", ...], block: Block, data: Any, varying: bool) -> None:
        self.op, self.kind, self.args, self.block, self.data, self.varying = op, kind, args, block, data, varying
        self.number = next(ticks)
        self.order = (block.closed or self.number, self.number)  # A derivative may join a block that has closed.

    def equals(self, value: float) -> bool:
        return self.op == "const" and self.data == value


def to_float32(value: float) -> float:
    return float(struct.unpack("f", struct.pack("f", value))[0]) + 0.0  # There is one zero, with no sign.


def to_int32(value: int) -> int:
    return (value + 2**31) % 2**32 - 2**31


# How constants combine. An operation that is not here is left for the C compiler.
FOLDS: dict[str, Callable[..., Any]] = {
    "add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv, "neg": operator.neg,
    "min": min, "max": max, "abs": abs, "floor": math.floor, "sqrt": math.sqrt,
    "lt": operator.lt, "le": operator.le, "eq": operator.eq, "ne": operator.ne,
    "and": operator.and_, "or": operator.or_, "xor": operator.xor, "not": operator.not_,
    "shl": operator.lshift, "sar": operator.rshift, "idiv": lambda a, b: int(a / b), "imod": operator.mod,
    "to_int": int, "to_float": float}
RESULT_KINDS = {"lt": "bool", "le": "bool", "eq": "bool", "ne": "bool", "to_int": "int", "to_float": "float",
                "float_bits": "int", "bits_float": "float"}
COMMUTATIVE = ("add", "mul", "and", "or", "xor", "eq", "ne")


class Graph:
    def __init__(self) -> None:
        self.root = self.block = Block(None)
        self.constants: dict[tuple[str, float], Node] = {}
        self.true, self.false = self.const(True, "bool"), self.const(False, "bool")

    def const(self, value: float, kind: str = "float") -> Node:
        value = to_float32(value) if kind == "float" else to_int32(int(value)) if kind == "int" else bool(value)
        if (kind, value) not in self.constants:
            self.constants[kind, value] = Node("const", kind, (), self.root, value, False)
        return self.constants[kind, value]

    def node(self, op: str, kind: str, args: tuple[Node, ...], data: Any = None, varying: bool = False) -> Node:
        key, before = (op, kind, args, data), math.inf
        for block in self.block.outward():
            found = block.values.get(key)
            if found and found.order[0] < before:
                return found
            before = block.opened
        self.block.values[key] = Node(op, kind, args, self.block, data, varying or any(each.varying for each in args))
        return self.block.values[key]

    def input(self, kind: str, code: str, *args: Node, varying: bool = False) -> Node:
        return self.node("input", kind, args, code, varying)

    def op(self, op: str, *given: Node | float) -> Node:
        kind = next(each.kind for each in given if isinstance(each, Node))
        args = tuple(each if isinstance(each, Node) else self.const(each, kind) for each in given)
        if op in COMMUTATIVE:
            args = tuple(sorted(args, key=lambda each: (each.op == "const", each.number)))
        if op in FOLDS and all(each.op == "const" for each in args):
            try:
                return self.const(FOLDS[op](*(each.data for each in args)), RESULT_KINDS.get(op, kind))
            except (ArithmeticError, ValueError):
                pass  # It is not finite, which the C then works out.
        return self.simplified(op, *args) or self.node(op, RESULT_KINDS.get(op, kind), args)

    def simplified(self, op: str, a: Node, b: Optional[Node] = None) -> Optional[Node]:
        """Strict C may not fold x * 0 or x + 0, but GLSL may."""
        if b is None:
            return a.args[0] if op in ("not", "neg") and a.op == op else None
        if (op in ("add", "sub", "or", "shl", "shr", "sar") and b.equals(0)) or (op in ("mul", "div") and b.equals(1)):
            return a
        if (op in ("mul", "and") and b.equals(0)) or (op == "or" and b is self.true):
            return b
        if (op == "div" and a.equals(0)) or (op == "and" and b is self.true):
            return a
        if op == "and" and b.op == "not" and b.args[0] is a:
            return self.false
        if op == "div" and a.varying and not b.varying:
            return self.op("mul", a, self.op("div", self.const(1), b))
        return None

    def group_min(self, value: Node) -> Node:
        """The least of the running lanes' values, which is uniform. On OpenGL a group is one pixel."""
        return Node("group_min", "int", (value,), self.block, None, False) if value.varying else value

    def truth(self, condition: Node) -> Optional[bool]:
        """None unless it is known while translating."""
        if condition.op == "const":
            return bool(condition.data)
        return next((block.known[condition] for block in self.block.outward() if condition in block.known), None)

    def select(self, condition: Node, a: Node, b: Node) -> Node:
        known = self.truth(condition)
        if known is not None or a is b:
            return a if known else b
        return self.node("select", a.kind, (condition, a, b))

    @contextmanager
    def inside(self, block: Block) -> Iterator[Block]:
        outer, self.block = self.block, block
        try:
            yield block
        finally:
            self.block = outer
            block.closed = block.closed or next(ticks)

    def phi(self, branch: Node, a: Node, b: Node) -> Node:
        if a is b:
            return a
        if {a, b} == {self.true, self.false}:
            return branch.args[0] if a is self.true else self.op("not", branch.args[0])
        if (branch, a, b) not in branch.block.values:
            varying = a.varying or b.varying or branch.varying
            branch.block.values[branch, a, b] = Node("phi", a.kind, (a, b), branch.block, branch, varying)
        return branch.block.values[branch, a, b]
