"""Texture lookups, as calls of the samplers in src/device/cpu/kernels/sampling.h."""

from dataclasses import dataclass

from derivatives import Derivatives
from ir import Graph, Node, Unsupported
from library import Data


@dataclass(frozen=True)
class Texture:
    binding: str  # The C for its texture_binding.
    type: str  # As GLSL names it.


class Sampling:
    def __init__(self, graph: Graph, derivatives: Derivatives) -> None:
        self.graph, self.derivatives = graph, derivatives

    def lookup(self, function: str, texture: Texture, *args: Node, extra: str = "") -> Node:
        """The emitter fills in which channels are wanted, and which lanes."""
        holes = "".join(f", {{{i}}}" for i in range(len(args)))
        code = f"{function}({texture.binding}{holes}{extra}, {{channels}})"
        return self.graph.node("texel", "texel", args, code, True)

    def sample(self, function: str, texture: Texture, **coordinates: Node) -> Data:
        """The keywords are members of `sample_coordinates`."""
        graph = self.graph
        args = tuple(each if each.varying else graph.node("splat", "float", (each,), None, True)
                     for each in coordinates.values())
        return self.channels(texture, graph.node("sample", "texel", args, (function, texture.binding, *coordinates)))

    def channels(self, texture: Texture, texel: Node) -> Data:
        parts = (self.graph.node("channel", "float", (texel,), i) for i in range(4))
        return tuple(self.graph.op("float_bits", part) if texture.type[0] in "ui" else part for part in parts)

    def fetch(self, texture: Texture, at: Data) -> Data:
        graph = self.graph
        if "Buffer" not in texture.type:
            layer = at[2] if len(at) > 2 else graph.const(0, "int")
            return self.channels(texture, self.lookup("fetch_texel", texture, at[0], at[1], layer))
        if at.varying:
            return self.channels(texture, self.lookup("fetch_buffer", texture, at, extra=", {mask}"))
        kind = "int" if texture.type[0] in "ui" else "float"
        return tuple(graph.input(kind, f"buffer_{kind}({texture.binding}, {{0}}, {i})", at) for i in range(4))

    def shadow_tent(self, texture: Texture, at: Data, slope: Data) -> Data:
        return self.sample("sample_shadow_tent", texture, u=at[0], v=at[1], layer=at[2], depth=at[3], slope_u=slope[0],
                           slope_v=slope[1])[0]

    def samples_may_differ(self, texture: Texture, at: Data) -> Data:
        return self.graph.node("call", "bool", at, f"samples_may_differ({texture.binding}, {{0}}, {{1}})", True)

    def mip_for(self, texture: Texture, along_x: Data, along_y: Data) -> Node:
        code = f"mip_for({texture.binding}, {{0}}, {{1}}, {{2}}, {{3}})"
        return self.graph.node("call", "float", (*along_x[:2], *along_y[:2]), code, True)

    def call(self, op: str, args: list[Data]) -> Data:
        texture, graph = args[0], self.graph
        if op == "Image":
            return texture
        if texture.type.endswith("2DMS") and op == "ImageFetch":
            return self.channels(texture, self.lookup("fetch_sample", texture, *args[1], args[3]))
        if texture.type.lstrip("ui") not in ("sampler2D", "sampler2DArray", "sampler2DArrayShadow", "samplerBuffer"):
            raise Unsupported(f"a {texture.type}")
        if op.startswith("ImageQuerySize"):
            if len(args) > 1 and not args[1].equals(0):
                raise Unsupported("the textureSize of a smaller mip")
            size = tuple(graph.input("int", f"texture_size({texture.binding}, {axis})") for axis in range(3))
            return size[0] if "Buffer" in texture.type else size if "Array" in texture.type else size[:2]
        at, options = args[1], args[3:] if "Dref" in op else args[2:]
        option = options[0] if options else None
        if op == "ImageFetch" and (option is None or option == "Lod" and options[1].equals(0)):
            return self.fetch(texture, at)
        if op == "ImageFetch" or option not in (None, "Bias", "Lod", "Grad") or "Proj" in op or "Sample" not in op:
            raise Unsupported("a lookup with an offset, a projection or a texelFetch of a smaller mip")
        place = {"u": at[0], "v": at[1]} | ({"layer": at[2]} if "Array" in texture.type else {})
        if "Dref" in op:
            return self.sample("sample_shadow", texture, **place, depth=args[2])[0]
        if option == "Lod" and options[1].equals(0):
            return self.sample("sample_base", texture, **place)
        if option == "Lod":
            mip = options[1]
        elif option == "Grad":
            mip = self.mip_for(texture, options[1], options[2])
        else:
            mip = self.mip_for(texture, *([self.derivatives.of(part, axis) for part in at[:2]] for axis in (0, 1)))
            mip = graph.op("add", mip, options[1]) if option == "Bias" else mip
        return self.sample("sample_mips", texture, **place, mip=mip)
