"""Ground truth against OpenCV's projection and warping."""

import cv2
import numpy as np
import pytest

import diorama

K = np.array([[210.0, 0, 71.3], [0, 190, 66.8], [0, 0, 1]])
SIZE = (160, 120)
GRID = np.dstack(np.meshgrid(np.arange(SIZE[0]), np.arange(SIZE[1]))).astype(np.float32)


def rigid(rotation_vector, translation):
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = cv2.Rodrigues(np.array(rotation_vector, float))[0], translation
    return matrix


def project(points, to_camera):
    to_camera = np.asarray(to_camera, float)
    return cv2.projectPoints(np.array(points, float), cv2.Rodrigues(to_camera[:3, :3])[0], to_camera[:3, 3].copy(), K,
                             None)[0][:, 0]


def unproject(frame, mask):
    """In the camera's space."""
    rays = cv2.undistortPoints(GRID[mask].astype(float)[:, None], K, None)[:, 0]
    return np.c_[rays, np.ones(len(rays))] * frame["depth"][mask][:, None]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("through", ["scene", "argument"])
def test_a_box_lies_where_opencv_projects_it(renderer, seed, through):
    rng = np.random.default_rng(seed)
    half = rng.uniform(0.2, 0.5, 3)
    pose, to_camera = rigid(rng.normal(size=3), rng.normal(size=3)), rigid(rng.normal(size=3), [0.1, -0.1, 4])
    scene = diorama.Scene()
    scene.add({"type": "cube", "size": 2 * half}).matrix = pose @ to_camera
    if through == "scene":
        scene["camera.pose"] = pose
        scene["camera.intrinsics"] = {"fx": 210, "fy": 190, "cx": 71.3, "cy": 66.8, "width": 160, "height": 120}
    camera = diorama.Camera(pose, intrinsics=K, size=SIZE) if through == "argument" else None
    frame = renderer.render(scene, channels=["instance", "depth"], camera=camera)
    mask, (instance,) = frame["instance"] > 0, frame.labels["instances"]

    corners = project(np.stack(np.meshgrid(*zip(-half, half, strict=True)), -1).reshape(8, 3), to_camera)
    outline = cv2.convexHull(corners.astype(np.float32))
    inside = np.array([[cv2.pointPolygonTest(outline, point.tolist(), True) for point in row] for row in GRID])
    assert mask[inside > 0.07].all()
    assert not mask[inside < -0.07].any()
    assert tuple(instance["box"]) == cv2.boundingRect(mask.astype(np.uint8))

    on_box = (unproject(frame, inside > 1) - to_camera[:3, 3]) @ to_camera[:3, :3]
    np.testing.assert_allclose((np.abs(on_box) - half).max(1), 0, atol=2e-3)

    labelled = frame.labels["camera"]
    np.testing.assert_allclose(labelled["intrinsics"], K, atol=1e-4)
    assert np.allclose(np.array(labelled["world_to_camera"]) @ instance["object_to_world"], to_camera, atol=1e-4)
    from_labels = project(instance["box_3d"]["corners"], labelled["world_to_camera"])
    assert np.linalg.norm(from_labels[:, None] - corners, axis=2).min(0).max() < 0.01


def patterned(keys):
    scene = diorama.Scene({"camera": {"pose": np.eye(4), "intrinsics": {
        "fx": 210, "fy": 190, "cx": 71.3, "cy": 66.8, "width": 160, "height": 120}}})
    noise = np.random.default_rng(0).integers(0, 256, (8, 8, 3), np.uint8)
    scene.set_texture("noise", cv2.resize(noise, (128, 128), interpolation=cv2.INTER_CUBIC))
    scene["materials.noise"] = {"base_color_map": "memory:noise"}
    scene.add({"type": "cube", "size": [7, 7, 1], "position": [0, 0, 7], "material": "noise"})
    return scene, scene.add({"type": "cube", "material": "noise", **keys})


def assert_flow_warps(now, later):
    """Wherever a surface shows in both frames, the later one, looked up along the flow, is the earlier one."""
    target = GRID + now["flow"]
    same = cv2.remap(later["instance"].astype(np.float32), target, None, cv2.INTER_LINEAR) == now["instance"]
    warped = cv2.remap(later["albedo"], target, None, cv2.INTER_LINEAR)
    for number in (1, 2):
        mask = same & (now["instance"] == number)
        assert mask.sum() > 1000
        error, unwarped = (np.abs(image - now["albedo"])[mask].mean() for image in (warped, later["albedo"]))
        assert error < 0.015
        assert error < unwarped / 6


def test_flow_to_another_scene_and_camera(renderer):
    before, after = rigid([0.3, 0.5, 0], [0, 0, 4]), rigid([0.35, 0.7, 0.1], [0.2, 0.1, 3.8])
    moved_camera = rigid([0.02, -0.03, 0.04], [-0.1, 0.05, 0.2])
    scene, next_scene = patterned({"matrix": before})[0], patterned({"matrix": after})[0]
    camera = diorama.Camera(moved_camera, intrinsics=K, size=SIZE)
    channels = ["flow", "albedo", "instance", "depth"]
    now = renderer.render(scene, channels=channels, next_scene=next_scene, next_camera=camera)
    assert_flow_warps(now, renderer.render(next_scene, channels=channels, camera=camera))
    for number, motion in ((1, np.eye(4)), (2, after @ np.linalg.inv(before))):
        mask = now["instance"] == number
        expected = project(unproject(now, mask), np.linalg.inv(moved_camera) @ motion) - GRID[mask]
        np.testing.assert_allclose(now["flow"][mask], expected, atol=0.05)


def test_flow_through_time(renderer):
    scene, _ = patterned({"position": {"keys": [[0, [-1, 0, 4]], [2, [1, 0, 4]]]},
                          "rotation": {"keys": [[0, [0, 0, 0]], [2, [40, 90, 0]]]}})
    scene["objects.0.position"] = {"keys": [[0, [0, -1, 7]], [2, [0, 2, 7]]]}
    scene.time = 1
    now = renderer.render(scene, channels=["flow", "albedo", "instance"], fps=5)
    assert scene.time == 1
    scene.time = 1.2
    assert_flow_warps(now, renderer.render(scene, channels=["albedo", "instance"]))


def test_look_at_is_the_scene_camera(renderer, scene):
    own = renderer.render(scene, SIZE, []).labels["camera"]
    np.testing.assert_allclose(diorama.Camera.look_at([1, 1.5, 4], [0, 0.5, 0]).pose, own["camera_to_world"], atol=1e-6)
