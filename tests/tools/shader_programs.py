"""Random nests of branches, loops and jumps give the same results translated as they do compiled as plain C.

Usage: shader_programs.py C_COMPILER [FIRST_SEED END_SEED]
"""
import random
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
SHADER = """#pragma shader random
uniform Given { int chosen, same; } given;
uniform sampler2D given_map;
out vec4 o;
int looked_up(int x) { return int(textureLod(given_map, vec2(x, 0.0), 0.0).x); }
#include "post/programs.h"
void main() { o = vec4(program(given.chosen, int(gl_FragCoord.x), int(gl_FragCoord.y), given.same)); }
"""
DRIVER = """#include "made/post/random.c"
#include <stdio.h>
static int looked_up(int x) { return x; }
#include "src/post/programs.h"
void sample_base(const texture_binding *map, const sample_coordinates *at, int channels, unsigned wave,
                 wave_texels out) {
    EACH_LANE(g, wave) out[0][g] = at->u[g];
}
int main(void) {
    enum { GROUPS = WAVE_GROUPS + 3 };
    for (given_inputs given = {FIRST}; given.chosen < END; given.chosen++)
        for (given.same = 0; given.same < 8; given.same++) {
            fragment_group groups[GROUPS];
            for (int g = 0; g < GROUPS; g++) { // Some groups take one way whole.
                const vint x = (g * LANES + LANE_NUMBERS * (g % 3 > 0)) % 7, y = (g / 2 + x * x) % 8;
                groups[g] = (fragment_group){v_to_float(x), v_to_float(y), splat_bool(1)};
            }
            random_shading_fragments((const void *[]){&given}, NULL, groups, GROUPS);
            for (int i = 0; i < GROUPS * LANES; i++) {
                const int x = groups[i / LANES].x[i % LANES], y = groups[i / LANES].y[i % LANES];
                if (groups[i / LANES].colors[0].c[0][i % LANES] != program(given.chosen, x, y, given.same))
                    return printf("seed %d differs at %d, %d, %d\\n", given.chosen, x, y, given.same), 1;
            }
        }
}
"""


def statements(chance: random.Random, depth: int, names: list[str], in_loop: bool, callee: str) -> str:
    """x and y differ between lanes, u does not, and a and b start as constants."""
    def value() -> str:
        return chance.choice([*names, str(chance.randrange(5))])

    def test() -> str:
        simple = f"({value()} & 7) {chance.choice(['<', '>', '==', '!='])} {value()}"
        return simple if chance.random() < 0.8 else f"({simple}) {chance.choice(['&&', '||'])} ({test()})"

    def body(loops: bool = False) -> str:
        return "{\n" + statements(chance, depth - 1, names + [counter] * loops, in_loop or loops, callee) + "}"

    counter, lines = f"i{depth}", []
    for _ in range(chance.randint(1, 3)):
        kind, target = chance.randrange(9) if depth else 8, chance.choice("ab")
        if kind < 3:
            lines.append(f"if ({test()}) {body()}" + (f" else {body()}" if kind else ""))
        elif kind < 5:
            lines.append(f"for (int {counter} = 0; {counter} < ({value()} & 3); {counter}++) {body(True)}")
        elif kind == 5:
            lines.append(f"{{ int {counter} = 0; do {body(True)} while (++{counter} < 3 && ({test()})); }}")
        else:
            operand = f"{callee}({value()}, {value()}, u)" if callee and kind == 6 else value()
            if chance.random() < 0.3:  # A lookup cuts what holds it into stages.
                operand = f"looked_up({operand})"
            lines.append(f"{target} = ({chance.choice('ab')} * 3 + {operand} + 1) & 1023;")
        if chance.random() < 0.35:
            jump = chance.choice(["break;", "continue;"]) if in_loop else f"return a + {value()};"
            lines.append(jump if chance.random() < 0.15 else f"if ({test()}) {jump}")
    return "\n".join(lines) + "\n"


def programs(seeds: range) -> str:
    text = ""
    for seed in seeds:
        chance = random.Random(seed)
        for name, depth, callee in ((f"inner{seed}", 1, ""), (f"outer{seed}", 3, f"inner{seed}")):
            body = statements(chance, depth, list("abxyu"), False, callee)
            text += f"int {name}(int x, int y, int u) {{\nint a = 1, b = 2;\n{body}return a + 1024 * b;\n}}\n"
    calls = "".join(f"if (chosen == {seed}) r = outer{seed}(x, y, u);\n" for seed in seeds)
    return text + f"int program(int chosen, int x, int y, int u) {{\nint r = 0;\n{calls}return r;\n}}\n"


def main(compiler: str, first: str = "0", end: str = "40") -> None:
    with tempfile.TemporaryDirectory() as root:
        Path(root, "src/post").mkdir(parents=True)
        for name, text in {"src/post/random.glsl": SHADER, "driver.c": DRIVER,
                           "src/post/programs.h": programs(range(int(first), int(end)))}.items():
            Path(root, name).write_text(text)
        for step in ([sys.executable, "-B", f"{PROJECT}/tools/shaders/generate.py", "src", "post", "made"],
                     [sys.executable, "-B", f"{PROJECT}/tools/shaders/translate.py", "made", "post", "random"],
                     [compiler, "-w", "-fwrapv", f"-I{PROJECT}/src", "-DDIORAMA_AVX2=0", f"-DFIRST={first}",
                      f"-DEND={end}", "driver.c", "-o", "driver"],
                     ["./driver"]):
            subprocess.run(step, cwd=root, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
