"""Uses the real window as a person would, and watches the screen. Usage: session.py PROGRAM"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from desktop import SCREEN, Color, Desktop, skip_without_tools

WIDTH, HEIGHT = 640, 480
RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)
HEADING, ALARM, FACING_Z = (255, 199, 97), (255, 140, 128), (128, 128, 255)


def write_scene(folder: Path, color: Color) -> None:
    box = {"type": "cube", "name": "box", "material": {"base_color": [c / 255 for c in color], "unlit": True}}
    (folder / "scene.json").write_text(json.dumps({
        "environment": {"color": [0, 0, 1]},
        "post": {"tonemap": "none"},
        "camera": {"position": [0, 0, 5], "target": [0, 0, 0]},
        "keys": {"y": {"set": "objects.box.material.base_color", "value": [1, 1, 0]}},
        "objects": [box]}))


def points(desk: Desktop, color: Color, tolerance: int = 12) -> list[tuple[int, int]]:
    return desk.find(lambda seen: all(abs(a - b) <= tolerance for a, b in zip(seen, color)))


def shows_box(desk: Desktop, color: Color, x: float, y: float, side: float) -> bool:
    found = points(desk, color)
    xs, ys = [point[0] for point in found], [point[1] for point in found]
    return bool(found) and max(abs(min(xs) + max(xs) - 2 * x) / 2, abs(min(ys) + max(ys) - 2 * y) / 2,
                               abs(max(ys) - min(ys) - side)) < 10


def side_at(distance: float, height: int = HEIGHT) -> float:
    """Of the box's near face, in pixels, with a field of view of 45 degrees."""
    return height / (0.8284 * (distance - 0.5))


def use_the_keys(desk: Desktop) -> None:
    desk.do("mousemove 320 240 key F1")
    desk.wait_until("the help shows", lambda: points(desk, HEADING, 50))
    desk.do("key Escape F3 F3 F3")
    desk.wait_until("normals show", lambda: shows_box(desk, FACING_Z, 320, 240, side_at(5)))
    desk.do("key F3 F3 y")
    desk.wait_until("the scene's own key works", lambda: shows_box(desk, YELLOW, 320, 240, side_at(5)))
    desk.do("key F12")
    desk.wait_until("a screenshot is saved", (desk.folder / "diorama-1.png").exists)


def move_the_camera(desk: Desktop) -> float:
    """Returns the distance at which it ends."""
    distance = 5 * 1.15 ** 3
    desk.do("click --repeat 3 --delay 1 5")
    desk.wait_until("the wheel zooms", lambda: shows_box(desk, YELLOW, 320, 240, side_at(distance)))
    desk.do("mousedown 3 mousemove 320 180 mouseup 3")
    desk.wait_until("the box follows a pan", lambda: shows_box(desk, YELLOW, 320, 178, side_at(distance)))
    return distance


def change_the_file(desk: Desktop, distance: float) -> None:
    write_scene(desk.folder, GREEN)
    desk.wait_until("it reloads with the camera kept", lambda: shows_box(desk, GREEN, 320, 178, side_at(distance)))
    (desk.folder / "scene.json").write_text('{"objects": [')
    desk.wait_until("the error shows", lambda: points(desk, ALARM, 50))
    assert "scene.json: line 1" in desk.errors()
    assert shows_box(desk, GREEN, 320, 178, side_at(distance)), "the last good scene is gone"
    write_scene(desk.folder, RED)
    desk.wait_until("it recovers", lambda: points(desk, RED) and not points(desk, ALARM, 50))


def resize(desk: Desktop) -> None:
    desk.do("search --name Diorama windowsize 720 540")
    desk.wait_until("the picture fills the larger window", lambda: (716, 536) in points(desk, BLUE))
    assert (SCREEN[0] - 4, 0) not in points(desk, BLUE)


def check_recording(desk: Desktop, distance: float) -> None:
    command = [desk.program, "info", "scene.json", "--json", "--inputs", "played.json", "--time", "9999"]
    described = subprocess.run(command, cwd=desk.folder, check=True, capture_output=True)
    x, y, z = json.loads(described.stdout)["camera"]["position"]
    # It was panned down, and then dragged to the right through a quarter of a turn.
    assert abs(x + distance) < 0.01 and abs(y + 0.8284 * distance / 8) < 0.01 and abs(z) < 0.01, (x, y, z)


def play(desk: Desktop) -> None:
    write_scene(desk.folder, RED)
    desk.open("scene.json", "--size", f"{WIDTH}x{HEIGHT}", "--quality", "low", "--record", "played.json")
    desk.wait_until("the scene shows", lambda: shows_box(desk, RED, 320, 240, side_at(5)))
    use_the_keys(desk)
    distance = move_the_camera(desk)
    change_the_file(desk, distance)
    resize(desk)
    desk.do("mousemove 100 100 mousedown 1 mousemove 370 100 mouseup 1 key ctrl+q")
    assert desk.exit_status() == 0, desk.errors()
    check_recording(desk, distance)

    desk.open("view", "absent.json")
    assert desk.exit_status() == 1 and "absent.json" in desk.errors(), desk.errors()


def capture_the_mouse(desk: Desktop) -> None:
    """A fly camera turns with the mouse after a click, and no longer after Esc."""
    write_scene(desk.folder, RED)
    desk.open("scene.json", "--size", f"{WIDTH}x{HEIGHT}", "--quality", "low", "-D", "camera.controller=fly",
              "--record", "looked.json")
    desk.wait_until("the scene shows", lambda: shows_box(desk, RED, 320, 240, side_at(5)))
    desk.do("mousemove 300 240 mousemove 320 240 click 1 key y")
    desk.wait_until("the click has been handled", lambda: points(desk, YELLOW))
    desk.do("mousemove_relative 40 0")
    # 40 pixels are 15 degrees, which take the box 160 pixels to the left.
    desk.wait_until("the view turns", lambda: shows_box(desk, YELLOW, 166, 240, side_at(4.75)))
    desk.do("key Escape F1")
    desk.wait_until("the help shows", lambda: points(desk, HEADING, 50))
    desk.do("mousemove_relative 100 50 key ctrl+q")
    assert desk.exit_status() == 0, desk.errors()
    looks = [event["look"] for event in json.loads((desk.folder / "looked.json").read_text()) if "look" in event]
    assert abs(sum(look[0] for look in looks) - 15) < 0.01 and not any(look[1] for look in looks), looks


def type_in_other_layouts(desk: Desktop) -> None:
    """Scenes take keys by position, and shortcuts by letter. The numbers are X key codes, named for a US keyboard."""
    control, q, a, y = 37, 24, 38, 29
    write_scene(desk.folder, RED)
    # French swaps Q with A. Russian has no Latin letters, so Q stays in its place.
    for layout, harmless, quits in (("fr", q, a), ("ru", a, q)):
        desk.use_layout(layout)
        desk.open("scene.json", "--size", f"{WIDTH}x{HEIGHT}", "--quality", "low")
        desk.wait_until("the scene shows", lambda: points(desk, RED))
        desk.do(f"mousemove 320 240 keydown {control} key {harmless} keyup {control} key {y}")
        desk.wait_until("the scene's own key works", lambda: points(desk, YELLOW))
        desk.do(f"keydown {control} key {quits} keyup {control}")
        assert desk.exit_status() == 0, desk.errors()


def main() -> None:
    skip_without_tools()
    with tempfile.TemporaryDirectory() as folder:
        desk = Desktop(sys.argv[1], Path(folder))
        try:
            play(desk)
            capture_the_mouse(desk)
            type_in_other_layouts(desk)
        finally:
            desk.close()


if __name__ == "__main__":
    main()
