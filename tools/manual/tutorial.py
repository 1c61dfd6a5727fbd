"""Draws a picture of each of the tutorial's steps, and writes its finished scene.

Usage: tutorial.py DIORAMA
"""
import json
import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from pages import FENCED, ROOT, Scene, grow

PAGE = ROOT / "docs/tutorial.md"
FINISHED = ROOT / "docs/tutorial/shore.json"


def steps() -> list[list[str]]:
    """The blocks of JSON under each heading."""
    sections = re.split(r"^## ", PAGE.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    return [[code for language, code in FENCED.findall(section) if language == "json"] for section in sections]


def finished_text() -> str:
    """What a reader who pastes every block ends up with."""
    text, *additions = [code for step in steps() for code in step]
    for code in additions:
        if code.startswith('"'):
            text = text.replace('  "objects": [', textwrap.indent(code.rstrip(), "  ") + ',\n  "objects": [', 1)
        else:
            text = text.replace("\n  ]\n}", ",\n" + textwrap.indent(code.rstrip(), "    ") + "\n  ]\n}")
    return text


def main() -> None:
    FINISHED.write_text(finished_text(), encoding="utf-8")
    scene: Scene = {}
    with tempfile.TemporaryDirectory() as folder:
        for number, step in enumerate(steps(), 1):
            for code in step:
                scene = grow(scene, code)
            path = Path(folder, f"{number}.json")
            path.write_text(json.dumps(scene))
            size = "960x540" if number == len(steps()) else "480x270"
            subprocess.run([sys.argv[1], "render", path, "--strict", "--quality", "high", "--size", size,
                            "-o", FINISHED.with_name(f"{number}.jpg")], check=True)


if __name__ == "__main__":
    main()
