// The public calls that an editor needs.
#include "support/support.h"

#include "api/api.h"
#include "base/random.h"

#include <malloc.h>

static void destroy_scene(void *world) { dio_scene_destroy(world); }

static dio_scene *load(const char *text) {
    dio_error error;
    dio_scene *world = dio_scene_load(scratch_text("scene.json", text), NULL, &error);
    REQUIRE(world, "%s", error.message);
    return keep_until_end(world, destroy_scene);
}

static dio_hit cast(const dio_scene *world, float3 origin, float3 direction) {
    dio_hit hit = {0};
    dio_scene_raycast(world, origin.at, direction.at, &hit);
    return hit;
}

static float3 vector(const float numbers[3]) { return f3(numbers[0], numbers[1], numbers[2]); }

TEST(a_ray_finds_the_nearest_visible_surface) {
    dio_scene *world = load("{'objects': [{'type': 'cube', 'scale': [1, 4, 1]}, {'type': 'cube', 'position': [0, 5, 0],"
                            " 'visible': false}, {'type': 'ocean', 'position': [0, -1, 0]},"
                            " {'type': 'mirror', 'position': [9, 0, 0]}, {'type': 'water', 'position': [40, 0, 0]}]}");
    dio_hit top = cast(world, f3(0, 10, 0), f3(0, -5, 0));
    assert_int_equal(top.id, 1);
    ASSERT_NEAR(top.distance, 8, 1e-4);
    ASSERT_NEAR3(vector(top.position), f3(0, 2, 0), 1e-4);
    ASSERT_NEAR3(vector(top.normal), f3(0, 1, 0), 1e-4);
    ASSERT_NEAR3(vector(cast(world, f3(0, 0, 0), f3(1, 0, 0)).normal), f3(-1, 0, 0), 1e-4);
    ASSERT_NEAR(cast(world, f3(3, 10, 0), f3(0, -1, 0)).distance, 11, 1e-4);
    assert_int_equal(cast(world, f3(9, 0.1f, 5), f3(0, 0, -1)).id, 4);
    assert_int_equal(cast(world, f3(40, 5, 0), f3(0, -1, 0)).id, 5);
    assert_int_equal(cast(world, f3(3, 10, 0), f3(0, 1, 0)).id, 0);
    assert_int_equal(cast(world, f3(0, 10, 0), f3(0, 0, 0)).id, 0);
}

TEST(a_ray_aimed_at_a_point_of_a_terrain_ends_there) {
    dio_scene *world = load("{'objects': [{'type': 'terrain', 'size': [20, 30], 'height': 4, 'resolution': 33,"
                            " 'position': [3, 1, 2], 'rotation': [0, 40, 0]}]}");
    const frame_terrain *land = world->contents->frame.terrains.items;
    random_stream random = random_start(1, 1);
    for (int i = 0; i < 100; i++) {
        float2 spot = f2(random_range(&random, -9, 9), random_range(&random, -14, 14));
        float3 target = transform_point(&land->transform, f3(spot.x, heightfield_height(land->field, spot), spot.y));
        float3 eye = add3(target, f3(random_range(&random, -5, 5), 30, random_range(&random, -5, 5)));
        ASSERT_NEAR3(vector(cast(world, eye, sub3(target, eye)).position), target, 2e-3);
    }
}

TEST(an_object_has_a_transform_bounds_and_a_path_that_no_name_hides) {
    scratch_text("part.json", "{'objects': [{'type': 'cube', 'position': [0, 3, 0]}]}");
    dio_scene *world = load("{'objects': [{'name': '1'}, {'file': 'part.json', 'position': [5, 0, 0], 'scale': 2,"
                            " 'children': [{'type': 'cube', 'position': [1, 0, 0]}]}, {'type': 'cube'}]}");
    dio_object found;
    assert_true(dio_scene_object(world, 3, &found) && found.in_part && !dio_scene_object_path(world, 3));
    assert_true(dio_scene_object(world, 4, &found) && !found.in_part && found.parent == 2);
    ASSERT_NEAR3(vector(found.transform + 12), f3(7, 0, 0), 1e-5);
    assert_false(dio_scene_object(world, 0, &found) || dio_scene_object(world, 6, &found));
    assert_string_equal(dio_scene_get(world, text_of("%s.position.x", dio_scene_object_path(world, 4)), NULL), "1");
    float3 low, high;
    assert_false(dio_scene_object_bounds(world, 1, low.at, high.at));
    assert_true(dio_scene_object_bounds(world, 2, low.at, high.at));
    ASSERT_NEAR3(low, f3(4, -1, -1), 1e-4);
    ASSERT_NEAR3(high, f3(8, 7, 1), 1e-4);
}

TEST(a_bad_document_leaves_the_scene_as_it_was) {
    dio_scene *world = load("{'mine': 1, 'objects': [{'type': 'cube'}]}");
    const char *before = text_of("%s", dio_scene_document(world));
    ASSERT_CONTAINS(before, "mine");
    dio_error error;
    assert_false(dio_scene_set_document(world, "{'objects': [", &error));
    ASSERT_CONTAINS(error.message, "line 1");
    assert_false(dio_scene_set_document(world, "{'objects': [{'type': 'cuub'}]}", &error));
    ASSERT_CONTAINS(error.message, "objects[0].type");
    assert_false(dio_scene_set_document(world, "[]", &error));
    assert_string_equal(dio_scene_document(world), before);
}

static const char GARDEN[] =
    "{'environment': {'sky': true}, 'objects': [{'type': 'sun'}, {'type': 'tree', 'on': 'land'},"
    " {'type': 'terrain', 'name': 'land', 'size': [8, 8], 'resolution': 17}, {'type': 'grass', 'on': 'land'},"
    " {'type': 'sphere', 'name': 'ball', 'material': {'texture': {'kind': 'rock', 'resolution': 32}}}]}";

// The old things are freed only after the new ones are made, so a thing that was made again has a new address.
TEST(an_edit_rebuilds_only_what_depends_on_it) {
    dio_scene *world = load(GARDEN);
    const frame *contents = &world->contents->frame;
    static const char *const edits[][2] = {
        {"objects.ball.position", "[1, 2, 3]"}, {"objects.ball.material.roughness", "0.2"}, {"post.bloom", "0.1"},
        {"objects.ball.name", "ball"},          {"objects.ball.material.uv_scale", "2"},    {NULL, NULL}};
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        const void *kept[2][6];
        for (int after = 0; after < 2; after++) {
            const frame_item *tree = contents->items.items, *ball = tree + contents->items.count - 1;
            const void *built[] = {tree->mesh,
                                   ball->mesh,
                                   ball->material->maps[MAP_BASE_COLOR].image,
                                   contents->terrains.items->field,
                                   contents->terrains.items->chunks,
                                   contents->environment.sky.clear};
            memcpy(kept[after], built, sizeof built);
            if (after) break;
            assert_true(edits[i][0] ? dio_scene_set(world, edits[i][0], edits[i][1], NULL)
                                    : dio_scene_set_document(world, dio_scene_document(world), NULL));
            assert_true(api_settle(world, NULL));
        }
        for (size_t k = 0; k < COUNT_OF(kept[0]); k++)
            REQUIRE(kept[0][k] && kept[0][k] == kept[1][k], "edit %zu rebuilt thing %zu", i, k);
    }
    const heightfield *field = contents->terrains.items->field;
    const mesh *trunk = contents->items.items->mesh;
    assert_true(dio_scene_set(world, "objects.land.height", "2.5", NULL) && api_settle(world, NULL));
    assert_ptr_not_equal(contents->terrains.items->field, field);
    assert_ptr_equal(contents->items.items->mesh, trunk);
}

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void); // NOLINT(clang-diagnostic-reserved-identifier)
static size_t bytes_in_use(void) { return __sanitizer_get_current_allocated_bytes(); }
#else
static size_t bytes_in_use(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }
#endif

TEST(fifty_reloads_leave_memory_flat) {
    dio_error error;
    dio_renderer *painter = dio_renderer_create(&error);
    REQUIRE(painter, "%s", error.message);
    size_t settled = 0;
    for (int round = 0; round < 60; round++) {
        if (round == 10) settled = bytes_in_use();
        dio_scene *world = dio_scene_load(
            scratch_text("again.json", "{'objects': [{'type': 'point_light', 'position': [0, 2, 0]},"
                                       " {'type': 'sphere', 'material': {'texture': {'resolution': 64}}}]}"),
            NULL, &error);
        assert_true(world && dio_scene_set(world, "seed", text_of("%d", round), &error));
        assert_true(dio_scene_set_document(world, dio_scene_document(world), &error));
        dio_image *picture =
            dio_render(painter, world, &(dio_render_options){32, 32, .quality = DIO_QUALITY_LOW}, &error);
        REQUIRE(picture, "%s", error.message);
        dio_image_destroy(picture);
        dio_scene_destroy(world);
    }
    double growth = (double)bytes_in_use() - (double)settled;
    dio_renderer_destroy(painter);
    REQUIRE(growth < 200e3, "fifty reloads took %.0f bytes more", growth);
}

TEST(the_schema_tells_what_the_tables_do) {
    json_object *schema = json_tokener_parse(keep_until_end(dio_schema(), free));
    const char *const expected[][2] = {{"/$defs/material/properties/roughness/default", "0.5"},
                                       {"/$defs/material/properties/roughness/maximum", "1"},
                                       {"/$defs/material/properties/texture/x-shorthand", "kind"},
                                       {"/$defs/object/properties/position/x-unit", "m"},
                                       {"/$defs/object/properties/scale/default/2", "1"},
                                       {"/$defs/sphere/properties/radius/x-kind", "numbers"},
                                       {"/properties/post/properties/tonemap/enum/1", "aces"}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        json_object *value = NULL;
        REQUIRE(json_pointer_get(schema, expected[i][0], &value) == 0, "it lacks %s", expected[i][0]);
        assert_string_equal(json_object_get_string(value), expected[i][1]);
    }
    json_object_put(schema);
}

RUN_TESTS(cmocka_unit_test(a_ray_finds_the_nearest_visible_surface),
          cmocka_unit_test(a_ray_aimed_at_a_point_of_a_terrain_ends_there),
          cmocka_unit_test(an_object_has_a_transform_bounds_and_a_path_that_no_name_hides),
          cmocka_unit_test(a_bad_document_leaves_the_scene_as_it_was),
          cmocka_unit_test(an_edit_rebuilds_only_what_depends_on_it), cmocka_unit_test(fifty_reloads_leave_memory_flat),
          cmocka_unit_test(the_schema_tells_what_the_tables_do))
