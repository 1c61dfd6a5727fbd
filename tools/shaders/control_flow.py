"""Branches and loops, over a set of variables whose values are nodes of the graph.

No variable lives in memory. A branch runs both sides and joins what they changed, and a loop carries what it changes.
"""

from typing import Any, Callable, Optional

from ir import Block, Graph, Node, Unsupported
from library import Data, each, leaves

MAX_UNROLLED = 16
# The variables that jumps set.
SKIPPING = "skipping"  # The lanes that have met a `return`, a `break` or a `continue`.
BREAKING = "breaking"


class NotConstant(Exception):
    """A loop's count is not known while translating."""


class ControlFlow:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.variables: dict[Any, Data] = {SKIPPING: graph.false, BREAKING: graph.false}
        self.loop_block: Optional[Block] = None  # The body of the innermost loop of the current function.
        self.leave_loop: Callable[[Node], None] = lambda condition: None

    def branch(self, condition: Node, then: Callable[[], None], otherwise: Callable[[], None]) -> None:
        known = self.graph.truth(condition)
        if known is not None:
            return (then if known else otherwise)()
        if condition.op == "not":
            return self.branch(condition.args[0], otherwise, then)
        before, blocks, after = self.variables, [], []
        for holds, side in ((True, then), (False, otherwise)):
            self.variables = dict(before)
            with self.graph.inside(Block(self.graph.block)) as block:
                block.known[condition] = holds
                side()
            blocks.append(block)
            after.append(self.variables)
        branch = Node("if", "", (condition,), self.graph.block, blocks, condition.varying)

        def join(a: Data, b: Data) -> Data:
            return a if a is b else each(lambda x, y: self.graph.phi(branch, x, y), a, b)

        self.variables = {key: join(value, after[1][key]) for key, value in after[0].items() if key in after[1]}

    def is_in_loop_body(self) -> bool:
        """Directly, and not in a branch within it."""
        return self.graph.block is self.loop_block

    def settle_breaks(self) -> None:
        """Lanes leave a loop only from its body's own level, so that its counters stay uniform."""
        breaking = self.variables[BREAKING]
        if self.is_in_loop_body() and breaking is not self.graph.false:
            self.leave_loop(breaking)
            if breaking is not self.graph.true:
                skipping = self.variables[SKIPPING]
                self.variables[SKIPPING] = (self.graph.false if skipping is breaking else
                                            self.graph.op("and", skipping, self.graph.op("not", breaking)))
                self.variables[BREAKING] = self.graph.false

    def iterate(self, body: Callable[[], None], step: Callable[[], None]) -> bool:
        """Returns whether any lane may go round again."""
        for part in (body, step):
            part()
            self.settle_breaks()
            has_ended = self.variables[BREAKING] is self.graph.true
            self.variables[SKIPPING] = self.variables[BREAKING] = self.graph.false
            if has_ended:
                return False
        return True

    def loop(self, body: Callable[[], None], step: Callable[[], None]) -> None:
        """`step` is where a `continue` goes."""
        outer, before = (self.loop_block, self.leave_loop), dict(self.variables)
        try:
            self.unroll(body, step)
        except NotConstant:
            self.rolled_loop(before, body, step)
        finally:
            self.loop_block, self.leave_loop = outer

    def unroll(self, body: Callable[[], None], step: Callable[[], None]) -> None:
        def leave(condition: Node) -> None:
            if condition is not self.graph.true:
                raise NotConstant

        self.loop_block, self.leave_loop = self.graph.block, leave
        if all(self.iterate(body, step) for _ in range(MAX_UNROLLED + 1)):
            raise NotConstant

    def rolled_loop(self, before: dict[Any, Data], body: Callable[[], None], step: Callable[[], None]) -> None:
        """Runs the body again and again, until it is known which values it changes and which of those vary."""
        first = flattened(before)
        is_varying: dict[int, bool] = {}  # For each changed value, by its place in `first`.
        while True:
            block = Block(self.graph.block, is_loop=True)
            carried = {i: Node("carried", first[i].kind, (), block, None, varying) for i, varying in is_varying.items()}
            start = [carried.get(i, value) for i, value in enumerate(first)]
            exits: list[tuple[Node, list[Node]]] = []

            def leave(condition: Node) -> None:
                exits.append((Node("exit", "", (condition,), block, None, condition.varying),
                              flattened({key: self.variables[key] for key in before})))

            self.variables, self.loop_block, self.leave_loop = rebuilt(before, start), block, leave
            with self.graph.inside(block):
                self.iterate(body, step)
            last = flattened({key: self.variables[key] for key in before})
            found = {i: is_varying.get(i, False) or value.varying or first[i].varying
                     for i, value in enumerate(last) if value is not start[i] or i in carried}
            if found == is_varying:
                break
            is_varying = found
        if not exits:
            raise Unsupported("a loop that never ends")
        loop = Node("loop", "", (), self.graph.block, (block, [exit for exit, _ in exits]),
                    any(exit.varying for exit, _ in exits))
        for i, node in carried.items():
            node.args, node.data = (first[i], last[i]), loop

        def result(i: int) -> Node:
            args = tuple(values[i] for _, values in exits)
            if all(value is first[i] for value in args):
                return first[i]
            return Node("result", first[i].kind, args, loop.block, loop, loop.varying or any(a.varying for a in args))

        self.variables = rebuilt(before, [result(i) for i in range(len(first))])
        self.variables[SKIPPING] = self.variables[BREAKING] = self.graph.false


def flattened(variables: dict[Any, Data]) -> list[Node]:
    return leaves(tuple(variables.values()))


def rebuilt(like: dict[Any, Data], values: list[Node]) -> dict[Any, Data]:
    remaining = iter(values)
    return {key: each(lambda _: next(remaining), value) for key, value in like.items()}
