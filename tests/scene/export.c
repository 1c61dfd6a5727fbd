// What is exported loads back the same. scripts/check-exports.sh puts it to other programs.
#include "base/file.h"
#include "support/pictures.h"
#include "support/program.h"

static const char SAMPLE[] = SOURCE_FOLDER "/tests/scene/export-sample.json";

static const char *exported(dio_scene *scene, const char *name) {
    dio_error error;
    REQUIRE(dio_scene_export(scene, scratch_path(name), &error), "%s", error.message);
    return scratch_path(name);
}

static void expect_same_geometry(dio_scene *first, dio_scene *second) {
    json_object *before = info_of(first), *after = info_of(second);
    ASSERT_NEAR(number_at(after, "triangles"), number_at(before, "triangles"), 0);
    box3 bounds = scene_exact_bounds(first->contents), again = scene_exact_bounds(second->contents);
    ASSERT_NEAR3(again.min, bounds.min, 1e-4 * box_radius(bounds));
    ASSERT_NEAR3(again.max, bounds.max, 1e-4 * box_radius(bounds));
}

TEST(both_formats_keep_the_triangles_and_bounds_of_that_moment) {
    dio_scene *scene = at_time(scene_from(SAMPLE, NULL), 1.5);
    ASSERT_NEAR(scene_exact_bounds(scene->contents).max.y, 8.25, 1e-5);
    expect_same_geometry(scene, scene_from(exported(scene, "sample.glb"), NULL));
    expect_same_geometry(scene, scene_from(exported(scene, "a #1 100%20.obj"), NULL));
    dio_scene *empty = scene_of("{}");
    assert_true(file_exists(exported(empty, "empty.obj")));
    ASSERT_NEAR(number_at(info_of(scene_from(exported(empty, "empty.glb"), NULL)), "triangles"), 0, 0);
}

TEST(a_glb_keeps_lights_and_the_camera_and_shares_meshes) {
    dio_scene *scene = scene_of("{'camera': {'position': [1, 2, 3], 'target': [0, 1, 0], 'fov': 20}, 'objects': ["
                                "{'type': 'spot_light', 'position': [4, 5, 6], 'direction': [0, -3, 4], 'color': [4, "
                                "2, 0], 'intensity': 5, 'outer_angle': 30},"
                                "{'type': 'sphere'}, {'type': 'sphere', 'position': [3, 0, 0], 'scale': [-2, 1, 1], "
                                "'rotation': [10, 20, 30]}]}");
    const struct scene *again = scene_from(exported(scene, "lit.glb"), "camera.use=0")->contents;
    assert_int_equal(again->frame.lamps.count, 1);
    const light *lamp = again->frame.lamps.items;
    ASSERT_NEAR3(lamp->position, f3(4, 5, 6), 1e-5);
    ASSERT_NEAR3(lamp->direction, f3(0, -0.6f, 0.8f), 1e-5);
    ASSERT_NEAR3(scale3(lamp->color, lamp->intensity), f3(20, 10, 0), 1e-4);
    ASSERT_NEAR(degrees(lamp->outer_angle), 30, 1e-4);
    camera before = scene_camera(scene->contents, 1), after = scene_camera(again, 1);
    for (int i = 0; i < 4; i++) ASSERT_NEAR3(after.pose.column[i].xyz, before.pose.column[i].xyz, 1e-5);
    ASSERT_NEAR(degrees(after.fov), 20, 1e-4);
    assert_ptr_equal(again->frame.items.items[0].mesh, again->frame.items.items[1].mesh);
}

// Draws `subject`, and then its export in the same light.
static void expect_same_look(const char *subject, const char *name, double tolerance) {
#define STAGE "{'environment': {'studio': true, 'background': 'transparent'}, 'objects': [%s]}"
    dio_scene *scene = at_time(scene_of(STAGE, subject), 0.4);
    camera view = scene_camera(scene->contents, 1);
    dio_scene *again = scene_of(STAGE, text_of("{'type': 'model', 'file': '%s'}", exported(scene, name)));
    expect_same_geometry(scene, again);
    again->contents->camera.subject = scene->contents->camera.subject;
    ASSERT_NEAR3(scene_camera(again->contents, 1).pose.column[3].xyz, view.pose.column[3].xyz, 0);
    dio_render_options fine = {.width = 128, .height = 128, .quality = DIO_QUALITY_HIGH}; // Hardly simplifies meshes.
    double distance = picture_distance(picture_with(scene, fine), picture_with(again, fine));
    REQUIRE(distance <= tolerance, "as %s, %s looks different by %g", name, subject, distance);
}

TEST(mirrored_sheared_and_mapped_shapes_look_the_same) {
    uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 90, 90, 90, 255};
    scratch_picture("four.png", (picture){2, 2, DIO_CHANNEL_COLOR, texels});
    const char *shapes = "{'scale': [-2, 1, 1], 'material': {'base_color_map': 'four.png', 'roughness_map': 'four.png',"
                         "'roughness': 0.6, 'uv_scale': [2, 1], 'uv_offset': [0.2, 0.3]}, 'children': ["
                         "{'type': 'cube', 'rotation': [0, 0, 30]}, {'type': 'sphere', 'position': [0, 0, 2]}]}";
    expect_same_look(shapes, "shapes.glb", 0.2);
    expect_same_look(shapes, "shapes.obj", 0.5);
    expect_same_look("{'type': 'sphere', 'material': {'metallic': 1, 'roughness': 0.3, 'anisotropy': 0.9, "
                     "'anisotropy_rotation': 40}}",
                     "brushed.glb", 0.5);
}

TEST(public_models_look_the_same) {
    static const char *const names[] = {"gltf/Fox/glTF-Binary/Fox.glb", "gltf/MultiUVTest/glTF-Binary/MultiUVTest.glb",
                                        "gltf/TextureTransformTest/glTF/TextureTransformTest.gltf",
                                        "gltf/MeshPrimitiveModes/glTF/MeshPrimitiveModes.gltf",
                                        "gltf/SpecularTest/glTF-Binary/SpecularTest.glb"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        expect_same_look(text_of("{'type': 'model', 'file': '%s'}", data_path(names[i])), "public.glb", 0.3);
}

TEST(a_projected_texture_keeps_its_size_in_metres) {
    dio_scene *scene = scene_of("{'objects': [{'type': 'cube', 'size': [1, 2, 3], 'scale': [4, 1, 1],"
                                "'material': {'texture': {'kind': 'stone', 'resolution': 16}, 'triplanar': 0.5}}]}");
    const frame_item *item = scene_from(exported(scene, "stone.obj"), NULL)->contents->frame.items.items;
    const mesh *cube = item->mesh;
    for (size_t i = 0; i + 1 < cube->index_count; i += 3) {
        uint32_t from = cube->indices[i], to = cube->indices[i + 1];
        ASSERT_NEAR(length2(sub2(cube->uvs[0][from], cube->uvs[0][to])),
                    2 * distance3(cube->positions[from], cube->positions[to]), 1e-4);
    }
    assert_true(item->material->maps[MAP_NORMAL].image && item->material->maps[MAP_ROUGHNESS].image);
}

TEST(a_terrain_is_painted_with_its_layers_and_faces_up) {
    float4 heights[] = {f4(0, 0, 0, 1), f4(1, 1, 1, 1), f4(0, 0, 0, 1), f4(1, 1, 1, 1)};
    scratch_picture("ramp.exr", (picture){2, 2, DIO_CHANNEL_RADIANCE, heights});
    dio_scene *scene = scene_of(
        "{'objects': [{'type': 'terrain', 'heightmap': 'ramp.exr', 'size': 4, 'height': 4, 'layers': ["
        "{'material': {'base_color': '#c02010'}}, {'material': {'base_color': '#1020c0'}, 'min_height': 2}]}]}");
    const frame_item *item = scene_from(exported(scene, "ramp.glb"), NULL)->contents->frame.items.items;
    const mesh *land = item->mesh;
    const image *colors = item->material->maps[MAP_BASE_COLOR].image;
    for (size_t i = 0; i < land->vertex_count; i++) {
        const uint8_t *texel = colors->bytes + 4 * (size_t)(land->uvs[0][i].x * (float)(colors->width - 1));
        // Slow noise varies the brightness.
        float3 expected = land->positions[i].y > 2 ? f3(16, 32, 192) : f3(192, 32, 16);
        ASSERT_NEAR3(f3(texel[0], texel[1], texel[2]), expected, 35);
    }
    for (const uint32_t *corner = land->indices; corner < land->indices + land->index_count; corner += 3) {
        float3 first = land->positions[corner[0]];
        assert_true(cross3(sub3(land->positions[corner[1]], first), sub3(land->positions[corner[2]], first)).y > 0);
    }
}

TEST(a_saved_scene_keeps_its_keys_and_finds_its_files) {
    scratch_text("from/parts/one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    const char *source = scratch_json(
        "from/scene.json",
        "{'notes': {'rate': 0.10, 'title': 'parts/one.obj'}, 'objects': ["
        "{'type': 'model', 'name': 'a', 'file': './parts/one.obj'}, {'type': 'model', 'files': ['parts/one.obj']}]}");
    const char *moved = scratch_path("to/deep/scene.json"), *beside = scratch_path("from/copy.json");
    ASSERT_STATUS(DIORAMA("export", source, "-o", moved, "-D", "objects.a.scale=3"), 0);
    ASSERT_CONTAINS(file_text(moved), "\"rate\": 0.10,\n    \"title\": \"parts/one.obj\"");
    ASSERT_CONTAINS(file_text(moved), "\"files\": [\"../../from/parts/one.obj\"]");
    json_object *info = json_tokener_parse(DIORAMA("info", moved, "--json").output);
    ASSERT_NEAR3(vector_at(json_member(info, "bounds"), "max"), f3(3, 3, 0), 0);
    json_object_put(info);
    ASSERT_STATUS(DIORAMA("export", source, "-o", beside), 0);
    ASSERT_CONTAINS(file_text(beside), "\"./parts/one.obj\"");

    dio_scene *shipped = scene_from("still-life", NULL);
    expect_same_geometry(shipped, scene_from(exported(shipped, "still.json"), NULL));
}

TEST(a_failed_export_leaves_nothing_and_spoils_nothing) {
    scratch_text("taken.obj/inside", "");
    outcome run = DIORAMA("export", "still-life", "-o", scratch_path("taken.obj"));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "taken.obj: cannot write");
    assert_false(file_exists(scratch_path("taken.mtl")));
    ASSERT_STATUS(DIORAMA("export", "still-life", "-o", scratch_path("model.fbx")), 2);
    ASSERT_STATUS(DIORAMA("export", "still-life"), 2);

    const char *part = scratch_text("part.json", "{}");
    run = DIORAMA("export", scratch_json("whole.json", "{'objects': [{'type': 'model', 'file': 'part.json'}]}"), "-o",
                  part);
    ASSERT_STATUS(run, 1);
    assert_string_equal(file_text(part), "{}");
}

TEST(what_could_not_be_read_back_is_refused) {
    dio_scene *scene = scene_of("{'objects': [{'scale': 1e17, 'children': [{'type': 'cube', 'name': 'stray', "
                                "'size': 1e-17, 'position': [0, 1e17, 0]}]}]}");
    dio_error error;
    assert_false(dio_scene_export(scene, scratch_path("far.glb"), &error));
    assert_non_null(strstr(error.message, "far.glb: stray: its coordinates are too large"));
}

RUN_TESTS(cmocka_unit_test(what_could_not_be_read_back_is_refused),
          cmocka_unit_test(both_formats_keep_the_triangles_and_bounds_of_that_moment),
          cmocka_unit_test(a_glb_keeps_lights_and_the_camera_and_shares_meshes),
          cmocka_unit_test(mirrored_sheared_and_mapped_shapes_look_the_same),
          cmocka_unit_test(public_models_look_the_same), cmocka_unit_test(a_projected_texture_keeps_its_size_in_metres),
          cmocka_unit_test(a_terrain_is_painted_with_its_layers_and_faces_up),
          cmocka_unit_test(a_saved_scene_keeps_its_keys_and_finds_its_files),
          cmocka_unit_test(a_failed_export_leaves_nothing_and_spoils_nothing))
