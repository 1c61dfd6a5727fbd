#!/usr/bin/env python3
"""Checks each #include in src/ and app/ against the folder table of docs/architecture.md, and looks for cycles.

A module is a header with the source file of the same name. A subfolder without a row counts as its parent.
Usage: includes.py [ROOT]
"""
import os
import re
import sys
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

TABLE = "docs/architecture.md"
CHECKED_FOLDERS = ("src", "app")
SEARCH_PATH = ("src", "app", "include")
SUFFIXES = (".c", ".cpp", ".h")
DIRECTIVE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)[">]')

Layers = dict[str, set[str]]
"""For each folder with a row, the other folders that it may include."""


class Include(NamedTuple):
    source: Path
    line: int
    target: Path

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: includes {self.target}"


Graph = dict[Path, dict[Path, Include]]
"""For each module, the modules that it includes, with the first line that does so."""


def read_layers(root: Path) -> Layers:
    """A row may name only folders of earlier rows, so the folders cannot form a cycle."""
    table = re.search(r"^\| Folder \| Job \| Includes \|\n.*\n((?:\|.*\n)+)", (root / TABLE).read_text("utf-8"), re.M)
    if not table:
        sys.exit(f"{TABLE}: there is no table of Folder, Job and Includes")
    layers: Layers = {}
    for row in table[1].splitlines():
        cells = [cell.strip() for cell in row.strip("|").split("|")]
        full_names = {folder.removeprefix("src/"): folder for folder in layers}
        names = [] if cells[-1] == "nothing" else [name.strip(" `") for name in cells[-1].split(",")]
        for name in names:
            if name not in full_names:
                sys.exit(f'{TABLE}: {cells[0]} includes "{name}", which has no row above it')
        for folder in re.findall(r"`([^`]+)`", cells[0]):
            layers[folder] = {full_names[name] for name in names}
    return layers


def layer_of(path: Path, layers: Layers) -> str | None:
    return next((str(folder) for folder in path.parents if str(folder) in layers), None)


def read_includes(root: Path, source: Path) -> Iterator[Include]:
    """Those of the project's own files. Any other is a system header."""
    for number, line in enumerate((root / source).read_text("utf-8").splitlines(), 1):
        if directive := DIRECTIVE.match(line):
            folders = ([source.parent] if directive[1] == '"' else []) + [Path(folder) for folder in SEARCH_PATH]
            candidates = (Path(os.path.normpath(folder / directive[2])) for folder in folders)
            if target := next((path for path in candidates if (root / path).is_file()), None):
                yield Include(source, number, target)


def shortest_cycle(graph: Graph, start: Path) -> list[Include]:
    """Empty if no way leads from `start` back to it."""
    ways: dict[Path, list[Include]] = {start: []}
    queue = deque([start])
    while queue:
        module = queue.popleft()
        for target, include in graph.get(module, {}).items():
            if target == start:
                return ways[module] + [include]
            if target not in ways:
                ways[target] = ways[module] + [include]
                queue.append(target)
    return []


def cycle_faults(includes: list[Include]) -> Iterator[str]:
    graph: Graph = {}
    for include in includes:
        module, target = include.source.with_suffix(""), include.target.with_suffix("")
        if module != target:
            graph.setdefault(module, {}).setdefault(target, include)
    reported: set[Path] = set()
    for module in graph:
        if module not in reported and (cycle := shortest_cycle(graph, module)):
            reported.update(include.source.with_suffix("") for include in cycle)
            yield "These modules form a cycle:" + "".join(f"\n    {include}" for include in cycle)


def faults(root: Path) -> Iterator[str]:
    layers = read_layers(root)
    sources = sorted(path.relative_to(root) for folder in CHECKED_FOLDERS for path in (root / folder).rglob("*")
                     if path.suffix in SUFFIXES)
    for folder in sorted({source.parent for source in sources if not layer_of(source, layers)}):
        yield f"{folder} has no row in {TABLE}"
    includes = [include for source in sources for include in read_includes(root, source)]
    for include in includes:
        own, other = layer_of(include.source, layers), layer_of(include.target, layers)
        if own and other != own and other not in layers[own]:
            yield f"{include}, which {TABLE} does not allow {own} to do"
    yield from cycle_faults(includes)


def main() -> None:
    found = list(faults(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
