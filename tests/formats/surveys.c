// Map coordinates and stray points.
#include "formats/models.h"
#include "support/program.h"

#include "base/random.h"

// Floats lie half a metre apart here, and the triangle is 0.1 m by 0.2 m.
#define A "500000.05 230 5400000.05\n"
#define B "500000.15 230 5400000.05\n"
#define C "500000.05 230 5400000.25\n"
#define PLY_HEADER(count) \
    "ply\nformat ascii 1.0\nelement vertex " count "\nproperty double x\nproperty double y\nproperty double z\n"

static const char *const SURVEYS[][2] = {
    {"m.obj", "v " A "v " B "v " C "f 1 2 3\n"},
    {"m.off", "OFF\n3 1 0\n" A B C "3 0 1 2\n"},
    {"m.ply", PLY_HEADER("3") "element face 1\nproperty list uchar int vertex_indices\nend_header\n" A B C "3 0 1 2\n"},
    {"m.stl",
     "solid\nfacet normal 0 1 0\nouter loop\nvertex " A "vertex " B "vertex " C "endloop\nendfacet\nendsolid\n"},
};

static json_object *describe(outcome run) {
    REQUIRE(run.status == 0, "%s", run.errors);
    return json_tokener_parse(run.output);
}

static float3 vector_at(json_object *description, const char *pointer) {
    json_object *list = NULL;
    assert_int_equal(json_pointer_get(description, pointer, &list), 0);
    float3 vector;
    for (size_t i = 0; i < 3; i++) vector.at[i] = (float)json_object_get_double(json_object_array_get_idx(list, i));
    return vector;
}

TEST(a_bare_survey_moves_to_the_origin_and_keeps_its_detail) {
    for (size_t i = 0; i < COUNT_OF(SURVEYS); i++) {
        json_object *info = describe(DIORAMA("info", scratch_text(SURVEYS[i][0], SURVEYS[i][1]), "--json", "--strict"));
        ASSERT_NEAR3(vector_at(info, "/objects/0/origin"), f3(500000, 230, 5400000), 0);
        ASSERT_NEAR3(vector_at(info, "/bounds/min"), f3(0.05f, 0, 0.05f), 1e-6);
        ASSERT_NEAR3(vector_at(info, "/bounds/max"), f3(0.15f, 0, 0.25f), 1e-6);
        json_object_put(info);
    }
}

TEST(a_scene_decides_where_a_survey_goes) {
    const char *model = scratch_text(SURVEYS[0][0], SURVEYS[0][1]);
    const char *scene = scratch_text("s.json", "{\"objects\": [{\"type\": \"model\", \"file\": \"m.obj\"}]}");
    ASSERT_CONTAINS(DIORAMA("info", scene).errors, "a `position` of [-500000, -230, -5400000]");
    json_object *moved =
        describe(DIORAMA("info", scene, "--json", "--strict", "-D", "objects.0.position=[-500000,-230,-5400000]"));
    ASSERT_NEAR3(vector_at(moved, "/bounds/max"), f3(0.15f, 0, 0.25f), 1e-6);
    json_object *kept = describe(DIORAMA("info", model, "--json", "-D", "camera.position=[500000,240,5400010]"));
    ASSERT_NEAR3(vector_at(kept, "/bounds/min"), f3(500000, 230, 5400000), 0.5);
    json_object_put(moved);
    json_object_put(kept);
}

TEST(a_huge_floor_does_not_cost_a_small_subject_its_detail) {
    loaded file =
        load(scratch_text("m.obj", "v 1e6 0 1e6\nv -1e6 0 1e6\nv 0 0 -1e6\nv 0.001 0 0\nv 0 1 0\nf 1 2 3\nf 4 5 1\n"));
    const posed_part *part = file.pose->parts.items;
    ASSERT_NEAR3(transform_point(&part->transform, part->mesh->positions[3]), f3(0.001f, 0, 0), 0);
    unload(&file);
}

static const char *cloud_with(const char *name, const char *last_two) {
    text_builder text = {0};
    text_append(&text, PLY_HEADER("502") "end_header\n");
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 500; i++)
        text_append(&text, "%u %u %u\n", random_below(&random, 11), random_below(&random, 11),
                    random_below(&random, 11));
    text_append(&text, "%s", last_two);
    const char *path = scratch_text(name, text.items);
    free(text.items);
    return path;
}

TEST(the_camera_frames_the_bulk_of_a_cloud) {
    json_object *clean = describe(DIORAMA("info", cloud_with("clean.ply", "5 5 5\n5 12 5\n"), "--json"));
    json_object *strays = describe(DIORAMA("info", cloud_with("strays.ply", "900 -700 5\n5 12 5\n"), "--json"));
    ASSERT_NEAR3(vector_at(strays, "/camera/position"), vector_at(clean, "/camera/position"), 1e-4);
    ASSERT_NEAR3(vector_at(strays, "/bounds/max"), f3(900, 12, 10), 0);
    json_object_put(clean);
    json_object_put(strays);
}

RUN_TESTS(cmocka_unit_test(a_bare_survey_moves_to_the_origin_and_keeps_its_detail),
          cmocka_unit_test(a_scene_decides_where_a_survey_goes),
          cmocka_unit_test(a_huge_floor_does_not_cost_a_small_subject_its_detail),
          cmocka_unit_test(the_camera_frames_the_bulk_of_a_cloud))
