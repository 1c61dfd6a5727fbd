"""GLSL's operators and built-in functions, in terms of the graph's few operations on single numbers.

A vector is a tuple of nodes, and a matrix a tuple of columns.
"""

import math
from functools import reduce
from typing import Any, Callable

from ir import Graph, Node, Unsupported

Data = Any  # A node, or a tuple of these.

OPERATORS = {
    "FAdd": "add", "FSub": "sub", "FMul": "mul", "FNegate": "neg", "IAdd": "add", "ISub": "sub", "IMul": "mul",
    "SNegate": "neg", "SDiv": "idiv", "SMod": "imod", "BitwiseAnd": "and", "BitwiseOr": "or", "BitwiseXor": "xor",
    "ShiftLeftLogical": "shl", "ShiftRightLogical": "shr", "ShiftRightArithmetic": "sar", "LogicalAnd": "and",
    "LogicalOr": "or", "LogicalNot": "not", "LogicalNotEqual": "xor", "FOrdEqual": "eq", "FUnordNotEqual": "ne",
    "IEqual": "eq", "INotEqual": "ne", "FOrdLessThan": "lt", "FOrdLessThanEqual": "le", "SLessThan": "lt",
    "SLessThanEqual": "le", "ConvertFToS": "to_int", "ConvertSToF": "to_float",
    "VectorTimesScalar": "mul", "MatrixTimesScalar": "mul",
    "FAbs": "abs", "Floor": "floor", "Round": "round", "RoundEven": "round", "Sqrt": "sqrt", "Exp2": "exp2",
    "Log2": "log2", "Sin": "sin", "Cos": "cos", "Atan2": "atan2", "FMin": "min", "FMax": "max", "SMin": "min",
    "SMax": "max"}
SWAPPED = {"FOrdGreaterThan": "lt", "FOrdGreaterThanEqual": "le", "SGreaterThan": "lt", "SGreaterThanEqual": "le"}


def each(function: Callable[..., Data], *args: Data) -> Data:
    """Applies it to every component. A single number stands for all of them."""
    size = next((len(arg) for arg in args if isinstance(arg, tuple)), None)
    if size is None:
        return function(*args)
    return tuple(each(function, *(arg[i] if isinstance(arg, tuple) else arg for arg in args)) for i in range(size))


def leaves(data: Data) -> list[Node]:
    return [leaf for part in data for leaf in leaves(part)] if isinstance(data, tuple) else [data]


class Library:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        op, select, const, of = graph.op, graph.select, graph.const, self.of
        self.by_component: dict[str, Callable[..., Node]] = {
            "Not": lambda x: op("xor", x, -1),
            "LogicalEqual": lambda a, b: op("not", op("xor", a, b)),
            "IsNan": lambda x: op("ne", x, x),
            "IsInf": lambda x: op("lt", 3.4028234e38, op("abs", x)),
            "FMod": lambda x, y: op("sub", x, op("mul", y, op("floor", graph.node("div", "float", (x, y))))),
            "Fract": lambda x: op("sub", x, op("floor", x)),
            "Ceil": lambda x: op("neg", op("floor", op("neg", x))),
            "SAbs": lambda x: op("max", x, op("neg", x)),
            "FSign": lambda x: select(op("lt", 0, x), const(1), select(op("lt", x, 0), const(-1), const(0))),
            "FClamp": self.clamp,
            "SClamp": self.clamp,
            "FMix": lambda a, b, t: op("add", op("mul", a, op("sub", 1, t)), op("mul", b, t)),
            "Step": lambda edge, x: select(op("lt", x, edge), const(0), const(1)),
            "SmoothStep": self.smoothstep,
            "InverseSqrt": lambda x: op("div", 1, op("sqrt", x)),
            "Exp": lambda x: op("exp2", op("mul", x, 1 / math.log(2))),
            "Log": lambda x: op("mul", op("log2", x), math.log(2)),
            "Pow": self.power,
            "ConvertFToU": self.to_unsigned,
            "ConvertUToF": self.from_unsigned,
            "Tan": lambda x: op("div", op("sin", x), op("cos", x)),
            "Atan": lambda x: op("atan2", x, 1),
            "Asin": lambda x: op("atan2", x, op("sqrt", op("sub", 1, op("mul", x, x)))),
            "Acos": lambda x: op("atan2", op("sqrt", op("sub", 1, op("mul", x, x))), x)}
        self.whole: dict[str, Callable[..., Data]] = {
            "FDiv": self.divide,
            "Any": lambda v: self.total("or", v),
            "All": lambda v: self.total("and", v),
            "Dot": self.dot,
            "Length": self.length,
            "Distance": lambda a, b: self.length(of("sub", a, b)),
            "Normalize": lambda v: of("mul", v, op("div", 1, self.length(v))),
            "Cross": lambda a, b: tuple(op("sub", op("mul", a[i - 2], b[i - 1]), op("mul", a[i - 1], b[i - 2]))
                                        for i in range(3)),
            "Reflect": lambda v, n: of("sub", v, of("mul", n, op("mul", self.dot(n, v), 2))),
            "Refract": self.refract,
            "Transpose": lambda m: tuple(zip(*m)),
            "VectorTimesMatrix": lambda v, m: tuple(self.dot(v, column) for column in m),
            "MatrixTimesVector": self.transform,
            "MatrixTimesMatrix": lambda a, b: tuple(self.transform(a, column) for column in b),
            "VectorExtractDynamic": self.pick}

    def call(self, name: str, args: list[Data]) -> Data:
        if name in OPERATORS:
            return self.of(OPERATORS[name], *args)
        if name in SWAPPED:
            return self.of(SWAPPED[name], *reversed(args))
        if name in self.by_component:
            return each(self.by_component[name], *args)
        if name in self.whole:
            return self.whole[name](*args)
        raise Unsupported(f"the operation {name}")

    def of(self, op: str, *args: Data) -> Data:
        return each(lambda *parts: self.graph.op(op, *parts), *args)

    def total(self, op: str, vector: Data) -> Node:
        return reduce(lambda a, b: self.graph.op(op, a, b), leaves(vector))

    def dot(self, a: Data, b: Data) -> Node:
        return self.total("add", self.of("mul", a, b))

    def length(self, vector: Data) -> Node:
        return self.graph.op("sqrt", self.dot(vector, vector))

    def transform(self, matrix: Data, vector: Data) -> Data:
        return tuple(self.dot(row, vector) for row in zip(*matrix))

    def divide(self, a: Data, b: Data) -> Data:
        if isinstance(b, tuple) and len(set(b)) == 1:  # One division serves all components.
            return self.of("mul", a, self.graph.op("div", 1, b[0]))
        return self.of("div", a, b)

    def clamp(self, x: Node, low: Node | float, high: Node | float) -> Node:
        return self.graph.op("min", self.graph.op("max", x, low), high)

    def power(self, x: Node, y: Node) -> Node:
        """log2 stops at -126, which leaves a small power of zero far from zero."""
        op = self.graph.op
        result = op("exp2", op("mul", op("log2", x), y))
        if y.op == "const" and y.data >= 0.25:
            return result
        return self.graph.select(op("and", op("le", x, 0), op("lt", 0, y)), self.graph.const(0), result)

    def to_unsigned(self, x: Node) -> Node:
        op = self.graph.op
        return op("to_int", self.graph.select(op("lt", x, 2**31), x, op("sub", x, 2**32)))

    def from_unsigned(self, x: Node) -> Node:
        """In two exact halves, unless a mask or a shift has cleared the top bit."""
        op, last = self.graph.op, x.args[-1] if x.args else x
        if x.op in ("and", "shr", "const") and last.op == "const" and last.data > 0:
            return op("to_float", x)
        return op("add", op("mul", op("to_float", op("shr", x, 16)), 65536), op("to_float", op("and", x, 0xffff)))

    def smoothstep(self, low: Node, high: Node, x: Node) -> Node:
        op = self.graph.op
        t = self.clamp(op("div", op("sub", x, low), op("sub", high, low)), 0, 1)
        return op("mul", op("mul", t, t), op("sub", 3, op("mul", t, 2)))

    def refract(self, ray: Data, normal: Data, eta: Node) -> Data:
        op, cosine = self.graph.op, self.dot(normal, ray)
        k = op("sub", 1, op("mul", op("mul", eta, eta), op("sub", 1, op("mul", cosine, cosine))))
        along_normal = op("add", op("mul", eta, cosine), op("sqrt", k))
        bent = self.of("sub", self.of("mul", ray, eta), self.of("mul", normal, along_normal))
        return each(self.graph.select, op("lt", k, 0), self.graph.const(0), bent)

    def pick(self, items: Data, index: Node) -> Data:
        """An index that is out of range gives the last item."""
        result = items[-1]
        for i in reversed(range(len(items) - 1)):
            result = each(self.graph.select, self.graph.op("eq", index, i), items[i], result)
        return result
