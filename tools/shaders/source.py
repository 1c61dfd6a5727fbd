"""Finds the shaders in a folder of GLSL files, and puts the text of their stages together.

A line `#pragma shader NAME [SYMBOL...]` makes a shader of its file, with those symbols defined. Its stages define
VERTEX or FRAGMENT too. `#include "path"` takes a file once, and `#ifdef`, `#ifndef`, `#else` and `#endif` are resolved
here, so that a stage's text holds only what that stage can use.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, NamedTuple


class Place(NamedTuple):
    path: str
    number: int


class ShaderError(Exception):
    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(f"{place.path}:{place.number}: {cause}")


class Line(NamedTuple):
    place: Place
    code: str  # Without its comment.


@dataclass
class Shader:
    name: str
    vertex: list[Line]  # Empty for a shader that covers its target.
    fragment: list[Line]


def expand(root: Path, path: Path, symbols: set[str], included: set[Path]) -> Iterator[Line]:
    included.add(path)
    conditions: list[bool] = []
    for number, text in enumerate(path.read_text().splitlines(), 1):
        place, code = Place(str(path), number), text.split("//")[0].rstrip()
        directive, *arguments = code.split() or [""]
        if directive in ("#ifdef", "#ifndef"):
            conditions.append((arguments[0] in symbols) == (directive == "#ifdef"))
        elif directive in ("#else", "#endif"):
            if not conditions:
                raise ShaderError(place, f"{directive} has no #ifdef")
            condition = conditions.pop()
            conditions += [not condition] if directive == "#else" else []
        elif not all(conditions) or directive in ("", "#pragma"):
            continue
        elif directive == "#include":
            other = root / arguments[0].strip('"')
            if not other.is_file():
                raise ShaderError(place, f"there is no file {other}")
            if other not in included:
                yield from expand(root, other, symbols, included)
        elif directive.startswith("#"):
            raise ShaderError(place, f"{directive} is not supported; use a constant, a function or a bool uniform")
        else:
            yield Line(place, code)
    if conditions:
        raise ShaderError(place, "an #ifdef has no #endif")


def find_shaders(root: Path, folder: Path) -> list[Shader]:
    """Includes are relative to `root`."""
    shaders = []
    for path in sorted(folder.rglob("*.glsl")):
        for pragma in re.findall(r"^#pragma shader (.*)", path.read_text(), re.MULTILINE):
            name, *symbols = pragma.split()
            vertex, fragment = (list(expand(root, path, {*symbols, stage}, set())) for stage in ("VERTEX", "FRAGMENT"))
            has_vertex_stage = any("VARYING" in line.code for line in vertex)
            shaders.append(Shader(name, vertex if has_vertex_stage else [], fragment))
    return shaders


def with_line_marks(lines: list[Line], labels: dict[str, str]) -> Iterator[str]:
    """The lines' code, with #line directives that give each file its label."""
    expected = None
    for place, code in lines:
        if place != expected:
            yield f"#line {place.number} {labels[place.path]}"
        yield code
        expected = Place(place.path, place.number + 1)
