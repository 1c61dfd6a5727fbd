"""Finds the nodes that some outputs need, and moves each into the innermost branch that holds all its uses."""

from collections import defaultdict
from typing import Iterable, Iterator

from ir import Block, Node

MEMBERS = ("phi", "carried", "result")  # These belong to the `if` or the loop that is their `data`.


def is_inline(node: Node) -> bool:
    """It costs less to read again than to keep."""
    return node.op == "const" or node.op == "input" and not node.args and not node.varying


def owned_blocks(node: Node) -> list[Block]:
    return list(node.data) if node.op == "if" else [node.data[0]] if node.op == "loop" else []


class Schedule:
    def __init__(self, root: Block, outputs: Iterable[Node]) -> None:
        self.root, self.outputs = root, list(outputs)
        self.live: set[Node] = set()
        self.members: dict[Node, list[Node]] = defaultdict(list)
        self.statements: dict[Block, list[Node]] = defaultdict(list)
        self.parents: dict[Block, Block] = {}
        self.find_live()
        self.place()

    def find_live(self) -> None:
        pending = list(self.outputs)
        while pending:
            node = pending.pop()
            if node in self.live or is_inline(node):
                continue
            self.live.add(node)
            pending += node.args
            if node.op in MEMBERS:
                self.members[node.data].append(node)
                pending.append(node.data)
            elif node.op == "loop":
                pending += node.data[1]
        for members in self.members.values():
            members.sort(key=lambda member: member.number)

    def outward(self, block: Block) -> list[Block]:
        return [block] + (self.outward(self.parents[block]) if block in self.parents else [])

    def uses(self, node: Node, block: Block) -> Iterator[tuple[Node, Block]]:
        """What a node that is placed in `block` reads, and where."""
        yield from ((argument, block) for argument in node.args)
        for member in self.members[node]:
            blocks = owned_blocks(node)
            places = {"phi": blocks, "carried": [block, *blocks], "result": blocks * len(member.args)}[member.op]
            yield from zip(member.args, places)

    def place(self) -> None:
        """From the last node to the first, so that a node's users are placed before it."""
        used_in: dict[Node, set[Block]] = defaultdict(set)

        def note_use(node: Node, block: Block) -> None:
            used_in[node.data if node.op in ("phi", "result") else node].add(block)

        for output in self.outputs:
            note_use(output, self.root)
        for node in sorted((each for each in self.live if each.op not in MEMBERS), key=lambda n: n.order, reverse=True):
            block = node.block
            if node.op != "exit":
                paths = [self.outward(each) for each in used_in[node]]
                common = [each for each in paths[0] if all(each in path for path in paths)]
                # It never moves into a loop.
                loops = [i + 1 for i, each in enumerate(common) if each.is_loop and each not in node.block.outward()]
                block = common[max(loops, default=0)]
            self.statements[block].insert(0, node)
            self.parents.update(dict.fromkeys(owned_blocks(node), block))
            for argument, place in self.uses(node, block):
                note_use(argument, place)
