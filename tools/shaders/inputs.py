"""Reads the inputs that shaders declare, and writes them as C structs.

A group is a uniform block, with the samplers whose names start with the block's: `uniform Bloom {...} bloom;` and
`uniform sampler2D bloom_source;` become `bloom_inputs`, which has a member `source`.
"""

import re
from dataclasses import dataclass, field
from typing import Iterator, NamedTuple

from source import Line, Place, Shader, ShaderError

# Each GLSL type's C type, and its alignment under std140.
C_TYPES = {"bool": ("bool", 4), "int": ("int32_t", 4), "uint": ("uint32_t", 4), "float": ("float", 4),
           "vec2": ("float2", 8), "vec3": ("float3", 16), "vec4": ("float4", 16), "mat4": ("matrix", 16)}


class Member(NamedTuple):
    type: str
    name: str
    length: int  # 0 unless it is an array.


@dataclass
class Group:
    name: str
    block: str
    place: Place
    members: list[Member]
    structs: dict[str, list[Member]]  # Those that its members use.
    samplers: list[Member] = field(default_factory=list)  # Named without the group's prefix.


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()


def parse_members(body: str) -> list[Member]:
    members = []
    for declaration in filter(str.strip, body.split(";")):
        type_name, names = declaration.split(None, 1)
        members += [Member(type_name, name, int(length or 0))
                    for name, length in re.findall(r"(\w+)(?:\[(\d+)\])?", names)]
    return members


def check_layout(group: Group) -> None:
    for member in group.members:
        inner = group.structs.get(member.type, [])
        if not inner and (member.type not in C_TYPES or member.length and member.type not in ("vec4", "mat4")):
            raise ShaderError(group.place, f"{member.name} has a type that C cannot lay out as std140 does")
        if any(each.type not in C_TYPES or each.type == "bool" or each.length for each in inner):
            raise ShaderError(group.place, f"{member.type} may hold only single numbers, vectors and matrices")


def stage_groups(lines: list[Line]) -> dict[str, Group]:
    text = "\n".join(line.code for line in lines)
    structs = {name: parse_members(body) for name, body in re.findall(r"struct (\w+) \{([^}]*)\}", text)}
    groups: dict[str, Group] = {}
    for found in re.finditer(r"\buniform (\w+) (?:\{([^}]*)\} )?([^;]*);", text):
        kind, body, names = found.groups()
        place = lines[text.count("\n", 0, found.start())].place
        if body is not None:
            members = parse_members(body)
            used = {each.type: structs[each.type] for each in members if each.type in structs}
            groups[names] = Group(names, kind, place, members, used)
            check_layout(groups[names])
            continue
        for name in re.findall(r"\w+", names):
            owner = max((each for each in groups if name.startswith(each + "_")), key=len, default=None)
            if "sampler" not in kind or owner is None:
                raise ShaderError(place, f"{name} must be in a uniform block, or be a sampler named after one")
            groups[owner].samplers.append(Member(kind, name.removeprefix(owner + "_"), 0))
    return groups


def shader_groups(shader: Shader) -> list[Group]:
    """In the order of the shader's arguments."""
    groups = stage_groups(shader.vertex) | stage_groups(shader.fragment)
    return [groups[name] for name in sorted(groups)]


def all_groups(shaders: list[Shader]) -> list[Group]:
    groups: dict[str, Group] = {}
    for group in (each for shader in shaders for lines in (shader.vertex, shader.fragment)
                  for each in stage_groups(lines).values()):
        if groups.setdefault(group.name, group) != group:
            raise ShaderError(group.place, f"the inputs named {group.name} differ from one shader to another")
    return list(groups.values())


def c_struct(name: str, members: list[Member], textures: list[Member]) -> Iterator[str]:
    """With a macro that takes one initialiser for each member but the arrays, so that none can be left out."""
    yield f"typedef struct {name} {{"
    for index, member in enumerate(members):
        c_type, alignment = C_TYPES.get(member.type, ("shader_" + snake_case(member.type), 16))
        length = f"[{member.length}]" if member.length else ""
        yield f"    _Alignas({alignment if index else 16}) {c_type} {member.name}{length};"
    yield from (f"    _Alignas(16) texture_binding {each.name};" for each in textures)
    yield f"}} {name};"
    names = ", ".join(each.name + "_" for each in members + textures if not each.length)
    yield f"#define {name.upper()}({names}) (({name}){{{names}}})\n"


def c_structs(groups: list[Group]) -> Iterator[str]:
    for name, members in {name: members for group in groups for name, members in group.structs.items()}.items():
        yield from c_struct("shader_" + snake_case(name), members, [])
    for group in groups:
        yield from c_struct(group.name + "_inputs", group.members, group.samplers)


def c_header(shaders: list[Shader]) -> Iterator[str]:
    yield '#pragma once\n\n#include "device/shader.h"\n'
    yield from c_structs(all_groups(shaders))
    for shader in shaders:
        names = [group.name for group in shader_groups(shader)]
        parameters = ", ".join(f"const {name}_inputs *{name}" for name in names)
        yield f"extern const shader {shader.name}_shader_description;"
        yield f"static inline shader_call {shader.name}_shader({parameters}) {{"
        yield f"    return (shader_call){{&{shader.name}_shader_description, {{{', '.join(names)}}}}};\n}}"
