"""The project's own lint tools, on small trees with known faults."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[2] / "tools/lint"
CLEAN = {
    "docs/architecture.md": "| Folder | Job | Includes |\n| --- | --- | --- |\n| `src/low` | A | nothing |\n"
                            "| `src/high` | B | low |\n| `app` | C | nothing |\n",
    "src/low/a.h": "#include <stdio.h>\n",
    "src/low/a.c": '#include "low/a.h"\n',
    "src/high/b.h": '#include "low/a.h"\n',
    "src/high/deep/c.h": '#include "high/b.h"\n',
    "src/high/d.h": '#include "deep/c.h"\n',
}


def complaints(tool: str, files: dict[str, str], *arguments: str) -> str:
    with tempfile.TemporaryDirectory() as root:
        for name, text in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        run = subprocess.run([sys.executable, str(TOOLS / tool), *arguments], cwd=root, capture_output=True, text=True)
    assert (run.returncode != 0) == bool(run.stderr) and "Traceback" not in run.stderr, run.stderr
    return run.stderr


class LintTools(unittest.TestCase):
    def test_includes(self) -> None:
        self.assertEqual(complaints("includes.py", CLEAN), "")
        for name, text, expected in [
            ("src/low/e.c", '\n#include "high/b.h"\n', "src/low/e.c:2: includes src/high/b.h, which"),
            ("src/low/e.c", '#include "../high/b.h"\n', "does not allow src/low"),
            ("app/main.c", "#  include <low/a.h>\n", "does not allow app"),
            ("src/high/b.cpp", '#include "high/d.h"\n', "cycle:\n    src/high/b.cpp:1: includes src/high/d.h"),
            ("src/new/f.c", "", "src/new has no row"),
            ("docs/architecture.md", CLEAN["docs/architecture.md"].replace("A | nothing", "A | high"), "no row above"),
        ]:
            self.assertIn(expected, complaints("includes.py", {**CLEAN, name: text}))

    def test_line_length(self) -> None:
        string = '"' + "x" * 120 + '"'
        for name, line, allowed in [("a.glsl", "x" * 120, True), ("a.glsl", "x" * 121, False),
                                    ("a.json", f'  "rule": {string}}},', True),
                                    ("a.json", f'  "rule": {string}, "a": "b"', False)]:
            self.assertEqual(complaints("line_length.py", {name: line + "\n"}, name) == "", allowed, line)


if __name__ == "__main__":
    unittest.main()
