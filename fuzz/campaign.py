"""Fuzzes each parser with build-fuzz/fuzz/fuzzer. Logs, corpora and findings stay in build-fuzz/runs/PARSER."""
import argparse
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import scratch

# The dictionary is every word that a parser's code quotes.
SOURCES = {
    "gltf": ["formats/gltf/*.c"],
    "obj": ["formats/obj/*.c"],
    "mtl": ["formats/obj/*.c"],
    "fbx": ["formats/fbx/*.c"],
    "collada": ["formats/assimp/collada.c"],
    "ply": ["formats/ply/*.c"],
    "stl": ["formats/stl/*.c"],
    "off": ["formats/off/*.c"],
    "3mf": ["formats/3mf/*.c"],
    "npy": ["formats/npy.c"],
    "dds": ["image/codecs/dds.c"],
    "ktx2": ["image/codecs/ktx2.c"],
    "tiff": ["image/codecs/tiff.c"],
    "sniff": ["formats/sniff.c"],
    "views": ["../app/views.c"],
    "scene": ["scene/**/*.c"],
    "lsystem": ["nature/tree_grammar.c", "nature/expression.c"],
    "replay": ["scene/sim/keyboard.c", "scene/sim/actions.c", "scene/objects/*.c"],
}
MORE_SEEDS = {"scene": ["worlds/parts"], "lsystem": ["worlds/trees"],
              "sniff": [f"fuzz/seeds/{parser}" for parser in ("collada", "fbx", "gltf", "obj", "off", "ply", "stl")]}
QUOTED_OR_KEY = re.compile(r'"([\w#-]+)"|\b[A-Z0-9]+\(\w+, ([a-z_]+),', re.ASCII)


def dictionary(parser: str) -> str:
    code = "".join(path.read_text("utf-8") for pattern in SOURCES[parser] for path in Path("src").glob(pattern))
    return "".join(sorted({f'"{quoted or key}"\n' for quoted, key in QUOTED_OR_KEY.findall(code)}))


def fuzz(parser: str, seconds: int, flags: list[str]) -> bool:
    run = Path("build-fuzz/runs") / parser
    (run / "corpus").mkdir(parents=True, exist_ok=True)
    scratch.make_files(run / "files")
    scratch.add_binary_seeds(parser, run / "corpus", run / "files")
    (run / "dictionary").write_text(dictionary(parser))
    command = ["build-fuzz/fuzz/fuzzer", f"--parser={parser}", f"--folder={run}/files", f"-dict={run}/dictionary",
               f"-artifact_prefix={run}/", f"-max_total_time={seconds}", "-max_len=8192", "-len_control=0",
               "-timeout=120", "-rss_limit_mb=4096", "-entropic_scale_per_exec_time=1", *flags,
               f"{run}/corpus", f"fuzz/seeds/{parser}", *MORE_SEEDS.get(parser, [])]
    options = {"ASAN_OPTIONS": "allocator_may_return_null=1", "UBSAN_OPTIONS": "print_stacktrace=1"}
    with open(run / "log", "wb") as log:
        passed = subprocess.run(command, stdout=log, stderr=log, env=os.environ | options).returncode == 0
    lines = [line for line in (run / "log").read_text(errors="replace").splitlines() if not line.startswith("#")]
    print(f"{parser}: {lines[-1]}" if passed else "\n".join([*lines[-60:], f"{parser}: failed; see {run}/log"]))
    return passed


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to libFuzzer.")
    arguments.add_argument("--seconds", type=int, default=600, help="for each parser")
    arguments.add_argument("--jobs", type=int, default=1, help="how many run at once")
    arguments.add_argument("--parsers", nargs="*", choices=SOURCES)
    chosen, flags = arguments.parse_known_args()
    os.chdir(Path(__file__).resolve().parent.parent)
    with ThreadPoolExecutor(chosen.jobs) as pool:
        passed = list(pool.map(lambda parser: fuzz(parser, chosen.seconds, flags), chosen.parsers or SOURCES))
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
