"""What tools/shaders makes of small shaders, and of C that calls them wrongly. Usage: shader_inputs.py C_COMPILER"""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
COMPILER = sys.argv.pop(1)
COMMON = "// Shared.\n\nfloat twice(float x) { return 2.0 * x; }\n"
SHADER = """#pragma shader tint
#include "post/common.glsl"

uniform Tint {
    float weight;
    vec3 color;
} tint;
uniform sampler2D tint_source;

out vec4 o_color;

void main() { o_color = texelFetch(tint_source, ivec2(0), 0) * vec4(tint.color, twice(tint.weight)); }
"""
CALLER = """#include "post/shaders.h"
const shader *call(void) {
    const tint_inputs inputs = TINT_INPUTS(.weight = 1, .color = f3(1, 0, 0), .source = NO_TEXTURE);
    return tint_shader(&inputs).shader;
}
"""


def complaints(shader: str = SHADER, common: str = COMMON, caller: str = CALLER) -> str:
    """From the first step of a build that fails."""
    with tempfile.TemporaryDirectory() as root:
        Path(root, "src/post").mkdir(parents=True)
        for name, text in {"src/post/tint.glsl": shader, "src/post/common.glsl": common, "caller.c": caller}.items():
            Path(root, name).write_text(text)
        for step in ([sys.executable, "-B", f"{PROJECT}/tools/shaders/generate.py", "src", "post", "made"],
                     ["glslangValidator", "-G", "--aml", "--amb", "-o", "tint.spv", "made/post/tint.frag"],
                     [COMPILER, "-fsyntax-only", f"-I{PROJECT}/src", "-Imade", "caller.c"]):
            run = subprocess.run(step, cwd=root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
            assert "Traceback" not in run.stdout, run.stdout
            if run.returncode != 0:
                return run.stdout
    return ""


class ShaderInputs(unittest.TestCase):
    def test_a_right_call_compiles(self) -> None:
        self.assertEqual(complaints(), "")

    def test_a_wrong_call_does_not(self) -> None:
        for right, wrong, expected in [(".weight", ".wieght", "wieght"), (".source", ".sauce", "sauce"),
                                       (".weight = 1, ", "", "TINT_INPUTS"),
                                       (", .source = NO_TEXTURE", "", "TINT_INPUTS"),
                                       ("(&inputs)", "()", "too few arguments")]:
            self.assertIn(expected, complaints(caller=CALLER.replace(right, wrong)))

    def test_an_error_names_the_real_file_and_line(self) -> None:
        self.assertIn("src/post/common.glsl:3:", complaints(common=COMMON.replace("* x", "* y")))
        for right, wrong, line in [("tint.weight", "tint.wieght", 12), ("common", "absent", 2),
                                   ("sampler2D tint_source", "float loose", 8), ("vec3 color", "mat3 color", 4)]:
            self.assertIn(f"src/post/tint.glsl:{line}:", complaints(shader=SHADER.replace(right, wrong)))


if __name__ == "__main__":
    unittest.main()
