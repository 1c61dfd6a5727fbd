"""Reads the manual's pages: their prose, their blocks of code, and the scenes that those build up."""
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
INDENTED_COMMAND = re.compile(r"^    ((?:build/)?diorama .*|make .*)$", re.MULTILINE)

Scene = dict[str, Any]


@dataclass
class Block:
    page: Path
    line: int
    language: str
    text: str


def prose(page: Path) -> str:
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def blocks(page: Path) -> Iterator[Block]:
    text = page.read_text(encoding="utf-8")
    found = [(match.start(), match[1], match[2]) for match in FENCED.finditer(text)]
    found += [(match.start(), "sh", match[1]) for match in INDENTED_COMMAND.finditer(text)]
    for start, language, code in sorted(found):
        yield Block(page, text.count("\n", 0, start) + 1, language, code)


def grow(scene: Scene, text: str) -> Scene:
    """The scene after a block of JSON: a whole new scene, some top-level keys, or some objects."""
    if text.startswith('"'):
        return {**scene, **json.loads("{" + text + "}")}
    objects: list[Scene] = json.loads("[" + text + "]")
    if "objects" in objects[0]:
        return objects[0]
    names = {each["name"] for each in objects if "name" in each}
    return {**scene, "objects": [each for each in scene["objects"] if each.get("name") not in names] + objects}
