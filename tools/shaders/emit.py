"""Writes a scheduled graph as C, on the vectors of src/device/cpu/kernels/lanes.h.

A uniform condition is a plain `if`. A varying one runs both sides under masks, and skips a costly side that no lane
takes.
"""

import math
from typing import Iterator

from ir import Block, Node
from schedule import Schedule, is_inline, owned_blocks
from stages import Varying

INFIX = {"add": "+", "sub": "-", "mul": "*", "div": "/", "and": "&", "or": "|", "xor": "^",
         "lt": "<", "le": "<=", "eq": "==", "ne": "!="}
SCALAR_TYPES = {"float": "float", "int": "int", "bool": "int"}
VECTOR_TYPES = {"float": "vfloat", "int": "vint", "bool": "vint", "texel": "vtexel"}
# In instructions, roughly. A test of whether any lane takes a side pays when the side costs more than MIN_SKIPPED_COST.
COSTS = {"sample": 100, "texel": 40, "call": 30, "loop": 100, "exp2": 14, "log2": 14, "sin": 14, "cos": 14, "atan2": 24,
         "div": 4, "sqrt": 5, "channel": 0, "derivative": 0}
MIN_SKIPPED_COST = 20


def c_type(node: Node) -> str:
    return (VECTOR_TYPES if node.varying else SCALAR_TYPES)[node.kind]


class Emitter:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.varyings: list[Varying] = sorted({node.data[0] for node in schedule.live if node.op == "corner"})
        self.names: dict[Node, int] = {}
        self.channels: dict[Node, int] = {}
        for node in schedule.live:
            if node.op == "channel":
                self.channels[node.args[0]] = self.channels.get(node.args[0], 0) | 1 << node.data

    def name(self, node: Node) -> str:
        if node.op == "const" and not math.isfinite(node.data):
            return "NAN" if math.isnan(node.data) else "INFINITY" if node.data > 0 else "-INFINITY"
        if node.op == "const":
            return f"{node.data!r}f" if node.kind == "float" else f"(int){int(node.data) % 2**32}u"
        return str(node.data) if is_inline(node) else self.identifier(node)

    def identifier(self, node: Node) -> str:
        return f"v{self.names.setdefault(node, len(self.names))}"

    def vector(self, node: Node) -> str:
        return self.name(node) if node.varying else f"splat_{node.kind}({self.name(node)})"

    def like(self, node: Node, other: Node) -> str:
        return self.vector(node) if other.varying else self.name(node)

    def definition(self, node: Node, value: str | None = None) -> str:
        return f"{c_type(node)} {self.name(node)} = {value or '{0}'};"

    @staticmethod
    def select(kind: str, mask: str, a: str, b: str) -> str:
        return f"v_select{'' if kind == 'float' else '_int'}({mask}, {a}, {b})"

    def lookup(self, node: Node, arrays: list[str]) -> str:
        """A sampler's first three arguments."""
        _, binding, *members = node.data
        coordinates = ", ".join(f".{member} = {array}" for member, array in zip(members, arrays))
        return f"{binding}, &(sample_coordinates){{{coordinates}}}, {self.channels[node]}"

    def expression(self, node: Node, mask: str) -> str:
        op, args = node.op, [self.like(each, node) for each in node.args]
        if op in ("input", "texel", "call"):
            return str(node.data).format(*args, mask=mask, channels=self.channels.get(node))
        if op == "sample":
            return f"sample_group({node.data[0]}, {self.lookup(node, [f'(vfloat[]){{{each}}}' for each in args])})"
        if op == "group_min":
            return f"group_min({args[0]}, {mask})"
        if op == "refused":
            raise node.data
        if op == "corner":
            return f"of_corner(group, batch, {self.varyings.index(node.data[0])}, {node.data[1]})"
        if op in ("channel", "derivative", "splat"):
            return f"{args[0]}.c[{node.data}]" if op == "channel" else args[0]
        if op in INFIX:
            return f"{args[0]} {INFIX[op]} {args[1]}"
        if op in ("neg", "not"):
            return f"{'-' if op == 'neg' else '~' if node.varying else '!'}({args[0]})"
        if op == "select":
            if node.args[0].varying:
                return self.select(node.kind, *args)
            return f"{self.name(node.args[0])} ? {args[1]} : {args[2]}"
        call = f"v_{op}{'_int' if op in ('min', 'max') and node.kind == 'int' else ''}"
        return f"{call}({', '.join(map(self.vector, node.args))})" + ("" if node.varying else "[0]")

    def cost(self, block: Block) -> int:
        return sum(COSTS.get(node.op, 1) + sum(map(self.cost, owned_blocks(node)))
                   for node in self.schedule.statements[block])

    def join(self, phi: Node, side: int, is_first: bool) -> str:
        """The side that runs first sets all lanes, and the other only its own."""
        choices = [self.name(phi)] * 2
        choices[side] = self.like(phi.args[side], phi)
        chosen = choices[side] if is_first else self.select(phi.kind, self.name(phi.data.args[0]), *choices)
        return f"{self.name(phi)} = {chosen};"

    def side_mask(self, node: Node, side: int, mask: str) -> str:
        return f"{mask} & {'~' * side}{self.name(node.args[0])}"

    def masked_side(self, node: Node, side: int, is_first: bool, mask: str) -> Iterator[str]:
        inner = f"{self.identifier(node)}_mask{side}"
        yield f"vint {inner} = {self.side_mask(node, side, mask)};"
        yield f"if (v_any({inner})) {{" if self.cost(node.data[side]) >= MIN_SKIPPED_COST else "{"
        yield from self.block(node.data[side], inner)
        yield from (self.join(phi, side, is_first) for phi in self.schedule.members[node])
        yield "}"

    def branch(self, node: Node, mask: str) -> Iterator[str]:
        phis = self.schedule.members[node]
        yield from map(self.definition, phis)
        if node.varying:
            for turn, side in enumerate(sorted((0, 1), key=lambda each: self.cost(node.data[each]))):
                yield from self.masked_side(node, side, turn == 0, mask)
            return
        for side, opening in enumerate((f"if ({self.name(node.args[0])}) {{", "} else {")):
            yield opening
            yield from self.block(node.data[side], mask)
            yield from (self.join(phi, side, True) for phi in phis)
        yield "}"

    def members(self, loop: Node, op: str) -> list[Node]:
        return [each for each in self.schedule.members[loop] if each.op == op]

    def first_value(self, member: Node) -> str:
        return self.definition(member, self.like(member.args[0], member) if member.op == "carried" else None)

    def next_values(self, carried: list[Node]) -> Iterator[str]:
        for each in carried:
            yield f"{c_type(each)} {self.identifier(each)}_next = {self.like(each.args[1], each)};"
        yield from (f"{self.name(each)} = {self.identifier(each)}_next;" for each in carried)

    def last_value(self, result: Node, exit: Node, mask: str) -> str:
        loop, name = result.data, self.name(result)
        value = self.like(result.args[loop.data[1].index(exit)], result)
        return f"{name} = {self.select(result.kind, mask, value, name) if loop.varying else value};"

    def leave_loop(self, loop: Node, exit: Node, mask: str) -> Iterator[str]:
        condition = self.name(exit.args[0])
        yield "{" if exit.varying else f"if ({condition}) {{"
        yield from (self.last_value(result, exit, mask) for result in self.members(loop, "result"))
        yield f"{mask} &= ~{condition};\nif (!v_any({mask})) break;\n}}" if exit.varying else "break;\n}"

    def loop(self, node: Node, mask: str) -> Iterator[str]:
        inner = f"{self.identifier(node)}_mask"
        yield from map(self.first_value, self.schedule.members[node])
        yield f"for (vint {inner} = {mask};;) {{"
        for each in self.schedule.statements[node.data[0]]:
            yield from self.leave_loop(node, each, inner) if each.op == "exit" else self.statement(each, inner)
        yield from self.next_values(self.members(node, "carried"))
        yield "}"

    def statement(self, node: Node, mask: str) -> Iterator[str]:
        if node.op in ("if", "loop"):
            yield from (self.branch if node.op == "if" else self.loop)(node, mask)
        else:
            yield self.definition(node, self.expression(node, mask))

    def block(self, block: Block, mask: str) -> Iterator[str]:
        for node in self.schedule.statements[block]:
            yield from self.statement(node, mask)
