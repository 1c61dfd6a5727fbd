"""Tries the manual as a reader would: follows its links, loads its scenes, and runs its commands and its Python.

Usage: check.py DIORAMA [PAGE...]
The commands that install and link are tried by scripts/check-install.sh.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import wave
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator

import tutorial
from pages import PAGES, ROOT, Block, Scene, blocks, grow, prose

DIORAMA = str(Path(sys.argv[1]).resolve())
MAX_FRAMES = 2
QUICK = ["--size", "64x36", "--quality", "low"]
# Without a display, `view` checks its flags and then stops. tests/window drives the window itself.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "WAYLAND_DISPLAY")}
ENVIRONMENT |= {"PYTHONPATH": str(ROOT / "python"), "DIORAMA_LIBRARY": str(Path(DIORAMA).with_name("libdiorama.so"))}
NO_DISPLAY = "there is no display"


class Fault(Exception):
    """An example that does not work."""


def run(command: list[str], folder: Path, allowed: str = "") -> str:
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, check=False)
    if done.returncode and not (allowed and allowed in done.stderr):
        raise Fault(f"{shlex.join(command)}\n{done.stderr}")
    return done.stdout


def furnish(folder: Path) -> None:
    """Makes the files that the examples take the reader to have."""
    scene = {"environment": {"color": 1}, "objects": [{"type": "cube"}]}
    (folder / "scene.json").write_text(json.dumps(scene))
    run([DIORAMA, "export", "scene.json", "-o", "model.glb"], folder)
    for name in ("models", "upload"):
        (folder / name).mkdir()
        shutil.copy(folder / "model.glb", folder / name)
    (folder / "walk.json").write_text('[{"time": 0, "press": "w"}]')
    with wave.open(str(folder / "theme.wav"), "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(16000))


def run_diorama(words: list[str], folder: Path) -> None:
    """Runs it as written, but small and for few frames."""
    arguments = []
    for word in words:
        arguments += sorted(map(str, folder.glob(word))) if "*" in word else [word]
    if arguments[0] == "render":
        if "--frames" in arguments or "--turntable" in arguments:
            arguments += ["--frames", f"0:{MAX_FRAMES}"]
        arguments += QUICK
    run([DIORAMA, *arguments, *([] if arguments[0] == "new" else ["--strict"])], folder, NO_DISPLAY)


def run_commands(text: str, folder: Path) -> None:
    for line in text.splitlines():
        if found := re.search(r"(?:^|build/|timeout \d+ )diorama ([^)]*)", line):
            run_diorama(shlex.split(found[1], comments=True), folder)
        elif line.startswith("make"):
            run([*shlex.split(line, comments=True), "--dry-run"], ROOT)


def load_json(block: Block, scene: Scene, folder: Path) -> Scene:
    """A list is a replay for the page's scene so far, and anything else adds to that scene."""
    replay = []
    if block.text.startswith("["):
        (folder / "replay.json").write_text(block.text)
        replay = ["--inputs", "replay.json", "--time", "5"]
    else:
        scene = grow(scene, block.text)
    for name in ("scene.json", "shore.json"):
        (folder / name).write_text(json.dumps(scene))
    run([DIORAMA, "info", "scene.json", "--strict", *replay], folder)
    return scene


def example_faults(page: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        furnish(folder)
        scene: Scene = {"objects": []}
        for block in blocks(page):
            try:
                if block.language == "json":
                    scene = load_json(block, scene, folder)
                elif block.language == "sh":
                    run_commands(block.text, folder)
                elif block.language == "python":
                    run([sys.executable, "-c", block.text], folder)
                elif block.language == "c" and not any(block.text in c.read_text() for c in ROOT.glob("examples/*.c")):
                    raise Fault("this C is not taken from examples/, so nothing compiles it")
            except (Fault, json.JSONDecodeError) as fault:
                yield f"line {block.line}: {fault}"


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"a link to {name}#{anchor} leads nowhere"
    for name in re.findall(r"`((?:app|bench|fuzz|scripts|src|tests|tools|worlds)/[a-z0-9_./-]+)[` ]", prose(page)):
        if not (ROOT / name).exists():
            yield f"there is no {name}"


def omissions() -> Iterator[str]:
    flags = re.compile(r"--[a-z][a-z-]+")
    listed = set(flags.findall(prose(ROOT / "docs/commands.md")))
    for flag in sorted(listed ^ set(flags.findall(run([DIORAMA, "--help"], ROOT)))):
        yield f"docs/commands.md and --help disagree about {flag}"
    for page in PAGES[1:]:
        if f"(docs/{page.name})" not in prose(PAGES[0]):
            yield f"README.md does not list docs/{page.name}"
    if tutorial.FINISHED.read_text(encoding="utf-8") != tutorial.finished_text():
        yield "docs/tutorial/shore.json is not the sum of the tutorial's steps: run make gallery"


def page_faults(page: Path) -> list[str]:
    return [f"{page.relative_to(ROOT)}: {fault}" for fault in (*link_faults(page), *example_faults(page))]


def main() -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = pool.map(page_faults, [Path(name).resolve() for name in sys.argv[2:]] or PAGES)
        faults = [*omissions(), *(fault for each in found for fault in each)]
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
