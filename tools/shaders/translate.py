"""Translates one shader to C for the CPU device. The build runs it after generate.py.

Usage: translate.py OUTPUT FOLDER NAME

It reads OUTPUT/FOLDER/NAME.vert and NAME.frag, and writes NAME.c beside them, which defines a `cpu_program`.
"""

import sys
from pathlib import Path
from typing import Iterator

from emit import Emitter
from generate import write_if_changed
from inputs import Group, c_structs, stage_groups
from ir import Node
from schedule import Schedule
from source import Line, Place, ShaderError
from spirv import compile_stage
from stages import FragmentStage, VertexStage
from waves import WaveEmitter

MAX_VARYINGS = 32  # As in program.h.


def group_pointers(groups: list[Group]) -> Iterator[str]:
    for index, group in enumerate(groups):
        yield f"const {group.name}_inputs *restrict {group.name}_group = inputs[{index}];"


def vertex_kernel(name: str, groups: list[Group], stage: VertexStage, outputs: list[Node]) -> Iterator[str]:
    emitter = Emitter(Schedule(stage.graph.root, outputs))
    yield f"static void {name}(const void *const *inputs, const vertex_batch *in, vertex_row *restrict out) {{"
    yield from group_pointers(groups)
    yield "for (int at = 0; at < in->count; at += LANES) {"
    yield from emitter.block(stage.graph.root, "splat_bool(1)")
    yield from (f"store_float(out[{row}] + at, {emitter.vector(value)});" for row, value in enumerate(outputs))
    yield "}\n}"


def stage_pair(name: str, groups: list[Group], vertex: VertexStage | None, fragment: FragmentStage,
               outputs: dict[str, Node]) -> Iterator[str]:
    """A `cpu_stages`: a fragment kernel, and a vertex kernel for just the varyings that it reads."""
    outputs = outputs | {"group->mask &= ~": fragment.discarded()}
    emitter = WaveEmitter(Schedule(fragment.graph.root, outputs.values()))
    yield (f"static void {name}_fragments(const void *const *inputs, const triangle_batch *batch, "
           "fragment_group *restrict groups, int count) {")
    yield from group_pointers(groups)
    yield "for (; count > 0; groups += WAVE_GROUPS, count -= WAVE_GROUPS) {"
    yield "const unsigned wave = (1u << mini(count, WAVE_GROUPS)) - 1;"
    yield from emitter.shader(outputs)
    yield "}\n}"
    varyings = emitter.varyings
    if len(varyings) > MAX_VARYINGS:
        raise fragment.refusal(f"more than {MAX_VARYINGS} numbers between the stages")
    if vertex:
        yield from vertex_kernel(f"{name}_varyings", groups, vertex, vertex.varyings(varyings))
    rows = [varyings.index(each) if each in varyings else -1 for each in (("gl_PointCoord", 0), ("gl_PointCoord", 1))]
    flat_rows = sum(1 << row for row, varying in enumerate(varyings) if varying in fragment.flat)
    yield (f"static const cpu_stages {name} = {{{name + '_varyings' if vertex else 'NULL'}, {name}_fragments, "
           f"{len(varyings)}, {{{rows[0]}, {rows[1]}}}, {flat_rows}u}};")


def translate(folder: Path, name: str) -> Iterator[str]:
    paths = [folder / f"{name}.{stage}" for stage in ("vert", "frag")]
    found = [stage_groups([Line(Place(str(path), 0), code) for code in path.read_text().splitlines()
                           if not code.startswith("#")]) for path in paths]
    groups = [group for _, group in sorted((found[0] | found[1]).items())]
    fragment, vertex = FragmentStage(compile_stage(paths[1]), groups), None
    yield '#include "device/cpu/kernels/sampling.h"\n#include "device/cpu/kernels/program.h"'
    yield from c_structs(groups)  # Only its own, so that a change to another shader does not compile it again.
    if "void main" in paths[0].read_text():
        module = compile_stage(paths[0])
        vertex, placing = VertexStage(module, groups, False), VertexStage(module, groups, True)
        yield from vertex_kernel(f"{name}_position", groups, placing, placing.position())
    yield from stage_pair(f"{name}_shading", groups, vertex, fragment, fragment.colors())
    discards = fragment.discarded() is not fragment.graph.false
    if discards:
        yield from stage_pair(f"{name}_coverage", groups, vertex, fragment,
                              {"group->samples &= ~": fragment.uncovered_samples()})
    parts = (f"{name}_position" if vertex else "NULL", f"&{name}_shading", f"&{name}_coverage" if discards else "NULL")
    yield f"const cpu_program FOR_THIS_ISA({name}_program) = {{{', '.join(parts)}}};"


def main(output: str, folder: str, name: str) -> None:
    target = Path(output, folder)
    try:
        write_if_changed(target / f"{name}.c", translate(target, name))
    except ShaderError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    sys.setrecursionlimit(20000)  # A long chain of arithmetic is differentiated by recursion.
    main(*sys.argv[1:])
