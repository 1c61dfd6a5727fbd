"""Uses the editor in the real window: select, drag, edit, undo, save, reopen. Usage: editing.py PROGRAM"""
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from desktop import Color, Desktop, skip_without_tools

RED, Y_HANDLE, BOX_OF_TEXT = (255, 0, 0), (126, 211, 33), (36, 55, 82)
# The panels leave the picture the pixels from 200, 22 to 480, 600. Its middle is at 340, 311.
PIXELS_A_METRE = 140  # 5 m from a camera of 45 degrees.

SCENE = """// A comment
{"environment": {"color": [0, 0, 0]}, "post": {"tonemap": "none"}, "mine": 7,
 "camera": {"position": [0, 0, 5], "target": [0, 0, 0]},
 "objects": [{"type": "cube", "name": "box", "material": {"base_color": [1, 0, 0], "unlit": true}}]}"""


def points(desk: Desktop, color: Color) -> list[tuple[int, int]]:
    return desk.find(lambda seen: all(abs(a - b) <= 8 for a, b in zip(seen, color)))


def objects_in(path: Path) -> Any:
    text = path.read_text() if path.exists() else "//"
    return [] if text.startswith("//") else json.loads(text)["objects"]


def open_editor(desk: Desktop, name: str) -> None:
    desk.open("view", name, "--size", "800x600", "--quality", "low")
    desk.wait_until("the scene shows", lambda: points(desk, RED))
    desk.do("mousemove 400 560 key Tab")


def select_drag_and_edit(desk: Desktop) -> None:
    scene = desk.folder / "scene.json"
    desk.do("mousemove 300 350 click 1")
    desk.wait_until("the handles show", lambda: points(desk, Y_HANDLE))
    top = 260 - PIXELS_A_METRE // 2
    desk.do(f"mousemove 340 260 mousedown 1 mousemove 340 240 mousemove 340 {top} mouseup 1")
    desk.wait_until("the inspector shows", lambda: points(desk, BOX_OF_TEXT))
    y, x = min((y, x) for x, y in points(desk, BOX_OF_TEXT) if x > 640)
    desk.do(f"mousemove {x + 20} {y + 6} click 1 key End s Return mousemove 400 560")

    desk.do("key ctrl+s Escape ctrl+d ctrl+d ctrl+z ctrl+z ctrl+shift+z ctrl+s Return")
    desk.wait_until("the scene is saved", lambda: objects_in(scene))
    assert [each["name"] for each in objects_in(scene)] == ["boxs", "boxs2"], scene.read_text()
    x, y, z = objects_in(scene)[0]["position"]
    assert x == z == 0 and abs(y - 0.5) < 0.02, scene.read_text()
    assert json.loads(scene.read_text())["mine"] == 7

    desk.do("key ctrl+z ctrl+z ctrl+z ctrl+s")
    desk.wait_until("one undo takes back the whole drag", lambda: len(objects_in(scene)) == 1)
    assert objects_in(scene)[0]["name"] == "box" and "position" not in objects_in(scene)[0], scene.read_text()


def import_export_and_quit(desk: Desktop) -> None:
    (desk.folder / "a.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    desk.do("key ctrl+i a period o b j Return ctrl+e Return")
    desk.wait_until("the export is written", (desk.folder / "scene.glb").exists)
    desk.do("key ctrl+q Escape ctrl+q Return")
    assert desk.exit_status() == 0, desk.errors()
    assert objects_in(desk.folder / "scene.json")[1]["file"] == "a.obj"


def reopen_and_save_as(desk: Desktop) -> None:
    open_editor(desk, "scene.json")
    desk.do("mousemove 300 350 click 1 key Delete ctrl+shift+s b period j s o n Return")
    desk.wait_until("the copy is saved", lambda: objects_in(desk.folder / "b.json"))
    assert [each["name"] for each in objects_in(desk.folder / "b.json")] == ["a"]
    desk.do("key ctrl+q")
    assert desk.exit_status() == 0, desk.errors()


def middle_of_red(desk: Desktop) -> tuple[int, int]:
    seen = points(desk, RED) or [(0, 0)]
    return sum(x for x, _ in seen) // len(seen), sum(y for _, y in seen) // len(seen)


def fly_and_rearrange(desk: Desktop) -> None:
    scene = desk.folder / "scene.json"
    scene.write_text(SCENE.split("\n", 1)[1].replace("}}]}", '}}, {"name": "shelf", "position": [0, 2, 0]}]}'))
    open_editor(desk, "scene.json")
    desk.wait_until("the picture is between the panels", lambda: abs(middle_of_red(desk)[0] - 340) < 6)
    desk.do("key F9 keydown e")
    desk.wait_until("the camera flies while paused", lambda: not 0 < middle_of_red(desk)[1] < 350)
    desk.do("keyup e mousemove 80 98 click --repeat 2 --delay 1 1")
    desk.wait_until("a double click frames the box", lambda: abs(middle_of_red(desk)[1] - 311) < 8)
    desk.do("mousemove 120 98 mousedown 1 mousemove 120 108 mousemove 120 118 mouseup 1 key ctrl+s")
    desk.wait_until("the box is reparented", lambda: len(objects_in(scene)) == 1)
    assert objects_in(scene)[0]["children"][0]["position"] == [0, -2, 0], scene.read_text()
    assert json.loads(scene.read_text())["camera"]["position"] == [0, 0, 5]

    # The window reloads a file that changes, and the history goes on although it is another than the one opened.
    copy = desk.folder / "copy.json"
    desk.do("key ctrl+shift+s")
    desk.wait_until("the dialog shows", lambda: not points(desk, RED))
    desk.do("key c o p y period j s o n Return")
    desk.wait_until("the copy is saved", lambda: objects_in(copy) and points(desk, RED))
    copy.write_text('{"objects": []}')
    desk.wait_until("the change is loaded", lambda: not points(desk, RED))
    desk.do("key ctrl+z ctrl+q Return")
    assert desk.exit_status() == 0, desk.errors()
    assert objects_in(copy) == objects_in(scene)


def keep_a_change_on_disk(desk: Desktop) -> None:
    scene = desk.folder / "scene.json"
    for number, theirs in enumerate([SCENE.replace("7", "8"), "{ half written"]):
        scene.write_text(SCENE.split("\n", 1)[1])
        open_editor(desk, "scene.json")
        desk.do("mousemove 300 350 click 1 key ctrl+d")
        desk.wait_until("the handles show", lambda: points(desk, Y_HANDLE))
        scene.write_text(theirs)
        desk.do(f"key ctrl+s Escape ctrl+q Return Return {number} period j s o n Return")
        assert desk.exit_status() == 0, desk.errors()
        assert scene.read_text() == theirs
        assert len(objects_in(desk.folder / f"{number}.json")) == 2


def use_a_french_keyboard(desk: Desktop) -> None:
    """X's key codes 24, 25 and 38 are Q, W and A on a US keyboard, and A, Z and Q on a French one."""
    scene = desk.folder / "scene.json"
    scene.write_text(SCENE)
    desk.use_layout("fr")
    open_editor(desk, "scene.json")
    desk.do("mousemove 300 350 click 1 key ctrl+24 ctrl+d ctrl+d ctrl+25 ctrl+s Return")
    desk.wait_until("the scene is saved", lambda: objects_in(scene))
    assert len(objects_in(scene)) == 2, scene.read_text()
    desk.do("key ctrl+38")
    assert desk.exit_status() == 0, desk.errors()


def main() -> None:
    skip_without_tools()
    with tempfile.TemporaryDirectory() as name:
        desk = Desktop(sys.argv[1], Path(name))
        try:
            (desk.folder / "scene.json").write_text(SCENE)
            open_editor(desk, "scene.json")
            select_drag_and_edit(desk)
            import_export_and_quit(desk)
            reopen_and_save_as(desk)
            fly_and_rearrange(desk)
            keep_a_change_on_disk(desk)
            use_a_french_keyboard(desk)
        finally:
            desk.close()


if __name__ == "__main__":
    main()
