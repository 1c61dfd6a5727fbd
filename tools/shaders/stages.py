"""The inputs and outputs of the two stages, as src/device/cpu/kernels/program.h lays them out."""

import itertools

from inputs import Group
from interpreter import DISCARDED, Interpreter, Pointer
from ir import Node, Unsupported
from library import Data, each, leaves
from sampling import Texture
from spirv import Module

STREAMS, INSTANCE_VECTORS, COLORS = 8, 4, 2  # As in device.h. The instance's locations follow the streams'.
CLIP_DISTANCES = 2  # Their place in gl_PerVertex.
MAX_EXTRAPOLATION = 16  # In widths of the triangle.
SAMPLE_MASK = "uncovered_samples"  # The output behind cover_samples.
Varying = tuple[str, int]  # A name and a component.


class Stage(Interpreter):
    def __init__(self, module: Module, groups: list[Group]) -> None:
        super().__init__(module)
        self.textures = {f"{group.name}_{sampler.name}": Texture(f"&{group.name}_group->{sampler.name}", sampler.type)
                         for group in groups for sampler in group.samplers}

    def load_input(self, variable: str) -> Data:
        name = self.module.names[variable]
        return self.textures[name] if name in self.textures else self.load_stage_input(variable, name)

    def load_stage_input(self, variable: str, name: str) -> Data:
        raise NotImplementedError

    def outputs(self) -> dict[str, Data]:
        return {each.result: self.flow.variables[each.result] for each in self.module.globals.values()
                if each.op == "Variable" and each.operands[1] == "Output"}

    def refuse_block(self, variable: str) -> None:
        if self.module.globals[self.pointee(variable)].op == "TypeStruct":
            raise Unsupported("a struct or a block between the stages")

    def as_float(self, value: Node) -> Node:
        return self.graph.op("bits_float", value) if value.kind == "int" else value


class VertexStage(Stage):
    """With `one_instance`, all lanes belong to the same instance."""

    def __init__(self, module: Module, groups: list[Group], one_instance: bool) -> None:
        super().__init__(module, groups)
        self.one_instance = one_instance
        self.run_main()

    def attribute(self, location: int, like: Data) -> Data:
        graph, count = self.graph, len(leaves(like))
        if location >= STREAMS + INSTANCE_VECTORS:
            raise Unsupported(f"a vertex input at location {location}")
        if location >= STREAMS and self.one_instance:
            code = f"in->instances->vectors[{location - STREAMS}]"
            parts = [graph.input("float", f"{code}.at[{i}]") for i in range(count)]
        else:
            code = (f"fetch_attribute(in, at, {location}, {count})" if location < STREAMS else
                    f"fetch_instance(in, at, {location - STREAMS})")
            vector = graph.node("texel", "texel", (), code, True)
            parts = [graph.node("channel", "float", (vector,), i) for i in range(count)]
        return tuple(parts) if isinstance(like, tuple) else parts[0]

    def load_stage_input(self, variable: str, name: str) -> Data:
        if name == "gl_VertexID":
            return self.graph.input("int", "load_int(in->vertices + at)", varying=True)
        like = self.zero(self.pointee(variable))
        is_array = self.module.globals[self.pointee(variable)].op == "TypeArray"
        if name.startswith("gl_") or leaves(like)[0].kind != "float" or is_array:
            raise Unsupported(f"the vertex input {name}")
        location = self.module.locations[variable]
        if isinstance(like, tuple) and isinstance(like[0], tuple):
            return tuple(self.attribute(location + i, column) for i, column in enumerate(like))
        return self.attribute(location, like)

    def check_output(self, pointer: Pointer) -> None:
        if self.module.names.get(self.pointee(pointer.variable)) != "gl_PerVertex":
            self.refuse_block(pointer.variable)
        elif pointer.path[0].equals(CLIP_DISTANCES) and len(self.flow.variables[pointer.variable][CLIP_DISTANCES]) > 1:
            raise Unsupported("more than one gl_ClipDistance")

    def position(self) -> list[Node]:
        """In the order of `vertex_row`."""
        block = next((data for variable, data in self.outputs().items() if not self.module.names.get(variable)), None)
        if block is None:
            raise self.refusal("a vertex stage that does not set gl_Position")
        position, point_size, clip_distances = block[:3]
        return [*position, clip_distances[0], point_size]

    def varyings(self, wanted: list[Varying]) -> list[Node]:
        written = {self.module.names.get(variable): leaves(data) for variable, data in self.outputs().items()}
        return [self.as_float(written[name][i]) if name in written else self.graph.const(0) for name, i in wanted]


class FragmentStage(Stage):
    def __init__(self, module: Module, groups: list[Group]) -> None:
        super().__init__(module, groups)
        graph, op = self.graph, self.graph.op
        self.flat: set[Varying] = set()
        self.coordinates = tuple(graph.input("float", f"group->{axis}", varying=True) for axis in "xy")
        self.derivatives.given[self.coordinates[0]] = lambda axis: graph.const(axis == 0)
        self.derivatives.given[self.coordinates[1]] = lambda axis: graph.const(axis == 1)
        # Perspective-correct barycentrics: each corner's plane over the sum of the three.
        planes = [[graph.input("float", f"of_triangle(group, batch->planes[{corner}][{term}])", varying=True)
                   for term in range(3)] for corner in range(3)]
        x, y = (op("sub", at, graph.input("float", f"batch->origin.{axis}"))
                for at, axis in zip(self.coordinates, "xy"))
        shares = tuple(op("add", op("mul", a, x), op("add", op("mul", b, y), c)) for a, b, c in planes)
        # With MSAA a pixel's centre may lie outside the triangle. A centroid varying is then taken at its edge. So are
        # the others, if the centre is far outside or beyond the triangle's horizon.
        inside = tuple(op("max", share, 1e-30) for share in shares)
        total, inside_total = self.library.total("add", shares), self.library.total("add", inside)
        self.centroid_weights = [op("mul", share, op("div", 1, inside_total)) for share in inside]
        is_near = op("lt", inside_total, op("mul", total, MAX_EXTRAPOLATION))
        scale = op("div", 1, graph.select(is_near, total, inside_total))
        self.weights = [op("mul", graph.select(is_near, *each), scale) for each in zip(shares, inside)]
        self.weight_slopes = []
        for axis in (0, 1):
            total = self.library.total("add", tuple(plane[axis] for plane in planes))
            self.weight_slopes.append([op("mul", op("sub", plane[axis], op("mul", weight, total)), scale)
                                       for plane, weight in zip(planes, self.weights)])
        self.run_main()

    def corner(self, varying: Varying, corner: int) -> Node:
        return self.graph.node("corner", "float", (), (varying, corner), True)

    def interpolate(self, varying: Varying, weights: list[Node]) -> Node:
        op, dot = self.graph.op, self.library.dot
        value = dot(tuple(self.corner(varying, i) for i in range(3)), tuple(weights))
        self.derivatives.given[value] = lambda axis: dot(
            tuple(op("sub", self.corner(varying, i), self.corner(varying, 0)) for i in (1, 2)),
            tuple(self.weight_slopes[axis][1:]))
        return value

    def load_stage_input(self, variable: str, name: str) -> Data:
        if name == "gl_FragCoord":
            missing = self.graph.node("refused", "float", (), self.refusal("gl_FragCoord.z or .w; use a varying"), True)
            return (*self.coordinates, missing, missing)
        if name == "gl_FrontFacing":
            return self.graph.op("lt", 0, self.graph.input("float", "of_triangle(group, batch->facing)", varying=True))
        if name.startswith("gl_") and name != "gl_PointCoord":
            raise Unsupported(f"the fragment input {name}")
        if variable in self.module.no_perspective:
            raise Unsupported("a noperspective varying")
        self.refuse_block(variable)
        components = itertools.count()

        def read(like: Node) -> Node:
            varying = (name, next(components))
            if variable not in self.module.flat:
                return self.interpolate(varying, self.centroid_weights if variable in self.module.centroid else
                                        self.weights)
            self.flat.add(varying)
            return self.bitcast(like, self.corner(varying, 0))

        return each(read, self.zero(self.pointee(variable)))

    def check_output(self, pointer: Pointer) -> None:
        name, variable = self.module.names[pointer.variable], pointer.variable
        if name.startswith("gl_") or self.module.globals[self.pointee(variable)].op == "TypeArray":
            raise Unsupported(f"the output {name}")
        if self.module.locations[variable] >= COLORS and name != SAMPLE_MASK:
            raise Unsupported(f"the output {name}, since a pass has only {COLORS} colour targets")

    def discarded(self) -> Node:
        node: Node = self.flow.variables[DISCARDED]
        return node

    def uncovered_samples(self) -> Node:
        found: list[Node] = [data for variable, data in self.outputs().items()
                             if self.module.names[variable] == SAMPLE_MASK]
        return found[0] if found else self.graph.const(0, "int")

    def colors(self) -> dict[str, Node]:
        """By the C that assigns them."""
        colors = {}
        for variable, data in self.outputs().items():
            location = self.module.locations.get(variable, COLORS)
            for i, value in enumerate(leaves(data)[:4] if location < COLORS else []):
                colors[f"group->colors[{location}].c[{i}] = "] = self.as_float(value)
        return colors
