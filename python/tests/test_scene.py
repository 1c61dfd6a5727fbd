import gc
import io
import json
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import diorama

SIZE = (64, 48)
CHANNELS = ["color", "radiance", "depth", "normal", "id", "instance", "part", "flow", "albedo"]
PROGRAM = Path(sysconfig.get_path("scripts"), "diorama")


@pytest.mark.skipif(not PROGRAM.exists(), reason="the package is not installed")
def test_channels_and_labels_are_what_the_command_writes(renderer, scene, tmp_path):
    scene.export(tmp_path / "scene.json")
    flags = [word for name in CHANNELS[2:] for word in (f"--{name}", f"{name}.npy")]
    subprocess.run([PROGRAM, "render", "scene.json", "--device", "cpu", "--size", "64x48", "-o", "color.png", *flags,
                    "--labels", "labels.json"], cwd=tmp_path, check=True)
    frame = renderer.render(scene, SIZE, CHANNELS)
    assert np.array_equal(frame["color"], Image.open(tmp_path / "color.png").convert("RGBA"))
    for name in CHANNELS[2:]:
        np.testing.assert_array_equal(frame[name], np.load(tmp_path / f"{name}.npy"), strict=True)
    assert frame.labels == json.loads((tmp_path / "labels.json").read_text())


def test_sources(renderer, models):
    by_path = renderer.render(diorama.Scene(models / "box.glb"), SIZE, ["depth"])["depth"]
    by_bytes = renderer.render(diorama.Scene((models / "box.glb").read_bytes()), SIZE, ["depth"])["depth"]
    assert by_path.any()
    assert np.array_equal(by_path, by_bytes)
    assert diorama.Scene().objects == []
    assert diorama.Scene("cabin").describe()["triangles"] > 1000
    with pytest.raises(diorama.Error, match=r"box\.glb"):
        diorama.Scene(models / "box.glb", confine=models / "round")


def test_keys_keep_their_types(scene):
    scene["camera.fov"] = np.float32(30)
    scene["camera.position"] = np.array([1, 2, 3])
    cube = scene.find("cube")
    for text in ("12", "true", "null", '"%s" \\ é'):
        cube["class"] = text
        assert cube["class"] == text
    del cube["position"]
    scene.time = 2
    assert (scene["camera.fov"], scene["camera.position"], scene.time) == (30, [1, 2, 3], 2)
    assert cube["position"] == [0, 0, 0]


def test_objects_outlast_changes_and_keep_their_scene_alive(renderer):
    scene = diorama.Scene()
    first, parent = scene.add({"type": "cube"}), scene.add({"position": [1, 0, 0], "scale": 2})
    child = scene.add({"type": "cube"}, parent)
    first.remove()
    assert scene.objects == [parent, child]
    del scene
    gc.collect()
    child.position += [0, 3, 0]
    assert child.world_matrix.tolist() == [[2, 0, 0, 1], [0, 2, 0, 6], [0, 0, 2, 0], [0, 0, 0, 1]]
    np.testing.assert_allclose(child.bounds, [[0, 5, -1], [2, 7, 1]], atol=1e-5)
    hit = child.scene.raycast([1, 6, 10], [0, 0, -2])
    assert hit.object == child
    assert [hit.distance, *hit.normal] == pytest.approx([9, 0, 0, 1], abs=1e-5)
    assert child.scene.raycast([1, 6, 10], [0, 0, 1]) is None


@pytest.mark.parametrize("layout", [np.asarray, np.asfortranarray, lambda a: np.repeat(a, 2, 0)[::2],
                                    lambda a: a.astype(a.dtype.newbyteorder()), np.ndarray.tolist])
def test_meshes_and_textures_from_arrays_of_any_layout(renderer, layout):
    scene = diorama.Scene({"camera": {"position": [0, 0, 3], "target": [0, 0, 0], "orthographic": 2}})
    pixels = np.array([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [255, 255, 0]]], np.uint8)
    scene.set_texture("card", np.asfortranarray(pixels))
    scene.add({"type": "mesh", "material": {"base_color_map": "memory:card", "pixelated": True},
               "positions": layout(np.array([[-1, 1, 0], [-1, -1, 0], [1, -1, 0], [1, 1, 0]], np.float32)),
               "uvs": layout(np.array([[0.0, 0], [0, 1], [1, 1], [1, 0]])),
               "triangles": layout(np.array([[0, 1, 2], [0, 2, 3]]))})
    frame = renderer.render(scene, (8, 8), ["albedo", "depth"])
    np.testing.assert_allclose(frame["albedo"][2::4, 2::4], pixels / 255, atol=1e-3)
    np.testing.assert_allclose(frame["depth"], 3, atol=1e-4)


def test_copies_are_instances(renderer):
    scene = diorama.Scene()
    matrices = np.tile(np.eye(4), (9, 1, 1))
    matrices[:, 0, 3], matrices[:, 1, 3] = 2 * (np.arange(9) % 3), 2 * (np.arange(9) // 3)
    scene.add({"type": "sphere"}).set_copies(matrices)
    instances = renderer.render(scene, SIZE, []).labels["instances"]
    assert np.array_equal([each["object_to_world"] for each in instances], matrices)


def test_drawing_into_a_batch(renderer, scene):
    batch = np.zeros((2, 48, 64), np.float32)
    frame = renderer.render(scene, SIZE, ["depth", "color"], out={"depth": batch[1]})
    assert np.shares_memory(frame["depth"], batch)
    assert not batch[0].any()
    assert frame == renderer.render(scene, SIZE, ["depth", "color"])


def test_a_frame_saves_and_shows_itself(renderer, scene, tmp_path):
    frame = renderer.render(scene, SIZE, ["color", "depth"])
    frame.save(tmp_path / "depth.npy", "depth")
    assert np.array_equal(np.load(tmp_path / "depth.npy"), frame["depth"])
    assert np.array_equal(Image.open(io.BytesIO(frame._repr_png_())).convert("RGBA"), frame["color"])
    assert Image.open(io.BytesIO(frame.encode(".jpg"))).format == "JPEG"
    for channel in ("depth", "normal", "instance"):
        shown = Image.open(io.BytesIO(renderer.render(scene, SIZE, [channel])._repr_png_()))
        assert len(shown.getcolors(64 * 48)) >= 4


def test_warnings_point_at_the_caller_and_strict_makes_them_errors(scene):
    with pytest.warns(diorama.SceneWarning, match="colour") as caught:
        scene.add({"type": "cube", "colour": 1})
    assert caught[0].filename == __file__
    with pytest.raises(diorama.Error, match="colour"):
        diorama.Scene({"objects": [{"type": "cube", "colour": 1}]}, strict=True)
