"""Writes the C that a folder of shaders needs. The build runs it.

Usage: generate.py ROOT FOLDER OUTPUT

Includes are relative to ROOT. It writes OUTPUT/FOLDER/shaders.h and shaders.c, and each stage as NAME.vert or NAME.frag
for glslang.
"""

import json
import sys
from pathlib import Path
from typing import Iterable, Iterator

from descriptions import c_descriptions
from inputs import c_header
from source import Line, ShaderError, find_shaders, with_line_marks

SAMPLE_MASK = "layout(location = 7) out int uncovered_samples;\n"
GLSLANG_PRELUDE = """#version 330 core
#extension GL_GOOGLE_cpp_style_line_directive : require
#define VARYING {direction}
#define bound(sampler) (textureSize(sampler, 0).x > 0)
int group_min(int value) {{ return value; }}
bool samples_may_differ(sampler2DMS source, ivec2 pixel) {{ return true; }}
bool samples_may_differ(usampler2DMS source, ivec2 pixel) {{ return true; }}
#define cover_samples(bits) uncovered_samples = ~(bits)
{outputs}layout(std140) uniform;"""


def glslang_text(lines: list[Line], direction: str) -> Iterator[str]:
    yield GLSLANG_PRELUDE.format(direction=direction, outputs=SAMPLE_MASK * (direction == "in"))
    yield from with_line_marks(lines, {line.place.path: json.dumps(line.place.path) for line in lines})


def write_if_changed(path: Path, lines: Iterable[str]) -> None:
    text = "\n".join(lines) + "\n"
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def main(root: str, folder: str, output: str) -> None:
    shaders = find_shaders(Path(root), Path(root, folder))
    target = Path(output, folder)
    target.mkdir(parents=True, exist_ok=True)
    write_if_changed(target / "shaders.h", c_header(shaders))
    write_if_changed(target / "shaders.c", c_descriptions(shaders, f"{folder}/shaders.h"))
    for shader in shaders:
        write_if_changed(target / f"{shader.name}.vert", glslang_text(shader.vertex, "out"))
        write_if_changed(target / f"{shader.name}.frag", glslang_text(shader.fragment, "in"))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except ShaderError as error:
        sys.exit(str(error))
