"""A private X server with the program's window on it, worked through xdotool."""
import os
import shutil
import struct
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

Color = tuple[int, int, int]

SCREEN = (800, 600)
PATIENCE_SECONDS = 90


def skip_without_tools() -> None:
    missing = [tool for tool in ("Xvfb", "xdotool", "setxkbmap") if not shutil.which(tool)]
    if missing:
        print("Skipped: the window's test needs " + " and ".join(missing))
        sys.exit(77)


class Desktop:
    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = os.path.abspath(program), folder
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", str(folder),
             "-screen", "0", "%dx%dx24" % SCREEN], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self.server.stdout
        display = self.server.stdout.readline().strip()
        assert display, "Xvfb did not start"
        self.environment = {**os.environ, "DISPLAY": ":" + display, "ALSOFT_DRIVERS": "null"}
        self.viewer: subprocess.Popen[bytes] | None = None

    def close(self) -> None:
        if self.viewer:
            self.viewer.kill()
            self.viewer.wait()
        self.server.terminate()
        self.server.wait()

    def open(self, *arguments: str) -> None:
        with open(self.folder / "errors.txt", "w") as errors:
            self.viewer = subprocess.Popen([self.program, *arguments], cwd=self.folder, env=self.environment,
                                           stderr=errors)

    def exit_status(self) -> int:
        assert self.viewer
        return self.viewer.wait(PATIENCE_SECONDS)

    def errors(self) -> str:
        return (self.folder / "errors.txt").read_text()

    def do(self, command: str) -> None:
        subprocess.run(["xdotool", *command.split()], env=self.environment, check=True, timeout=PATIENCE_SECONDS)

    def use_layout(self, layout: str) -> None:
        subprocess.run(["setxkbmap", layout], env=self.environment, check=True, timeout=PATIENCE_SECONDS)

    def find(self, matches: Callable[[Color], bool]) -> list[tuple[int, int]]:
        """The matching points among every fourth pixel of the screen, which Xvfb keeps in an XWD file."""
        dump = (self.folder / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">25I", dump)
        start, row_size = header[0] + 12 * header[19], header[12]
        points = ((x, y, start + y * row_size + 4 * x) for y in range(0, SCREEN[1], 4) for x in range(0, SCREEN[0], 4))
        return [(x, y) for x, y, at in points if matches((dump[at + 2], dump[at + 1], dump[at]))]

    def wait_until(self, what: str, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            assert self.viewer and self.viewer.poll() is None, f"the program ended before {what}: {self.errors()}"
            assert time.monotonic() < deadline, f"still waiting until {what}: {self.errors()}"
            time.sleep(0.03)
