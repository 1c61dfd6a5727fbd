import copy
import multiprocessing
import os
import pickle
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import diorama

SIZE, CHANNELS = (64, 48), ["color", "depth", "instance"]
inherited = {}


def draw(renderer, scene):
    return renderer.render(scene, SIZE, CHANNELS)


def draw_inherited():
    return draw(inherited["renderer"], inherited["scene"])


def test_a_pickled_scene_is_whole_in_another_folder(renderer, models, rng, monkeypatch):
    (models / "round/scene.json").write_text('{"environment": {"color": 1}, "objects": [{"file": "cone.obj"}]}')
    monkeypatch.chdir(models)
    scene = diorama.Scene("round/scene.json")
    scene.add({"file": "box.glb", "scale": 0.02, "position": {"keys": [[0, [0, 0, 0]], [4, [0, 2, 0]]]}})
    scene.set_texture("noise", rng.integers(0, 256, (4, 6, 3), np.uint8))
    mesh = scene.add({"type": "mesh", "positions": rng.normal(size=(900, 3)) / 4, "uvs": rng.random((900, 2)),
                      "material": {"base_color_map": "memory:noise"}})
    mesh.matrix = np.diag([1, 0.3, 1, 1])
    scene.time = 1.5
    expected, pickled = draw(renderer, scene), pickle.dumps((scene, mesh))
    monkeypatch.chdir("/")
    twin, twin_mesh = pickle.loads(pickled)
    assert draw(renderer, twin) == expected
    assert draw(renderer, copy.deepcopy(twin)) == expected
    twin_mesh.remove()
    assert (len(twin.objects), len(scene.objects)) == (2, 3)


def test_a_pickled_world_keeps_its_inputs():
    scene = diorama.Scene("race")
    scene.press("up")
    scene.time = 1
    twin = copy.copy(scene)
    assert twin.describe()["objects"] == scene.describe()["objects"]
    scene.release("up")
    scene.time = twin.time = 2
    assert twin.describe()["objects"] != scene.describe()["objects"]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_draw_the_same(renderer, scene, method):
    expected = draw(renderer, scene)
    inherited.update(renderer=renderer, scene=scene)
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        assert pool.submit(draw, renderer, scene).result(120) == expected
        if method == "fork":
            assert pool.submit(draw_inherited).result(120) == expected
        with pytest.raises(diorama.Error, match="scene"):
            pool.submit(draw, renderer, None).result(120)


def test_what_another_thread_held_at_a_fork_is_closed_in_the_child(renderer, scene):
    inherited.update(renderer=renderer, scene=scene)
    with scene._use(), ThreadPoolExecutor(1) as other:
        pool = other.submit(multiprocessing.get_context("fork").Pool, 1).result()
    with pool, pytest.raises(diorama.Error, match="the scene is closed"):
        pool.apply_async(draw_inherited).get(120)


def test_drawing_releases_the_gil(renderer, scene):
    """With switching off, this thread runs only while the other has let go."""
    out = {"color": np.zeros((480, 640, 4), np.uint8)}
    thread = threading.Thread(target=renderer.render, args=(scene, (640, 480)), kwargs={"out": out})
    interval, seen_drawing = sys.getswitchinterval(), False
    sys.setswitchinterval(1000)
    try:
        thread.start()
        while thread.is_alive():
            seen_drawing |= sys._current_frames()[thread.ident].f_code.co_name == "call"
            thread.join(0.0001)
    finally:
        sys.setswitchinterval(interval)
    assert seen_drawing
    assert out["color"].any()


def test_threads_may_share_and_close_everything(renderer, scene):
    own, expected = diorama.Renderer("cpu"), draw(renderer, scene)

    def work(step):
        try:
            scene.add({"type": "group"}).remove()
            if step == 30:
                own.close()
                scene.close()
            return np.array_equal(draw(own, scene)["color"], expected["color"])
        except diorama.Error as error:
            return str(error).split()[-1]

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(40))) == {True, "closed"}


def test_memory_is_flat(renderer, scene, models, rng):
    def resident_after(samples):
        for _ in range(samples):
            added = scene.add({"file": models / "round/cone.obj", "position": rng.normal(size=3), "class": "cone"})
            scene["objects.0.direction"] = [rng.normal(), -1, rng.normal()]
            assert renderer.render(scene, (16, 12), CHANNELS).encode()
            added.remove()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")

    before = resident_after(50)
    assert resident_after(250) - before < 1 << 19
