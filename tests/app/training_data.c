// Depth, normals, ids and labels, as a user's loader reads them.
#include "folders.h"
#include "support/pictures.h"
#include "support/program.h"

#include "base/json.h"

enum { WIDTH = 41, HEIGHT = 30, PIXELS = WIDTH * HEIGHT };
static const char SIZE[] = "41x30";

static const char *block_on_floor(void) {
    return scratch_json("block.json",
                        "{'camera': {'position': [3, 4, 6], 'target': [0.5, 0.5, 0], 'up': [0.2, 1, 0], 'fov': 35},"
                        "'objects': [{'type': 'plane', 'name': 'floor', 'size': [5, 5]},"
                        "{'type': 'cube', 'name': 'a \\'block\\'', 'size': [2, 1, 1], 'position': [1, 0.5, -1]},"
                        "{'type': 'cube', 'name': 'buried', 'size': 0.2, 'position': [1, 0.5, -1]}]}");
}

static void release_json(void *value) { json_object_put(value); }

static json_object *read_labels(const char *name) {
    report out = {0};
    json_object *labels = json_read(&any_file, scratch_path(name), &out);
    REQUIRE(labels, "%s", out.error);
    return keep_until_end(labels, release_json);
}

static float item(json_object *list, int index) {
    return (float)json_object_get_double(json_object_array_get_idx(list, index));
}

static float cell(json_object *lens, const char *name, int row, int column) {
    return item(json_object_array_get_idx(json_member(lens, name), row), column);
}

static float3 moved_by(json_object *lens, const char *name, float3 point) {
    float result[3];
    for (int row = 0; row < 3; row++)
        result[row] = cell(lens, name, row, 3) +
                      dot3(point, f3(cell(lens, name, row, 0), cell(lens, name, row, 1), cell(lens, name, row, 2)));
    return f3(result[0], result[1], result[2]);
}

static void check_geometry(json_object *lens, const float *depths, const uint32_t *ids) {
    bool is_flat = strcmp(json_text(json_member(lens, "projection")), "orthographic") == 0;
    for (int i = 0; i < PIXELS; i++) {
        assert_int_equal(ids[i] == 0, depths[i] == 0);
        if (!ids[i]) continue;
        const int x = i % WIDTH, y = i / WIDTH;
        float reach = is_flat ? 1 : depths[i];
        float3 seen =
            f3(((float)x - cell(lens, "intrinsics", 0, 2)) / cell(lens, "intrinsics", 0, 0) * reach,
               ((float)y - cell(lens, "intrinsics", 1, 2)) / cell(lens, "intrinsics", 1, 1) * reach, depths[i]);
        float3 point = moved_by(lens, "camera_to_world", seen);
        ASSERT_NEAR3(moved_by(lens, "world_to_camera", point), seen, 1e-4);
        float off_block = maxf(fabsf(point.x - 1) - 1, maxf(fabsf(point.y - 0.5f), fabsf(point.z + 1)) - 0.5f);
        ASSERT_NEAR(ids[i] == 1 ? point.y : off_block, 0, 2e-3); // A pixel is about 0.15 m wide.
    }
}

static void check_box(json_object *entry, const uint32_t *ids) {
    int left = WIDTH, top = HEIGHT, right = 0, bottom = 0, count = 0;
    for (int i = 0; i < PIXELS; i++) {
        if (ids[i] != number_at(entry, "id")) continue;
        left = mini(left, i % WIDTH), right = maxi(right, i % WIDTH);
        top = mini(top, i / WIDTH), bottom = maxi(bottom, i / WIDTH);
        count++;
    }
    assert_true(count > 20);
    ASSERT_NEAR(number_at(entry, "pixels"), count, 0);
    const int box[] = {left, top, right - left + 1, bottom - top + 1};
    for (int i = 0; i < 4; i++) ASSERT_NEAR(item(json_member(entry, "box"), i), box[i], 0);
}

TEST(depth_projects_back_through_the_labels_onto_the_geometry) {
    static const char *const lenses[] = {"camera.orthographic=0", "camera.orthographic=5"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        ASSERT_STATUS(DIORAMA("render", block_on_floor(), "-D", lenses[i], "--size", SIZE, "--frames", "0:3",
                              "--turntable", "--depth", scratch_path("depth{frame}.npy"), "--id",
                              scratch_path("id{frame}.npy"), "--labels", scratch_path("{frame}.json")),
                      0);
        for (int number = 0; number < 3; number++) {
            json_object *labels = read_labels(text_of("%d.json", number)), *objects = json_member(labels, "objects");
            const uint32_t *ids = npy_values(text_of("id%d.npy", number));
            check_geometry(json_member(labels, "camera"), npy_values(text_of("depth%d.npy", number)), ids);
            assert_int_equal(json_count(objects), 2);
            for (int k = 0; k < 2; k++) check_box(json_object_array_get_idx(objects, k), ids);
            assert_string_equal(json_text(json_member(json_object_array_get_idx(objects, 1), "name")), "a \"block\"");
        }
    }
}

TEST(a_turntable_circles_a_placed_cameras_target) {
    ASSERT_STATUS(DIORAMA("render", block_on_floor(), "--size", "4x4", "--frames", "10:14", "--turntable", "--labels",
                          scratch_path("turn{frame}.json")),
                  0);
    const float3 eyes[] = {f3(3, 4, 6), f3(6.5f, 4, -2.5f), f3(-2, 4, -6), f3(-5.5f, 4, 2.5f)};
    for (int i = 0; i < 4; i++) {
        json_object *lens = json_member(read_labels(text_of("turn%d.json", 10 + i)), "camera");
        ASSERT_NEAR3(moved_by(lens, "camera_to_world", f3(0, 0, 0)), eyes[i], 1e-4);
        float3 target = f3(0.5f, 0.5f, 0);
        ASSERT_NEAR3(moved_by(lens, "world_to_camera", target), f3(0, 0, distance3(target, eyes[i])), 1e-4);
    }
}

TEST(a_turntable_keeps_a_long_subject_in_view) {
    const char *input =
        scratch_json("long.json", "{'objects': [{'type': 'cube', 'size': [1, 1, 9], 'position': [7, 0, 0]}]}");
    ASSERT_STATUS(DIORAMA("render", input, "--size", "100x100", "--frames", "0:12", "--turntable", "--labels",
                          scratch_path("long{frame}.json")),
                  0);
    float widest = 0;
    for (int i = 0; i < 12; i++) {
        json_object *objects = json_member(read_labels(text_of("long%d.json", i)), "objects");
        json_object *box = json_member(json_object_array_get_idx(objects, 0), "box");
        for (int axis = 0; axis < 2; axis++)
            assert_true(item(box, axis) > 0 && item(box, axis) + item(box, axis + 2) < 100);
        widest = maxf(widest, item(box, 2));
    }
    assert_true(widest > 85);
}

TEST(views_spread_over_a_sphere_and_keep_the_subject_whole) {
    enum { VIEWS = 12 };
    const char *input =
        scratch_json("bar.json", "{'objects': [{'type': 'cube', 'size': [1, 2, 9], 'position': [7, 0, 0]}]}");
    for (int shard = 0; shard < 2; shard++)
        ASSERT_STATUS(DIORAMA("render", input, "--size", "60x100", "--views", "12", "--shard", text_of("%d/2", shard),
                              "--labels", scratch_path("views/{view:2}.json")),
                      0);
    assert_int_equal(files_in("views"), VIEWS);
    float3 sides[VIEWS];
    for (int i = 0; i < VIEWS; i++) {
        json_object *labels = read_labels(text_of("views/%02d.json", i));
        const float3 subject = moved_by(json_member(labels, "camera"), "world_to_camera", f3(7, 0, 0));
        ASSERT_NEAR3(normalize3(subject), f3(0, 0, 1), 1e-5);
        ASSERT_NEAR(number_at(json_object_array_get_idx(json_member(labels, "instances"), 0), "visible_fraction"), 1,
                    0);
        sides[i] = normalize3(sub3(moved_by(json_member(labels, "camera"), "camera_to_world", splat3(0)), f3(7, 0, 0)));
        for (int k = 0; k < i; k++) assert_true(dot3(sides[i], sides[k]) < cosf(radians(45)));
    }
    ASSERT_STATUS(DIORAMA("render", input, "--views", "2", "--labels", scratch_path("same.json")), 2);
}

// It stands at (6, 4, 0), and looks down at 37 degrees toward -X.
#define NERF_FRAME "'transform_matrix': [[0, -0.6, 0.8, 6], [0, 0.8, 0.6, 4], [-1, 0, 0, 0], [0, 0, 0, 1]]"

TEST(views_come_from_a_nerf_file_and_their_labels_give_the_same_camera_again) {
    const char *views =
        scratch_json("transforms.json", "{'camera_angle_x': 0.9272952, 'frames': [{" NERF_FRAME "}, {" NERF_FRAME
                                        ", 'w': 82, 'h': 60, 'fl_x': 120, 'fl_y': 100, 'cx': 50, 'cy': 24}]}");
    ASSERT_STATUS(DIORAMA("render", block_on_floor(), "--views", views, "--size", SIZE, "--depth",
                          scratch_path("nerf{view}.npy"), "--id", scratch_path("nerf-id{view}.npy"), "--labels",
                          scratch_path("nerf{view}.json")),
                  0);
    const float4 expected[] = {f4(41, 41, 20, 14.5f), f4(60, 50, 24.5f, 11.5f)};
    json_object *lens = NULL;
    for (int i = 0; i < 2; i++) {
        lens = json_member(read_labels(text_of("nerf%d.json", i)), "camera");
        for (int k = 0; k < 4; k++)
            ASSERT_NEAR(cell(lens, "intrinsics", k & 1, k < 2 ? k : 2), expected[i].at[k], 1e-4);
        ASSERT_NEAR3(moved_by(lens, "camera_to_world", f3(0, 0, 5)), f3(2, 1, 0), 1e-5);
        check_geometry(lens, npy_values(text_of("nerf%d.npy", i)), npy_values(text_of("nerf-id%d.npy", i)));
    }
    ASSERT_STATUS(
        DIORAMA("render", block_on_floor(), "-D",
                text_of("camera.pose=%s", json_object_to_json_string(json_member(lens, "camera_to_world"))), "-D",
                "camera.intrinsics={\"fx\": 60, \"fy\": 50, \"cx\": 24.5, \"cy\": 11.5, \"width\": 41, \"height\": 30}",
                "--id", scratch_path("again.npy")),
        0);
    assert_true(same_files("again.npy", "nerf-id1.npy"));
}

TEST(a_bad_nerf_file_is_refused_with_the_place) {
    static const char *const cases[][2] = {
        {"[", "cannot read it as JSON"},
        {"[]", "frames: expected"},
        {"{'frames': [7]}", "frames[0]: transform_matrix"},
        {"{'frames': [{" NERF_FRAME "}]}", "frames[0]: needs camera_angle_x"},
        {"{'fl_x': 50, 'frames': [{" NERF_FRAME "}]}", "need w and h"},
        {"{'camera_angle_x': 'wide', 'frames': [{" NERF_FRAME "}]}", "camera_angle_x: expected a number"},
        {"{'camera_angle_x': 1, 'k1': 0.1, 'frames': [{" NERF_FRAME "}]}", "distortion"},
        {"{'camera_angle_x': 1, 'frames': [{'transform_matrix': [[2, 0, 0, 0], [0, 2, 0, 0], [0, 0, 2, 0]]}]}",
         "only turn"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome run = DIORAMA("render", block_on_floor(), "--strict", "--views",
                              scratch_json("bad.json", "%s", cases[i][0]), "--labels", "-");
        ASSERT_STATUS(run, 1);
        ASSERT_CONTAINS(run.errors, cases[i][1]);
    }
}

TEST(a_turntables_flow_leads_to_the_next_frames_camera) {
    ASSERT_STATUS(DIORAMA("render", block_on_floor(), "--size", SIZE, "--frames", "0:24", "--shard", "0/12",
                          "--turntable", "--flow", scratch_path("flow{frame}.npy"), "--depth",
                          scratch_path("z{frame}.npy"), "--labels", scratch_path("flow{frame}.json")),
                  0);
    json_object *now = json_member(read_labels("flow0.json"), "camera"),
                *next = json_member(read_labels("flow1.json"), "camera");
    const float *depths = npy_values("z0.npy"), focal = cell(now, "intrinsics", 0, 0);
    const float2 *flow = npy_values("flow0.npy");
    float longest = 0;
    for (int i = 0; i < PIXELS; i++) {
        const int row = i / WIDTH;
        const float3 ray = f3(((float)(i % WIDTH) - 20) / focal, ((float)row - 14.5f) / focal, 1);
        const float3 later =
            moved_by(next, "world_to_camera", moved_by(now, "camera_to_world", scale3(ray, depths[i])));
        const float3 expected = depths[i] > 0 ? scale3(sub3(scale3(later, 1 / later.z), ray), focal) : splat3(0);
        ASSERT_NEAR3(f3(flow[i].x, flow[i].y, 0), expected, 1e-3);
        longest = maxf(longest, length2(flow[i]));
    }
    assert_true(longest > 2);
}

// The first channel, at its full 16 bits.
static const float *read_png(const char *name) {
    report out = {0};
    image *read = image_read(&any_file, scratch_path(name), IMAGE_R32F, &out);
    REQUIRE(read, "%s", out.error);
    float *values = keep_until_end(allocate(PIXELS, sizeof *values), free);
    for (int i = 0; i < PIXELS; i++) values[i] = roundf(read->values[i] * 65535);
    image_release(read);
    return values;
}

TEST(png_holds_millimetres_normals_and_ids_in_16_bits) {
    dio_scene *world = scene_from(block_on_floor(), "objects.1.rotation=[0,30,0]");
    ASSERT_STATUS(DIORAMA("render", block_on_floor(), "-D", "objects.1.rotation=[0,30,0]", "--size", SIZE, "--depth",
                          scratch_path("d.png"), "--normal", scratch_path("n.png"), "--id", scratch_path("i.png")),
                  0);
    const float *depths = read_png("d.png"), *normals = read_png("n.png"), *ids = read_png("i.png");
    picture depth = picture_of(world, DIO_CHANNEL_DEPTH, WIDTH, HEIGHT),
            id = picture_of(world, DIO_CHANNEL_ID, WIDTH, HEIGHT),
            normal = picture_of(world, DIO_CHANNEL_NORMAL, WIDTH, HEIGHT),
            colors = read_picture(scratch_path("n.png"), DIO_CHANNEL_COLOR);
    EACH_PIXEL(x, y, depth) {
        int i = y * WIDTH + x;
        float3 coded = scale3(add3(pixel_at(normal, x, y).xyz, f3(1, 1, 1)), ids[i] > 0 ? 0.5f : 0);
        ASSERT_NEAR(depths[i], 1000 * pixel_at(depth, x, y).x, 0.501);
        ASSERT_NEAR(ids[i], pixel_at(id, x, y).x, 0);
        ASSERT_NEAR(normals[i], 65535 * coded.x, 0.51);
        ASSERT_NEAR3(pixel_at(colors, x, y).xyz, scale3(coded, 255), 1);
    }
}

TEST(png_refuses_what_it_cannot_hold) {
    const char *output = scratch_path("far/d.png");
    outcome run = DIORAMA("render", block_on_floor(), "-D", "camera.position=[0,66,1]", "-D", "camera.fov=2", "--size",
                          "8x8", "--depth", output);
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, text_of("%s: a depth of 6", output));
    dio_error error;
    dio_image ids = {DIO_CHANNEL_ID, {2, 1, 1, RASTER_U32, (const uint32_t[]){65535, 65536}}};
    assert_false(dio_image_save(&ids, output, &error));
    ASSERT_CONTAINS(error.message, "65536");
    assert_int_equal(files_in("far"), 0);
}

TEST(the_seed_varies_a_scene) {
    const char *input = scratch_json("hills.json", "{'objects': [{'type': 'terrain', 'noise': {'resolution': 17}}]}");
    static const char *const seeds[] = {"seed=1", "seed=2", "seed=1"};
    for (int i = 0; i < 3; i++)
        ASSERT_STATUS(DIORAMA("render", input, "-D", seeds[i], "--size", "16x16", "--depth",
                              scratch_path(text_of("seed%d.npy", i))),
                      0);
    assert_false(same_files("seed0.npy", "seed1.npy"));
    assert_true(same_files("seed0.npy", "seed2.npy"));
}

RUN_TESTS(cmocka_unit_test(depth_projects_back_through_the_labels_onto_the_geometry),
          cmocka_unit_test(a_turntable_circles_a_placed_cameras_target),
          cmocka_unit_test(a_turntable_keeps_a_long_subject_in_view),
          cmocka_unit_test(views_spread_over_a_sphere_and_keep_the_subject_whole),
          cmocka_unit_test(views_come_from_a_nerf_file_and_their_labels_give_the_same_camera_again),
          cmocka_unit_test(a_bad_nerf_file_is_refused_with_the_place),
          cmocka_unit_test(a_turntables_flow_leads_to_the_next_frames_camera),
          cmocka_unit_test(png_holds_millimetres_normals_and_ids_in_16_bits),
          cmocka_unit_test(png_refuses_what_it_cannot_hold), cmocka_unit_test(the_seed_varies_a_scene))
