"""The translator refuses, by file and line, what the CPU device cannot run."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[2] / "tools/shaders"
SHADER = """#pragma shader odd
uniform Odd {{ vec4 list[4]; }} odd;
uniform sampler2D odd_map;
VARYING vec4 v;
#ifdef VERTEX
layout(location = 0) in vec4 a;
{vertex}
#else
layout(location = 0) out vec4 o;
{fragment}
#endif
"""
LINES = {"vertex": 7, "fragment": 10}
PLAIN = {"vertex": "void main() { gl_Position = v = a; }", "fragment": "void main() { o = v + gl_FragCoord.xyxy; }"}

# The stage, a word of the message, its declarations and the body of its main.
REFUSED = [
    ("fragment", "switch", "", "switch (int(v.x)) { case 1: o = v; }"),
    ("fragment", "inside a loop", "", "for (float x = v.x; x < 9.0; x++) if (x > v.y) return;"),
    ("fragment", "never ends", "", "for (;;) o += v;"),
    ("fragment", "index differs", "", "o = odd.list[int(v.x)];"),
    ("fragment", "derivative", "", "o = v; while (o.x < 9.0) o *= 2.0; o = dFdx(o);"),
    ("fragment", "offset", "", "o = textureOffset(odd_map, v.xy, ivec2(1));"),
    ("fragment", "smaller mip", "", "o = texelFetch(odd_map, ivec2(v), 1);"),
    ("fragment", "smaller mip", "", "o.xy = vec2(textureSize(odd_map, 1));"),
    ("fragment", "Sinh", "", "o = sinh(v);"),
    ("fragment", "UDiv", "", "o = vec4(uvec4(v) / 3u);"),
    ("fragment", "gl_FragCoord.z", "", "o = vec4(gl_FragCoord.z);"),
    ("fragment", "gl_FragDepth", "", "gl_FragDepth = v.x;"),
    ("fragment", "gl_PrimitiveID", "", "o = vec4(gl_PrimitiveID);"),
    ("fragment", "colour targets", "layout(location = 2) out vec4 third;", "third = v;"),
    ("fragment", "noperspective", "noperspective in vec4 w;", "o = w;"),
    ("fragment", "a block", "in Block { vec4 w; };", "o = w;"),
    ("fragment", "more than 32", "in mat4 m, n;", "o = m * n * v;"),
    ("vertex", "gl_InstanceID", "", "gl_Position = vec4(gl_InstanceID);"),
    ("vertex", "input count", "layout(location = 1) in int count;", "gl_Position = vec4(count);"),
    ("vertex", "location 12", "layout(location = 12) in vec4 far;", "gl_Position = far;"),
    ("vertex", "gl_ClipDistance", "", "gl_Position = a; gl_ClipDistance[1] = a.x;"),
    ("vertex", "gl_Position", "", "v = a;"),
]


def complaints(stages: dict[str, str]) -> str:
    with tempfile.TemporaryDirectory() as root:
        Path(root, "src/post").mkdir(parents=True)
        Path(root, "src/post/odd.glsl").write_text(SHADER.format(**stages))
        for tool, *arguments in (["generate.py", "src", "post", "made"], ["translate.py", "made", "post", "odd"]):
            run = subprocess.run([sys.executable, "-B", str(TOOLS / tool), *arguments], cwd=root, capture_output=True,
                                 text=True)
            if run.returncode != 0:
                return run.stderr
    return ""


class Refusals(unittest.TestCase):
    def test_the_plain_shader_is_translated(self) -> None:
        self.assertEqual(complaints(PLAIN), "")

    def test_each_refusal_names_its_place_and_cause(self) -> None:
        for stage, cause, declarations, body in REFUSED:
            with self.subTest(body):
                message = complaints(PLAIN | {stage: f"{declarations} void main() {{ {body} }}"})
                self.assertRegex(message, f"^src/post/odd.glsl:{LINES[stage]}: the CPU device cannot run .*{cause}")


if __name__ == "__main__":
    unittest.main()
