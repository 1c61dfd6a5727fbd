"""Writes each shader's description, which src/device/shader.h declares: its inputs, and its text for OpenGL."""

import json
import re
from typing import Iterator

from inputs import Group, all_groups, shader_groups
from source import Line, Shader, with_line_marks


def c_group(group: Group) -> Iterator[str]:
    struct = group.name + "_inputs"
    textures = "".join(f'{{"{group.name}_{each.name}", offsetof({struct}, {each.name}), '
                       f'{int("Shadow" in each.type)}}}, ' for each in group.samplers)
    block_size = f"offsetof({struct}, {group.samplers[0].name})" if group.samplers else f"sizeof({struct})"
    yield f"static const shader_texture {group.name}_textures[] = {{{textures}{{0}}}};"
    yield (f'static const shader_group {group.name}_group = {{"{group.block}", sizeof({struct}), {block_size}, '
           f"{group.name}_textures, {len(group.samplers)}}};")


def find_switches(groups: list[Group]) -> dict[str, str]:
    """For each expression that OpenGL gets as a constant, its shader_switch."""
    switches = {}
    for index, group in enumerate(groups):
        struct = group.name + "_inputs"
        for each in group.members:
            if each.type == "bool":
                switches[f"{group.name}.{each.name}"] = f"{{{index}, offsetof({struct}, {each.name}), false}}"
        for each in group.samplers:
            switches[f"bound({group.name}_{each.name})"] = f"{{{index}, offsetof({struct}, {each.name}), true}}"
    return switches


def c_shader(shader: Shader) -> Iterator[str]:
    groups = shader_groups(shader)
    switches = find_switches(groups)
    used: dict[str, int] = {}
    files = {path: str(index) for index, path in enumerate(
        dict.fromkeys(line.place.path for line in shader.vertex + shader.fragment))}

    def as_constant(found: re.Match[str]) -> str:
        return f"SWITCH_{used.setdefault(found[0], len(used))}" if found[0] in switches else found[0]

    def c_text(lines: list[Line]) -> str:
        text = (re.sub(r"\bbound\(\w+\)|(?<![\w.])\w+\.\w+", as_constant, line.strip())
                for line in with_line_marks(lines, files))
        return "\n".join(json.dumps(line + "\n") for line in text) or "NULL"

    yield f"extern const struct cpu_program {shader.name}_program_portable, {shader.name}_program_avx2;"
    yield f"const shader {shader.name}_shader_description = {{"
    yield f".cpu_programs = CPU_PROGRAMS({shader.name}_program),"
    yield f'.name = "{shader.name}",'
    yield f".groups = {{{', '.join(f'&{group.name}_group' for group in groups)}}}, .group_count = {len(groups)},"
    yield f".glsl = {{.vertex = {c_text(shader.vertex)},\n.fragment = {c_text(shader.fragment)},"
    yield f".files = (const char *const[]){{{', '.join(map(json.dumps, files))}}}, .file_count = {len(files)},"
    yield f".switches = (const shader_switch[]){{{''.join(switches[each] + ', ' for each in used)}{{0}}}},"
    yield f".switch_count = {len(used)}}}}};"


def c_descriptions(shaders: list[Shader], header: str) -> Iterator[str]:
    yield f'#include "{header}"'
    for group in all_groups(shaders):
        yield from c_group(group)
    for shader in shaders:
        yield from c_shader(shader)
