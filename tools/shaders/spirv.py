"""Compiles one stage to SPIR-V with glslang, and reads it back through SPIRV-Tools' disassembler."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from source import Place


class Instruction(NamedTuple):
    op: str  # Without the "Op".
    result: str
    operands: list[str]  # The first is the result's type, if it has one.
    place: Place


@dataclass
class Function:
    parameters: list[str] = field(default_factory=list)
    blocks: dict[str, list[Instruction]] = field(default_factory=dict)  # By label. The first is the entry.


@dataclass
class Module:
    main: str = ""
    globals: dict[str, Instruction] = field(default_factory=dict)  # Types, constants and variables.
    names: dict[str, str] = field(default_factory=dict)  # A struct's member is at "TYPE.INDEX".
    locations: dict[str, int] = field(default_factory=dict)
    flat: set[str] = field(default_factory=set)
    centroid: set[str] = field(default_factory=set)
    no_perspective: set[str] = field(default_factory=set)
    functions: dict[str, Function] = field(default_factory=dict)


def disassemble(stage: Path) -> str:
    binary = stage.with_name(stage.name + ".spv")
    compiled = subprocess.run(["glslangValidator", "--quiet", "-G", "-g", "--auto-map-locations", "--auto-map-bindings",
                               "-o", binary, stage], capture_output=True, text=True, check=False)
    if compiled.returncode != 0:
        raise SystemExit(compiled.stdout.strip())
    return subprocess.run(["spirv-dis", "--raw-id", "--no-header", binary], capture_output=True, text=True,
                          check=True).stdout


def note_annotation(module: Module, op: str, operands: list[str]) -> None:
    if op == "EntryPoint":
        module.main = operands[1]
    elif op in ("Name", "MemberName"):
        module.names[".".join(operands[:-1])] = operands[-1]
    elif op == "Decorate" and operands[1] == "Location":
        module.locations[operands[0]] = int(operands[2])
    elif op == "Decorate" and operands[1] == "Flat":
        module.flat.add(operands[0])
    elif op == "Decorate" and operands[1] == "Centroid":
        module.centroid.add(operands[0])
    elif op == "Decorate" and operands[1] == "NoPerspective":
        module.no_perspective.add(operands[0])


def compile_stage(stage: Path) -> Module:
    module, function, place = Module(), None, Place(str(stage), 1)
    block: list[Instruction] = []
    for result, op, rest in re.findall(r'^ *(?:(%\d+) = )?Op(\w+)((?:"(?:[^"\\]|\\.)*"|.)*)', disassemble(stage), re.M):
        operands = [word.strip('"') for word in re.findall(r'"(?:[^"\\]|\\.)*"|\S+', rest)]
        if op == "Line":
            place = Place(module.globals[operands[0]].operands[0], int(operands[1]))
        elif op == "Function":
            function = module.functions[result] = Function()
        elif function is None:
            note_annotation(module, op, operands)
            module.globals[result] = Instruction(op, result, operands, place)
        elif op == "FunctionParameter":
            function.parameters.append(result)
        elif op == "Label":
            block = function.blocks[result] = []
        elif op not in ("FunctionEnd", "NoLine"):
            block.append(Instruction(op, result, operands, place))
    return module
