import json
import pickle
import subprocess
import sys
import sysconfig
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image
from pycocotools import mask as coco_mask
from pycocotools.coco import COCO
from pycocotools.cocoeval import COCOeval

import diorama
from diorama.datasets import BopWriter, CocoWriter, NerfWriter, _bop, _coco, contact_sheet, find_models

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sysconfig.get_path("scripts"), "diorama")
SIZE, CHANNELS = (96, 72), ["color", "depth", "instance"]
K = [[110, 0, 44.2], [0, 100, 38.1], [0, 0, 1]]


def views(renderer, scene):
    return [renderer.render(scene, channels=CHANNELS, camera=diorama.Camera.look_at(
        position, [0, 0.5, 0], intrinsics=K, size=SIZE)) for position in ([1, 1.5, 4], [-3, 2, 1], [2.2, 1, 0.3])]


def read(path):
    return json.loads(path.read_text())


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_run_lengths_are_those_of_pycocotools(rng):
    for _ in range(200):
        shape = rng.integers(1, 300, 2)
        runs = rng.geometric(10 ** rng.uniform(-4, 0), shape.prod())
        flat = (np.searchsorted(runs.cumsum(), np.arange(shape.prod()), "right") + rng.integers(2)) % 2 == 1
        counts = coco_mask.encode(flat.astype(np.uint8).reshape(shape, order="F"))["counts"].decode()
        assert _coco.encode_runs(flat) == counts
        assert np.array_equal(_coco.decode_runs(counts), flat)


def test_pycocotools_reads_coco_back(renderer, scene, tmp_path):
    frames, writer = views(renderer, scene), CocoWriter(tmp_path, ["ball", "unseen", "cube"])
    for index in (2, 0):
        writer.write(index, frames[index])
    assert writer.missing(3) == [1]
    with pytest.raises(diorama.Error, match="1 of 3 samples are missing"):
        writer.finish(3)
    writer.write(1, frames[1])
    writer.finish()

    coco = COCO(tmp_path / "annotations.json")
    for index, frame in enumerate(frames):
        assert np.array_equal(Image.open(tmp_path / coco.imgs[index]["file_name"]), frame["color"][..., :3])
        assert [each["category_id"] for each in coco.imgToAnns[index]] == [3, 1]
        for each in coco.imgToAnns[index]:
            number = scene.find(coco.cats[each["category_id"]]["name"]).id
            assert np.array_equal(coco.annToMask(each), frame["instance"] == number)
            assert each["bbox"] == coco_mask.toBbox(each["segmentation"]).tolist()
            assert each["area"] == coco_mask.area(each["segmentation"])
    for kind in ("bbox", "segm"):
        evaluation = COCOeval(coco, coco.loadRes([{**each, "score": 1} for each in coco.anns.values()]), kind)
        evaluation.evaluate()
        evaluation.accumulate()
        evaluation.summarize()
        assert evaluation.stats[0] == pytest.approx(1)
    assert contact_sheet(tmp_path, columns=2, width=48).size == (96, 72)


def test_writers_refuse_what_they_would_misstate(renderer, scene, tmp_path):
    frame = renderer.render(scene, SIZE, CHANNELS)
    with pytest.raises(diorama.Error, match="'ball'"):
        CocoWriter(tmp_path, ["cube"]).write(0, frame)
    with pytest.raises(diorama.Error, match="instance"):
        CocoWriter(tmp_path, ["cube", "ball"]).write(0, renderer.render(scene, SIZE))
    with pytest.raises(diorama.Error, match="scaled"):
        BopWriter(tmp_path, {"cube": {"type": "cube", "scale": 2}, "ball": {"type": "sphere"}}).write(0, frame)
    scene["camera.orthographic"] = 2
    with pytest.raises(diorama.Error, match="orthographic"):
        NerfWriter(tmp_path).write(0, renderer.render(scene, SIZE))
    assert not files(tmp_path)


def test_bop_models_under_their_poses_give_the_masks_and_depth(renderer, models, tmp_path):
    keys = {"box": {"file": models / "box.glb", "scale": 0.04}, "cone": {"file": models / "round/cone.obj"}}
    scene = diorama.Scene({"environment": {"color": 1}, "objects": [
        {**keys["box"], "class": "box", "position": [-1.5, 0.4, 0.8], "rotation": [10, 20, 0]},
        {**keys["cone"], "class": "cone", "position": [0, 0.5, -0.7]}]})
    writer = BopWriter(tmp_path, keys, depth_scale=0.5)
    for index, frame in enumerate(views(renderer, scene)):
        writer.write(index, frame)
        writer = pickle.loads(pickle.dumps(writer))
    writer.finish(3)

    assert read(tmp_path / "models/models_info.json")["1"] == pytest.approx({
        "diameter": np.linalg.norm([1200, 400, 800]), "min_x": 1400, "min_y": -200, "min_z": -400, "size_x": 1200,
        "size_y": 400, "size_z": 800})
    folder, cut, hidden = tmp_path / "train/000000", 0, 0
    cameras, infos = read(folder / "scene_camera.json"), read(folder / "scene_gt_info.json")
    for index, poses in read(folder / "scene_gt.json").items():
        depth = np.array(Image.open(folder / f"depth/{index:0>6}.png")) * cameras[index]["depth_scale"]
        for number, (pose, info) in enumerate(zip(poses, infos[index], strict=True)):
            whole, visible = (cv2.imread(str(folder / f"{kind}/{index:0>6}_{number:06}.png"), -1) == 255
                              for kind in ("mask", "mask_visib"))
            to_camera = np.eye(4)
            to_camera[:3] = np.c_[np.reshape(pose["cam_R_m2c"], (3, 3)), pose["cam_t_m2c"]]
            alone = diorama.Scene({"objects": [{"file": tmp_path / f"models/obj_{pose['obj_id']:06}.ply",
                                                "matrix": to_camera}]})
            wide = np.reshape(cameras[index]["cam_K"], (3, 3)) + np.array([[0, 0, 96], [0, 0, 72], [0, 0, 0]])
            canvas = renderer.render(alone, channels=["depth"],
                                     camera=diorama.Camera(np.eye(4), intrinsics=wide, size=(288, 216)))["depth"]
            expected = canvas[72:144, 96:192]
            assert np.count_nonzero((expected > 0) != whole) <= 2
            assert np.percentile(np.abs(expected - depth)[visible], 98) < 1
            left, top, width, height = cv2.boundingRect((canvas > 0).astype(np.uint8))
            assert info["bbox_obj"] == pytest.approx([left - 96, top - 72, width, height], abs=1)
            assert tuple(info["bbox_visib"]) == cv2.boundingRect(visible.astype(np.uint8))
            assert info["visib_fract"] == pytest.approx(visible.sum() / np.count_nonzero(canvas), abs=0.01)
            cut += info["px_count_all"] > whole.sum()
            hidden += whole.sum() > visible.sum()
    assert cut
    assert hidden


def test_diameter_is_the_longest_pair(rng):
    for count in (1, 2, 5, 50, 300):
        points = rng.normal(size=(count, 3)) * rng.random(3)
        assert _bop._diameter(points) == pytest.approx(np.linalg.norm(points[:, None] - points, axis=2).max())


def test_nerf_rays_meet_the_ball(renderer, tmp_path):
    scene = diorama.Scene({"objects": [{"type": "sphere", "sides": 256, "position": [0.1, 0.6, -0.2]}]})
    writer = NerfWriter(tmp_path)
    for index, frame in enumerate(views(renderer, scene)):
        writer.write(index, frame)
    writer.finish()
    transforms = read(tmp_path / "transforms.json")
    assert len(transforms["frames"]) == 3
    for view in transforms["frames"]:
        assert Image.open(tmp_path / view["file_path"]).size == (transforms["w"], transforms["h"])
        depth = np.array(Image.open(tmp_path / view["depth_file_path"])) / 1000
        v, u = np.nonzero(depth)
        rays = np.array([(u + 0.5 - transforms["cx"]) / transforms["fl_x"],
                         (transforms["cy"] - v - 0.5) / transforms["fl_y"], -np.ones(len(u))])
        points = np.array(view["transform_matrix"])[:3] @ np.vstack([rays * depth[v, u], np.ones(len(u))])
        np.testing.assert_allclose(np.linalg.norm(points.T - [0.1, 0.6, -0.2], axis=1), 0.5, atol=2e-3)


@pytest.mark.skipif(not PROGRAM.exists(), reason="the package is not installed")
def test_the_command_draws_nerf_views_again(renderer, scene, tmp_path):
    frames, writer = views(renderer, scene), NerfWriter(tmp_path)
    frames.append(renderer.render(scene, SIZE, CHANNELS))  # It has another lens.
    for index, frame in enumerate(frames):
        writer.write(index, frame)
    writer.finish()
    scene.export(tmp_path / "scene.json")
    subprocess.run([PROGRAM, "render", "scene.json", "--views", "transforms.json", "--instance", "{view}.npy"],
                   cwd=tmp_path, check=True)
    for index, frame in enumerate(frames):
        assert np.count_nonzero(np.load(tmp_path / f"{index}.npy") != frame["instance"]) <= 2


def test_one_process_a_resumed_job_and_dask_give_the_same_bytes(models, tmp_path):
    def run(script, output, *options):
        subprocess.run([sys.executable, "-B", ROOT / script, models, tmp_path / output, *options], check=True)
        return files(tmp_path / output)

    assert list(find_models(models)) == ["box", "round/cone"]
    expected = run("examples/detection_set.py", "one", "--count=5")
    assert len(set(expected.values())) == 2 * 5 + 2
    assert {each["category_id"] for each in read(tmp_path / "one/annotations.json")["annotations"]} == {1, 2}
    run("examples/detection_set.py", "many", "--count=1")
    assert run("recipes/dask_dataset.py", "many", "--count=5", "--workers=2", "--batch=2") == expected
