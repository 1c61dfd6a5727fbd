"""Screen-space derivatives, by the chain rule.

A graphics card subtracts neighbouring pixels. Here the lanes of a group may come from anywhere, so a value's derivative
is worked out from those of the varyings, which a triangle's planes give exactly. A texel counts as constant.
"""

import math
from typing import Callable

from ir import Graph, Node, Unsupported

STEPWISE = ("const", "input", "corner", "channel", "call", "floor", "round", "to_float", "bits_float", "derivative")


class Derivatives:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.given: dict[Node, Callable[[int], Node]] = {}  # For the stage's inputs.

    def of(self, value: Node, axis: int) -> Node:
        """Along x for axis 0, and y for 1. Its own derivative is zero."""
        result = self.derive(value, axis, {})
        return self.graph.node("derivative", "float", (result,)) if result.varying else result

    def derive(self, value: Node, axis: int, done: dict[Node, Node]) -> Node:
        if value not in done:
            done[value] = self.apply_rule(value, axis, done)
        return done[value]

    def apply_rule(self, value: Node, axis: int, done: dict[Node, Node]) -> Node:
        graph, op = self.graph, self.graph.op
        if value in self.given:
            return self.given[value](axis)
        if value.op == "refused":
            return value
        if not value.varying or value.op in STEPWISE:
            return graph.const(0)
        if value.op == "phi":
            sides = []
            for block, argument in zip(value.data.data, value.args):
                with graph.inside(block):
                    sides.append(self.derive(argument, axis, {}))
            return graph.phi(value.data, *sides)
        if value.op == "select":
            return graph.select(value.args[0], *(self.derive(each, axis, done) for each in value.args[1:]))
        if value.op in ("carried", "result"):
            raise Unsupported("the derivative of a value that a loop changes; take it before the loop")
        a, b = value.args[0], value.args[-1]
        da, db = self.derive(a, axis, done), self.derive(b, axis, done)
        rules: dict[str, Callable[[], Node]] = {
            "add": lambda: op("add", da, db),
            "sub": lambda: op("sub", da, db),
            "neg": lambda: op("neg", da),
            "mul": lambda: op("add", op("mul", da, b), op("mul", a, db)),
            "div": lambda: op("mul", op("sub", da, op("mul", value, db)), op("div", 1, b)),
            "sqrt": lambda: op("mul", da, op("mul", op("div", 1, value), 0.5)),
            "abs": lambda: graph.select(op("lt", a, 0), op("neg", da), da),
            "min": lambda: graph.select(op("lt", a, b), da, db),
            "max": lambda: graph.select(op("lt", b, a), da, db),
            "sin": lambda: op("mul", da, op("cos", a)),
            "cos": lambda: op("neg", op("mul", da, op("sin", a))),
            "exp2": lambda: op("mul", da, op("mul", value, math.log(2))),
            "log2": lambda: op("div", da, op("mul", a, math.log(2))),
            "atan2": lambda: op("div", op("sub", op("mul", b, da), op("mul", a, db)),
                                op("add", op("mul", a, a), op("mul", b, b)))}
        return rules[value.op]()
