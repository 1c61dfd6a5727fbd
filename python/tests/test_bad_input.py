import contextlib
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

import diorama
from diorama import Camera, Renderer, Scene  # noqa: F401 (The statements below use it.)

TRIANGLE, SIZE = np.eye(3), (8, 8)
NAN, INF = float("nan"), float("inf")
LOOP = []
LOOP.append(LOOP)
SHARED = np.zeros((8, 8), np.uint32)


@pytest.mark.parametrize(("name", "statement"), [
    ("matrix", "cube.matrix = np.eye(3)"),
    ("matrix", "cube.matrix = 'eye'"),
    ("matrix", "cube.matrix = np.eye(4, dtype=complex)"),
    ("matrix[0, 0]", "cube.matrix = np.eye(4) * 1e300"),
    ("matrix", "cube.matrix = np.diag([1, 0, 1, 1])"),
    ("matrix", "cube.matrix = np.ones((4, 4))"),
    ("position[1]", "cube.position = [0, NAN, 0]"),
    ("position", "cube.position = [0, [1, 2], 0]"),
    ("matrices", "cube.set_copies(np.eye(4))"),
    ("matrices", "cube.set_copies(np.zeros((2, 4, 4)))"),
    ("camera.fov", "scene['camera.fov'] = INF"),
    ("fov", "scene['camera.fov'] = 'wide'"),
    ("pose", "scene['camera.pose'] = np.zeros((4, 4))"),
    ("camera.position", "scene['camera.position'] = LOOP"),
    ("path", "scene[0]"),
    ("path", "scene['camera.fov\\0']"),
    ("time", "scene.time = NAN"),
    ("time", "scene.time = '2'"),
    ("time", "scene.time = -1"),
    ("keys", "scene.add('cube')"),
    ("keys.size[2]", "scene.add({'type': 'cube', 'size': np.array([1, 1, NAN])})"),
    ("keys.material", "scene.add({'type': 'cube', 'material': object()})"),
    ("parent", "scene.add({}, Scene().add({}))"),
    ("missing.glb", "scene.add({'file': 'missing.glb'})"),
    ("positions", "scene.add({'type': 'mesh', 'positions': np.zeros((3, 2))})"),
    ("positions", "scene.add({'type': 'mesh', 'positions': np.zeros((0, 3))})"),
    ("triangles", "scene.add({'type': 'mesh', 'positions': TRIANGLE, 'triangles': [[0, 1, 3]]})"),
    ("triangles", "scene.add({'type': 'mesh', 'positions': TRIANGLE, 'triangles': [[0, 1, 2**32 + 2]]})"),
    ("triangles", "scene.add({'type': 'mesh', 'positions': TRIANGLE, 'triangles': [[0, 1, 1.5]]})"),
    ("uvs", "scene.add({'type': 'mesh', 'positions': TRIANGLE, 'uvs': np.zeros((2, 2))})"),
    ("pixels", "scene.set_texture('a', np.zeros((2, 2, 3)))"),
    ("pixels", "scene.set_texture('a', np.zeros((0, 2, 4), np.uint8))"),
    ("direction", "scene.raycast([0, 0, 0], [0, 0, 0])"),
    ("name", "scene.find('nobody')"),
    ("source", "Scene(3)"),
    ("device", "Renderer('abacus')"),
    ("threads", "Renderer(threads=2**32 + 1)"),
    ("scene", "renderer.render('island')"),
    ("size[0]", "renderer.render(scene, (2**32 + 8, 8))"),
    ("size[1]", "renderer.render(scene, (8, 0))"),
    ("size", "renderer.render(scene, (16384, 16384))"),
    ("size", "renderer.render(scene, 8)"),
    ("channels", "renderer.render(scene, SIZE, 'depth')"),
    ("channels", "renderer.render(scene, SIZE, ['rgb'])"),
    ("quality", "renderer.render(scene, SIZE, quality='best')"),
    ("fps", "renderer.render(scene, SIZE, fps=0)"),
    ("next_camera", "renderer.render(scene, SIZE, next_camera=np.eye(4))"),
    ("out['id']", "renderer.render(scene, SIZE, ['id'], out={'id': SHARED.T})"),
    ("out['id']", "renderer.render(scene, SIZE, ['id'], out={'id': np.broadcast_to(SHARED, SIZE)})"),
    ("out['part']", "renderer.render(scene, SIZE, ['id', 'part'], out={'id': SHARED, 'part': SHARED})"),
    ("depth", "renderer.render(scene, SIZE)['depth']"),
    ("labels", "renderer.render(scene, SIZE, labels=False).labels"),
    ("pose", "Camera(np.diag([1, 1, 0, 1]))"),
    ("pose", "Camera(np.diag([1, 1, -1, 1]))"),
    ("intrinsics", "Camera(np.eye(4), intrinsics=np.zeros((3, 3)), size=SIZE)"),
    ("size", "Camera(np.eye(4), intrinsics=np.eye(3))"),
    ("up", "Camera.look_at([0, 1, 0])"),
])
def test_the_error_names_the_argument_and_nothing_changes(renderer, scene, name, statement):
    before = scene.__getstate__()
    with pytest.raises(diorama.Error, match=re.escape(name)):
        exec(statement, {**globals(), "renderer": renderer, "scene": scene, "cube": scene.find("cube")})
    assert scene.__getstate__() == before


def test_closed_and_removed(renderer, scene):
    cube, ball = scene.find("cube"), scene.find("ball")
    cube.remove()
    scene.add({"type": "cone"})
    for use in (cube.remove, lambda: cube.matrix, lambda: cube.id, lambda: cube["size"]):
        with pytest.raises(diorama.Error, match="the object was removed"):
            use()
    with Renderer("cpu") as closed:
        frame = closed.render(scene, SIZE)
    with pytest.raises(diorama.Error, match="the renderer is closed"):
        closed.render(scene, SIZE)
    scene.close()
    scene.close()
    for use in (lambda: renderer.render(scene, SIZE), lambda: ball.matrix, lambda: scene.time, scene.describe):
        with pytest.raises(diorama.Error, match="the scene is closed"):
            use()
    assert frame["color"].any()


def test_a_misspelt_attribute_is_not_silently_kept(scene):
    with pytest.raises(AttributeError):
        scene.find("cube").postion = [0, 0, 0]


def test_nesting_has_a_limit():
    def nest(parent):
        for _ in range(100_000):
            parent = parent.scene.add({}, parent)

    with pytest.raises(diorama.Error, match=r"deep|nest"):
        nest(Scene().add({}))


ODD = [None, True, -1, 0, 1, 2**31, 2**64, 10**5000, 1e-45, 3e38, 1e300, NAN, -INF, 1j, "", "a\0b", "\ud800", "\udcff",
       "%s%n", "cube", "objects.2", b"", b"\xff{", Path("."), [], [[]], [None], [3e38] * 3, [1e-45] * 3, (1, 2), LOOP,
       {}, {1: 2}, {"type": None}, {"type": "mesh"}, {"keys": []}, {1}, object(), print, np.array(1), np.zeros(0),
       np.zeros((0, 3)), np.zeros((0, 4, 4)), np.eye(3), np.eye(4), np.eye(4) * 1e-30, np.diag([1e30, 1e30, 1e30, 1]),
       np.ones((3, 3), int), np.ones((2, 2, 3), np.uint8), np.array([None] * 3), np.array(["a"] * 3)]


@pytest.mark.parametrize("statement", [
    "Scene(x)", "Scene({'objects': x})", "Scene(strict=x)", "Scene(confine=x)", "Renderer(x)", "Renderer('cpu', x)",
    "scene[x]", "scene[x] = 1", "scene['camera'] = x", "scene['camera.pose'] = x", "scene['camera.position'] = x",
    "scene['objects'] = x", "scene.time = x", "scene.add(x)", "scene.add({}, x)", "scene.find(x)", "scene.export(x)",
    "scene.set_texture(x, ODD[-3])", "scene.set_texture('a', x)", "scene.raycast(x, [0, 0, 1])",
    "scene.raycast([0, 0, 0], x)", "scene.press(x)", "scene.release(x)", "scene.send(x, x)", "cube[x]", "cube[x] = 1",
    "cube['scale'] = x", "cube['material'] = x", "cube['children'] = x", "cube.matrix = x", "cube.position = x",
    "cube.set_copies(x)", "cube.set_mesh(x)", "scene.add({'type': 'mesh'}).set_mesh(x)",
    "scene.add({'type': 'mesh', 'positions': TRIANGLE, 'triangles': x, 'normals': x})",
    "diorama.Object(scene, x).matrix",
    "draw(channels=x)", "draw(channels=[x])", "draw(quality=x)", "draw(labels=x)", "draw(out=x)", "draw(camera=x)",
    "draw(channels=['id'], out={'id': x})", "draw(channels=['flow'], fps=x)", "draw(channels=['flow'], next_scene=x)",
    "draw(camera=Camera(x))", "draw(camera=Camera(np.eye(4), fov=x))", "draw(camera=Camera.look_at(x))",
    "draw(camera=Camera(np.eye(4), intrinsics=x, size=SIZE))", "draw().save(x)", "draw().encode(x)",
    "draw().encode('.png', x)",
])
def test_any_value_works_or_raises_our_error(renderer, statement, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for x in ODD:
        scene = Scene({"objects": [{"type": "cube", "name": "cube"}, {"type": "sun", "shadow": "none"}]})
        names = {"x": x, "scene": scene, "cube": scene.find("cube"),
                 "draw": lambda scene=scene, **options: renderer.render(scene, SIZE, **options)}
        with warnings.catch_warnings(), contextlib.suppress(diorama.Error):
            warnings.simplefilter("ignore", diorama.SceneWarning)
            exec(statement, {**globals(), **names})
            assert renderer.render(scene, SIZE)["color"].shape == (8, 8, 4)
