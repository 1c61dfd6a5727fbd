"""Runs a SPIR-V module on nodes in place of numbers. That inlines its functions, and leaves a graph of its outputs."""

from typing import Any, Callable, NamedTuple, Optional

from control_flow import BREAKING, SKIPPING, ControlFlow
from derivatives import Derivatives
from ir import Graph, Node, Unsupported
from library import Data, Library, each
from sampling import Sampling, Texture
from source import Place, ShaderError
from spirv import Function, Instruction, Module

DISCARDED = "discarded"
SCALAR_KINDS = {"TypeFloat": "float", "TypeInt": "int", "TypeBool": "bool"}


class Pointer(NamedTuple):
    variable: Any  # A key of the variables, or the id of a global that the stage supplies.
    path: tuple[Node, ...] = ()


class Loop(NamedTuple):
    end: str
    step: str


class Frame:
    """One call of a function."""

    def __init__(self, function: Function, values: dict[str, Data]) -> None:
        self.blocks, self.values = function.blocks, values
        self.loop: Optional[Loop] = None


class Interpreter:
    """A subclass supplies the stage's inputs."""

    def __init__(self, module: Module) -> None:
        self.module, self.graph = module, Graph()
        self.flow, self.library = ControlFlow(self.graph), Library(self.graph)
        self.derivatives = Derivatives(self.graph)
        self.sampling = Sampling(self.graph, self.derivatives)
        # The GLSL functions whose bodies are only for OpenGL.
        self.kernels: dict[str, Callable[..., Data]] = {
            "group_min": self.graph.group_min, "shadow_tent": self.sampling.shadow_tent,
            "samples_may_differ": self.sampling.samples_may_differ}
        self.flow.variables[DISCARDED] = self.graph.false
        self.frame = Frame(Function(), {})
        self.place = Place("", 0)  # Of the instruction in hand.

    def load_input(self, variable: str) -> Data:
        raise NotImplementedError

    def check_output(self, pointer: Pointer) -> None:
        """Raises Unsupported if the stage cannot write there."""
        raise NotImplementedError

    def refusal(self, what: object) -> ShaderError:
        return ShaderError(self.place, f"the CPU device cannot run {what}")

    def run_main(self) -> None:
        for variable in self.module.globals.values():
            if variable.op == "Variable" and variable.operands[1] in ("Private", "Output"):
                self.flow.variables[variable.result] = self.zero(self.pointee(variable.result))
        try:
            self.call(self.module.main, [], None)
        except Unsupported as error:
            raise self.refusal(error) from None

    # Types and values

    def pointee(self, variable: str) -> str:
        return self.module.globals[self.module.globals[variable].operands[0]].operands[1]

    def part_types(self, type_id: str) -> list[str]:
        _, _, operands, _ = definition = self.module.globals[type_id]
        if definition.op == "TypeStruct":
            return operands
        return [operands[0]] * (self.value(operands[1]).data if definition.op == "TypeArray" else int(operands[1]))

    def zero(self, type_id: str) -> Data:
        kind = SCALAR_KINDS.get(self.module.globals[type_id].op)
        return self.graph.const(0, kind) if kind else tuple(map(self.zero, self.part_types(type_id)))

    def value(self, name: str) -> Data:
        if name in self.frame.values:
            return self.frame.values[name]
        op, _, operands, _ = self.module.globals[name]
        if op == "Constant":
            kind = SCALAR_KINDS[self.module.globals[operands[0]].op]
            return self.graph.const(float.fromhex(operands[1]) if "x" in operands[1] else float(operands[1]), kind)
        if op == "ConstantComposite":
            return tuple(map(self.value, operands[1:]))
        if op == "Variable":
            return Pointer(name)
        return self.graph.true if op == "ConstantTrue" else self.zero(operands[0])

    # Variables

    def load_uniform(self, type_id: str, code: str, indices: tuple[Node, ...], path: tuple[Node, ...]) -> Data:
        """`code` is the C for a part of a group's struct, with {0} and so on for `indices`."""
        op = self.module.globals[type_id].op
        if op in SCALAR_KINDS:
            return self.graph.input(SCALAR_KINDS[op], code, *indices)
        parts = self.part_types(type_id)
        if not path:
            return tuple(self.load_uniform(type_id, code, indices, (self.graph.const(i, "int"),))
                         for i in range(len(parts)))
        if path[0].op == "const":
            part, index = parts[path[0].data], str(path[0].data)
        elif path[0].varying:
            raise Unsupported("a uniform array whose index differs between pixels; use a texture")
        else:
            part, index, indices = parts[0], f"clamp_index({{{len(indices)}}}, {len(parts)})", indices + path[:1]
        step = {"TypeVector": f".at[{index}]", "TypeMatrix": f".column[{index}]", "TypeArray": f"[{index}]"}.get(op)
        code += step or "." + self.module.names[f"{type_id}.{index}"]
        return self.load_uniform(part, code, indices, path[1:])

    def load(self, pointer: Pointer) -> Data:
        if pointer.variable in self.flow.variables:
            data = self.flow.variables[pointer.variable]
        elif self.module.globals[pointer.variable].operands[1] == "Uniform":
            block = self.module.names[pointer.variable]
            return self.load_uniform(self.pointee(pointer.variable), f"(*{block}_group)", (), pointer.path)
        else:
            data = self.load_input(pointer.variable)
        for index in pointer.path:
            data = data[index.data] if index.op == "const" else self.library.pick(data, index)
        return data

    def replaced(self, whole: Data, path: tuple[Node, ...], part: Data) -> Data:
        if not path:
            return part
        return tuple(old if path[0].op == "const" and path[0].data != i else
                     each(self.graph.select, self.graph.op("eq", path[0], i), self.replaced(old, path[1:], part), old)
                     for i, old in enumerate(whole))

    def store(self, pointer: Pointer, data: Data) -> None:
        variables, declared = self.flow.variables, self.module.globals.get(pointer.variable)
        if declared and declared.operands[1] == "Output":
            self.check_output(pointer)
        variables[pointer.variable] = self.replaced(variables[pointer.variable], pointer.path, data)

    # Instructions

    def call(self, name: str, arguments: list[Data], result_type: Optional[str]) -> Data:
        function, flow = self.module.functions[name], self.flow
        caller, loop_block = self.frame, flow.loop_block
        frame = self.frame = Frame(function, dict(zip(function.parameters, arguments)))
        flow.loop_block = None
        flow.variables[frame, "result"] = self.zero(result_type) if result_type else ()
        try:
            self.run(next(iter(function.blocks)), None)
        finally:
            self.frame, flow.loop_block = caller, loop_block
        result = flow.variables[frame, "result"]
        flow.variables = {key: value for key, value in flow.variables.items() if key[0] is not frame}
        flow.variables[SKIPPING] = self.graph.false
        return result

    def construct(self, type_id: str, parts: list[Data]) -> Data:
        if self.module.globals[type_id].op != "TypeVector":
            return tuple(parts)
        return tuple(component for part in parts for component in (part if isinstance(part, tuple) else (part,)))

    def bitcast(self, like: Node, value: Node) -> Node:
        if like.kind == value.kind:
            return value
        return self.graph.op("bits_float" if like.kind == "float" else "float_bits", value)

    def evaluate(self, instruction: Instruction) -> Data:
        op, name, (type_id, *operands), _ = instruction
        value, graph = self.value, self.graph
        if op == "Variable":
            pointee = self.module.globals[type_id].operands[1]
            self.flow.variables[self.frame, name] = value(operands[1]) if len(operands) > 1 else self.zero(pointee)
            return Pointer((self.frame, name))
        if op == "Phi":
            return self.flow.variables.pop((self.frame, name))
        if op == "FunctionCall" and (kernel := self.kernels.get(self.module.names[operands[0]].partition("(")[0])):
            return kernel(*(self.load(value(each)) for each in operands[1:]))
        if op == "FunctionCall":
            returns = self.module.globals[type_id].op != "TypeVoid"
            return self.call(operands[0], list(map(value, operands[1:])), type_id if returns else None)
        if op == "ExtInst":
            return self.library.call(operands[1], list(map(value, operands[2:])))
        if op == "VectorShuffle":
            return tuple((value(operands[0]) + value(operands[1]))[int(index)] for index in operands[2:])
        if op == "CompositeExtract":
            data = value(operands[0])
            for index in operands[1:]:
                data = data[int(index)]
            return data
        if op == "CompositeInsert":
            return self.replaced(value(operands[1]), tuple(graph.const(int(index), "int") for index in operands[2:]),
                                 value(operands[0]))
        args = [value(operand) if operand[0] == "%" else operand for operand in operands]
        if op.startswith("Image"):
            return self.sampling.call(op, args)
        derivative = self.derivatives.of
        special: dict[str, Callable[[], Data]] = {
            "Load": lambda: self.load(args[0]),
            "AccessChain": lambda: Pointer(args[0].variable, args[0].path + tuple(args[1:])),
            "CompositeConstruct": lambda: self.construct(type_id, args),
            "Undef": lambda: self.zero(type_id),
            "Select": lambda: each(graph.select, *args),
            "Bitcast": lambda: each(self.bitcast, self.zero(type_id), args[0]),
            "DPdx": lambda: each(lambda x: derivative(x, 0), args[0]),
            "DPdy": lambda: each(lambda x: derivative(x, 1), args[0]),
            "Fwidth": lambda: each(lambda x: graph.op("add", *(graph.op("abs", derivative(x, i)) for i in (0, 1))),
                                   args[0])}
        return special[op]() if op in special else self.library.call(op, args)

    def execute(self, instruction: Instruction) -> None:
        self.place = instruction.place
        if instruction.op == "Store":
            data = self.value(instruction.operands[1])
            if isinstance(data, Texture):
                raise Unsupported("a sampler in a variable")
            self.store(self.value(instruction.operands[0]), data)
        elif instruction.result:
            self.frame.values[instruction.result] = self.evaluate(instruction)
        elif instruction.op not in ("SelectionMerge", "LoopMerge"):
            raise Unsupported(f"the operation {instruction.op}")

    # Control flow

    def follow_edge(self, source: str, target: str) -> Optional[str]:
        """Returns the label to go on at, or None after a `break`."""
        for op, name, operands, _ in self.frame.blocks[target]:
            if op == "Phi":
                self.flow.variables[self.frame, name] = self.value(operands[operands.index(source) - 1])
        if self.frame.loop and target == self.frame.loop.end:
            self.flow.variables[SKIPPING] = self.flow.variables[BREAKING] = self.graph.true
            return None
        return target

    def reaches(self, label: str, goal: str, visited: set[str]) -> bool:
        if label == goal or label in visited or label in (self.frame.loop or ()):
            return label == goal
        visited.add(label)
        op, _, operands, _ = self.frame.blocks[label][-1]
        targets = operands[:1] if op == "Branch" else operands[1:3] if op == "BranchConditional" else []
        return op == "Kill" or any(self.reaches(target, goal, visited) for target in targets)

    def run_branch(self, label: str, stop: Optional[str]) -> Optional[str]:
        """Returns the label to go on at, or None if it has run all the way to `stop`."""
        *body, (_, _, (condition, *targets), _) = self.frame.blocks[label]
        if body and body[-1].op == "SelectionMerge":
            merge = body[-1].operands[0]
        else:  # A loop's own test.
            merge = next(target for target in targets if self.frame.loop and target != self.frame.loop.end)
        # What follows an early `return` belongs to the other side.
        is_early = not self.flow.is_in_loop_body() and not all(self.reaches(each, merge, set()) for each in targets)
        end = stop if is_early else merge
        self.flow.branch(self.value(condition), lambda: self.run(self.follow_edge(label, targets[0]), end),
                         lambda: self.run(self.follow_edge(label, targets[1]), end))
        self.flow.settle_breaks()
        skipping = self.flow.variables[SKIPPING]
        if is_early or skipping is self.graph.true:
            return None
        if skipping is self.graph.false:
            return merge

        def rest() -> None:
            self.flow.variables[SKIPPING] = self.graph.false
            self.run(merge, stop)

        self.flow.branch(skipping, lambda: None, rest)
        return None

    def run_loop(self, header: str, loop: Loop) -> None:
        outer, self.frame.loop = self.frame.loop, loop
        try:
            self.flow.loop(lambda: self.run(header, loop.step, opens_part=True),
                           lambda: self.run(loop.step, header, opens_part=True))
        finally:
            self.frame.loop = outer

    def run(self, label: Optional[str], stop: Optional[str], opens_part: bool = False) -> None:
        """Runs blocks from `label` until it comes to `stop`, or jumps away.

        With `opens_part`, the label starts a loop's body or its step, and was not jumped to.
        """
        while label is not None and label != stop:
            loop = self.frame.loop
            if loop and label == loop.step and not opens_part:  # A `continue`.
                self.flow.variables[SKIPPING] = self.graph.true
                return
            *body, last = self.frame.blocks[label]
            if body and body[-1].op == "LoopMerge" and not opens_part:
                self.run_loop(label, Loop(*body[-1].operands[:2]))
                label = body[-1].operands[0]
                continue
            opens_part = False
            for instruction in body:
                self.execute(instruction)
            label = self.jump(label, last, stop)

    def jump(self, label: str, last: Instruction, stop: Optional[str]) -> Optional[str]:
        variables = self.flow.variables
        if last.op == "Branch":
            return self.follow_edge(label, last.operands[0])
        if last.op == "BranchConditional":
            return self.run_branch(label, stop)
        if last.op == "Kill":
            variables[DISCARDED] = self.graph.true
        elif last.op in ("Return", "ReturnValue") and not self.frame.loop:
            variables[self.frame, "result"] = self.value(last.operands[0]) if last.operands else ()
            variables[SKIPPING] = self.graph.true
        elif last.op != "Unreachable":
            self.place = last.place
            raise Unsupported("a `switch`; use `if`" if last.op == "Switch" else
                              "a `return` inside a loop; use `break`")
        return None
