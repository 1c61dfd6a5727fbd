// `rest`, and scatters whose copies keep apart, measured on the placed vertices.
#include "support/pictures.h"

// The least height of each of the object's instances above the plane through the origin that has this normal.
static size_t check_lowest(dio_scene *world, uint32_t first_id, float3 normal, float expected) {
    size_t count = 0;
    EACH(item, world->contents->frame.items) {
        if (item->id < first_id) continue;
        float lowest = INFINITY;
        for (size_t i = 0; i < item->mesh->vertex_count; i++)
            lowest = minf(lowest, dot3(transform_point(&item->transform, item->mesh->positions[i]), normal) / normal.y);
        ASSERT_NEAR(lowest, expected, 1e-4);
        count++;
    }
    return count;
}

TEST(a_resting_object_touches_a_floor_or_a_slope_however_it_is_turned) {
    for (int slope = 0; slope <= 30; slope += 30) {
        dio_scene *world = scene_of(
            "{'objects': [{'type': 'plane', 'name': 'floor', 'size': 100, 'rotation': [0, 0, %d]},"
            "{'on': 'floor', 'rest': true, 'position': [0, 0.25, 0], 'repeat': {'count': 20, 'offset': [1, 0, 1],"
            "'rotation_jitter': 180, 'scale_jitter': 0.5}, 'children': [{'type': 'cone', 'position': [1, 2, 0]}]}]}",
            slope);
        const float3 normal = f3(-sinf(radians((float)slope)), cosf(radians((float)slope)), 0);
        assert_int_equal(check_lowest(world, 2, normal, 0.25f), 20);
    }
}

TEST(a_tumbling_object_rests_in_every_frame) {
    dio_scene *world = scene_of(
        "{'objects': [{'type': 'cube', 'name': 'table', 'size': 4}, {'on': 'table', 'rest': true, 'children': ["
        "{'type': 'cube', 'rotation': {'keys': [[0, [0, 0, 0]], [1, [80, 0, 50]]]}}]}]}");
    for (int i = 0; i < 5; i++) assert_int_equal(check_lowest(at_time(world, 0.2 * i), 2, f3(0, 1, 0), 2), 1);
}

TEST(a_scatter_or_its_child_may_rest) {
    for (int i = 0; i < 2; i++) {
        dio_scene *world =
            scene_of("{'objects': [{'type': 'cube', 'name': 'table', 'size': 8}, {'type': 'scatter', 'on': 'table',"
                     "'density': 1, 'tilt': 180, 'rest': %s, 'children': [{'type': 'cone', 'rest': %s}]}]}",
                     i ? "true" : "false", i ? "false" : "true");
        assert_true(check_lowest(world, 2, f3(0, 1, 0), 4) > 40);
    }
}

TEST(a_scatter_places_its_count_with_no_overlap) {
    for (int seed = 0; seed < 10; seed++) {
        dio_scene *world = scene_of(
            "{'seed': %d, 'objects': [{'type': 'scatter', 'size': 8, 'count': 25, 'overlap': false, 'choose': true,"
            "'rest': true, 'tilt': 90, 'children': [{'type': 'sphere', 'radius': 0.6, 'position': [0.4, 1, 0]},"
            "{'type': 'sphere', 'radius': 0.2}]}]}",
            seed);
        const frame *drawn = &world->contents->frame;
        assert_int_equal(check_lowest(world, 1, f3(0, 1, 0), 0), 25);
        EACH(a, drawn->items)
            for (const frame_item *b = drawn->items.items; b < a; b++) {
                const box3 first = mesh_transformed_bounds(a->mesh, &a->transform),
                           second = mesh_transformed_bounds(b->mesh, &b->transform);
                assert_true(distance3(box_center(first), box_center(second)) >
                            0.495f * (box_size(first).x + box_size(second).x));
            }
    }
    ASSERT_CONTAINS(scene_error("{'objects': [{'type': 'scatter', 'size': 2, 'count': 99, 'overlap': false, "
                                "'children': [{'type': 'cube'}]}]}"),
                    "of its 99 copies");
}

RUN_TESTS(cmocka_unit_test(a_resting_object_touches_a_floor_or_a_slope_however_it_is_turned),
          cmocka_unit_test(a_tumbling_object_rests_in_every_frame), cmocka_unit_test(a_scatter_or_its_child_may_rest),
          cmocka_unit_test(a_scatter_places_its_count_with_no_overlap))
