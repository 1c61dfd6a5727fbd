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
out vec4 o;
#include "post/programs.h"
void main() { o = vec4(program(given.chosen, int(gl_FragCoord.x), int(gl_FragCoord.y), given.same)); }
"""
DRIVER = """#include "made/post/random.c"
#include "src/post/programs.h"
#include <stdio.h>
int main(void) {
    for (given_inputs given = {FIRST}; given.chosen < END; given.chosen++)
        for (int i = 0; i < 8 * 8 * 8; i += LANES) {
            given.same = i / 64;
            const vint x = (i + LANE_NUMBERS) % 8, y = (i / 8 + x * x) % 8;
            fragment_group group = {v_to_float(x), v_to_float(y), splat_bool(1)};
            shading_fragments((const void *[]){&given}, NULL, &group, 1);
            for (int lane = 0; lane < LANES; lane++)
                if (group.colors[0].c[0][lane] != program(given.chosen, x[lane], y[lane], given.same))
                    return printf("seed %d differs at %d, %d, %d\\n", given.chosen, x[lane], y[lane], given.same), 1;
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
