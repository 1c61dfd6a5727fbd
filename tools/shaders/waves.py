"""Writes a fragment shader for a wave: several groups of pixels that go through it together.

One group alone mostly waits, for its texels and for its own last result. So the shader is cut at each texture lookup
(loop fission). Each stage between two cuts is a loop over the wave, and a sampler takes the whole wave in one call. The
processor then works on several groups at once. A value that outlives its stage is kept in an array.
"""

import functools
from typing import Callable, Iterable, Iterator, NamedTuple

from emit import Emitter, c_type
from ir import Block, Node
from schedule import MEMBERS, Schedule, owned_blocks

MAX_COPIED_PHIS = 3  # A uniform branch that leaves more is cheaper as a choice between whole arrays.


class Running(NamedTuple):
    """What runs a block, as C."""
    groups: str  # A bit for each.
    lanes: str  # Of group `g`.


def controls(node: Node) -> list[Node]:
    """The conditions of a branch or a loop."""
    return [exit.args[0] for exit in node.data[1]] if node.op == "loop" else [node.args[0]]


def differing_between_groups(live: set[Node]) -> set[Node]:
    """The varying values, and the uniform ones that come from a group_min."""
    found = {node for node in live if node.varying or node.op == "group_min"}
    while more := {node for node in live - found if not found.isdisjoint(node.args)
                   or node.op in MEMBERS and not found.isdisjoint(controls(node.data))}:
        found |= more
    return found


class WaveEmitter(Emitter):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.per_group = differing_between_groups(schedule.live)
        self.arrays: set[Node] = set()
        self.aliases: set[Node] = set()  # Phis that point to another value's array.
        self.homes: dict[Node, int] = {}  # The stage that first names a value.
        self.copies: list[str] = []  # The declarations of arrays that are no value's own.
        self.lines: list[str] = []
        self.stage: list[str] = []  # It is still open, and will follow `lines`.
        self.stage_number = 0
        self.samples = functools.cache(self.can_sample_together)

    def can_sample_together(self, node: Node) -> bool:
        """Whether it is or holds a lookup. Where each group takes a way of its own, it also samples on its own."""
        if not owned_blocks(node):
            return node.op == "sample"
        if any(each in self.per_group and not each.varying for each in controls(node)):
            return False
        return any(map(self.block_samples, owned_blocks(node)))

    def block_samples(self, block: Block) -> bool:
        return any(map(self.samples, self.schedule.statements[block]))

    def is_wave_channel(self, node: Node) -> bool:
        return node.op == "channel" and node.args[0].op == "sample" and node.args[0] in self.arrays

    def array(self, node: Node) -> str:
        if self.is_wave_channel(node):
            return f"{self.identifier(node.args[0])}[{node.data}]"
        self.arrays.add(node)
        return self.identifier(node)

    def name(self, node: Node) -> str:
        if node not in self.per_group:
            return super().name(node)
        is_local = self.homes.setdefault(node, self.stage_number) == self.stage_number and node not in self.arrays
        return self.identifier(node) if is_local and not self.is_wave_channel(node) else f"{self.array(node)}[g]"

    def definition(self, node: Node, value: str | None = None) -> str:
        name = self.name(node)
        if node not in self.arrays:
            return super().definition(node, value)
        is_set_anyway = node.op == "phi" and not node.data.varying
        return "" if is_set_anyway else f"{name} = {value or f'({c_type(node)}){{0}}'};"

    def declaration(self, node: Node) -> str:
        if node in self.aliases:
            return f"const {c_type(node)} *{self.identifier(node)};"
        if node.op == "sample":
            return f"wave_texels {self.identifier(node)};"
        return f"{c_type(node)} {self.identifier(node)}[WAVE_GROUPS];"

    def statement(self, node: Node, mask: str) -> Iterator[str]:
        if not self.is_wave_channel(node):
            yield from super().statement(node, mask)

    def end_stage(self, running: Running) -> None:
        if self.stage:
            self.lines += [f"EACH_LANE(g, {running.groups}) {{", "fragment_group *group = groups + g;", *self.stage,
                           "}"]
        self.stage = []
        self.stage_number += 1

    def assign(self, members: Iterable[Node], code: Callable[[Node], str], running: Running) -> None:
        """Ends the stage with what differs between groups. The rest follows it."""
        members = list(members)
        self.stage += [code(each) for each in members if each in self.per_group]
        self.end_stage(running)
        self.lines += [code(each) for each in members if each not in self.per_group]

    def narrow(self, name: str, lanes: str, running: Running) -> Running:
        """Ends the stage by finding what goes on."""
        self.lines += [f"vint {name}_lanes[WAVE_GROUPS];", f"unsigned {name}_groups = 0;"]
        self.stage += [f"{name}_lanes[g] = {lanes};", f"{name}_groups |= (unsigned)v_any({name}_lanes[g]) << g;"]
        self.end_stage(running)
        return Running(f"{name}_groups", f"{name}_lanes[g]")

    def wave_sample(self, node: Node, running: Running) -> None:
        self.end_stage(running)
        arguments = self.lookup(node, list(map(self.array, node.args)))
        self.lines.append(f"{node.data[0]}({arguments}, {running.groups}, {self.array(node)});")

    def array_for(self, phi: Node, side: int) -> str:
        """The array that holds what one side leaves. A value that has none is copied into one."""
        value = phi.args[side]
        if value in self.per_group and value.varying == phi.varying:
            return self.array(value)
        if value.equals(0):
            return f"(const {c_type(phi)} *)zero_wave"
        name = f"{self.identifier(phi)}_{side}"
        self.copies.append(f"{c_type(phi)} {name}[WAVE_GROUPS];")
        self.stage.append(f"{name}[g] = {self.like(value, phi)};")
        return name

    def uniform_branch(self, node: Node, running: Running) -> None:
        phis = self.schedule.members[node]
        self.aliases.update(self.per_group.intersection(phis))
        self.end_stage(running)
        self.lines += [self.definition(phi) for phi in phis if phi not in self.aliases]
        for side, opening in enumerate((f"if ({self.name(node.args[0])}) {{", "} else {")):
            self.lines.append(opening)
            self.wave_block(node.data[side], running)
            joins = [f"{self.array(phi)} = {self.array_for(phi, side)};" if phi in self.aliases else
                     self.join(phi, side, True) for phi in phis]
            self.end_stage(running)
            self.lines += joins
        self.lines.append("}")

    def varying_branch(self, node: Node, running: Running) -> None:
        phis = self.schedule.members[node]
        self.stage += map(self.definition, phis)
        for turn, side in enumerate(sorted((0, 1), key=lambda each: self.block_samples(node.data[each]))):
            if not self.block_samples(node.data[side]):
                self.stage += self.masked_side(node, side, turn == 0, running.lanes)
                continue
            inner = self.narrow(f"{self.identifier(node)}_{side}", self.side_mask(node, side, running.lanes), running)
            self.lines.append(f"if ({inner.groups}) {{")
            self.wave_block(node.data[side], inner)
            self.stage += [self.join(phi, side, turn == 0) for phi in phis]
            self.end_stage(inner)
            self.lines.append("}")

    def wave_exit(self, loop: Node, exit: Node, running: Running) -> None:
        results = self.members(loop, "result")
        if exit.varying:
            self.stage += [self.last_value(result, exit, running.lanes) for result in results]
            self.stage += [f"{running.lanes} &= ~{self.name(exit.args[0])};",
                           f"{running.groups} ^= (unsigned)!v_any({running.lanes}) << g;"]
            self.end_stage(running)
            self.lines.append(f"if (!{running.groups}) break;")
            return
        self.end_stage(running)
        self.lines.append(f"if ({self.name(exit.args[0])}) {{")
        self.assign(results, lambda result: self.last_value(result, exit, running.lanes), running)
        self.lines.append("break;\n}")

    def wave_loop(self, node: Node, running: Running) -> None:
        members = self.schedule.members[node]
        self.arrays.update(self.per_group.intersection(members))
        self.assign(members, self.first_value, running)
        inner = self.narrow(self.identifier(node), running.lanes, running) if node.varying else running
        self.lines.append("for (;;) {")
        for each in self.schedule.statements[node.data[0]]:
            if each.op == "exit":
                self.wave_exit(node, each, inner)
            else:
                self.wave_statement(each, inner)
        carried = self.members(node, "carried")
        self.stage += self.next_values([each for each in carried if each in self.per_group])
        self.end_stage(inner)
        self.lines += [*self.next_values([each for each in carried if each not in self.per_group]), "}"]

    def wave_statement(self, node: Node, running: Running) -> None:
        results = [each for each in self.schedule.members[node] if each.op != "carried"] or [node]
        differing = [each in self.per_group for each in results]
        chooses_arrays = node.op == "if" and node.args[0] not in self.per_group and len(results) > MAX_COPIED_PHIS
        if not any(differing):
            self.lines += list(self.statement(node, "splat_bool(1)"))
        elif all(differing) and not self.samples(node) and not chooses_arrays:
            self.stage += self.statement(node, running.lanes)
        elif node.op == "if":
            (self.varying_branch if node.varying else self.uniform_branch)(node, running)
        else:
            (self.wave_sample if node.op == "sample" else self.wave_loop)(node, running)

    def wave_block(self, block: Block, running: Running) -> None:
        for node in self.schedule.statements[block]:
            self.wave_statement(node, running)

    def shader(self, outputs: dict[str, Node]) -> list[str]:
        """For the groups of `wave`. `outputs` are by the C that assigns them."""
        running = Running("wave", "group->mask")
        for _ in range(2):  # The first time finds which values need arrays.
            self.lines, self.copies, self.stage_number = [], [], 0
            self.wave_block(self.schedule.root, running)
            self.stage += [f"{assignment}{self.vector(value)};" for assignment, value in outputs.items()]
            self.end_stage(running)
        return [*map(self.declaration, sorted(self.arrays, key=lambda each: each.number)), *self.copies, *self.lines]
