#include "playing.h"

#define CAR "{'type': 'vehicle', 'name': 'car'}"
#define HERO "{'type': 'character', 'name': 'hero'}"
#define PRESS(key) "{'press': '" key "'}"

TEST(a_replayed_car_climbs_25_degrees_but_not_35) {
    for (int angle = 25; angle <= 35; angle += 10) {
        dio_scene *scene = scene_of("{'objects': [" FLOOR ", " CAR ", {'type': 'cube', 'size': [20, 0.2, 400], "
                                    "'position': [0, 0, 15], 'rotation': [%d, 0, 0]}]}",
                                    -angle);
        float3 place = place_at(playing(scene, PRESS("up")), 5, "car");
        assert_true(angle < 30 ? place.y > 20 : place.y < 0.05f && place.z < 15);
    }
}

TEST(a_thin_wall_holds_at_120_even_hidden_and_not_without_collide) {
    const char *const walls[] = {"'visible': true", "'visible': false", "'collide': false"};
    for (int i = 0; i < 3; i++) {
        dio_scene *scene = scene_of("{'objects': [" FLOOR ", {'type': 'vehicle', 'name': 'car', 'max_speed': 120}, "
                                    "{'type': 'cube', 'size': [50, 3, 0.01], 'position': [0, 1, 600], %s}]}",
                                    walls[i]);
        ASSERT_NEAR3(vector_at(entry_at(playing(scene, PRESS("up")), 6, "car"), "velocity"), f3(0, 0, 120), 0.01);
        assert_int_equal(place_at(scene, 8, "car").z > 600, i == 2);
    }
}

TEST(the_cars_keys_switch_lights_send_waves_and_turn_the_wheels) {
    dio_scene *scene =
        playing(scene_of("{'camera': {'follow': 'car'}, 'objects': [" FLOOR ", " CAR "]}"),
                "{'time': 1, 'press': 'space'}, {'time': 1, 'press': 'left'}, {'time': 2, 'press': 'f'}, "
                "{'time': 4, 'release': 'left', 'press': 'up'}, {'time': 7, 'press': 'space'}");
    const frame *shown = &scene->contents->frame;
    const float idle_pitch = shown->voices.items[0].pitch;
    assert_int_equal(shown->lamps.count, 0);
    at_time(scene, 2.3);
    assert_int_equal(shown->lamps.count, 2);
    assert_true(shown->lamps.items[0].position.z > 2 && shown->lamps.items[0].direction.z > 0.99f);
    assert_int_equal(shown->shock_waves.count, 1);
    const frame_shock_wave early = shown->shock_waves.items[0];
    at_time(scene, 2.8);
    assert_true(shown->shock_waves.items[0].radius > early.radius &&
                shown->shock_waves.items[0].strength < early.strength);
    // A wheel's own +Y is its axle.
    const object *wheel = scene_find(scene->contents, "wheel_front_left");
    ASSERT_NEAR3(wheel->instances.items[0].column[1].xyz, f3(cosf(0.52f), 0, -sinf(0.52f)), 0.01);

    const float3 from = place_at(scene, 6, "car"), spoke = wheel->instances.items[0].column[2].xyz;
    const float rolled = distance3(from, place_at(scene, 6.01, "car"));
    ASSERT_NEAR(acosf(dot3(spoke, wheel->instances.items[0].column[2].xyz)), rolled / 0.34f, 0.01);
    at_time(scene, 8);
    assert_int_equal(shown->lamps.count + shown->shock_waves.count, 0);
    assert_true(shown->voices.items[0].pitch > 2 * idle_pitch);
    ASSERT_NEAR3(shown->motion.velocity, vector_at(entry_at(scene, 8, "car"), "velocity"), 1e-4);
    ASSERT_NEAR(box_distance(shown->motion.sharp, place_at(scene, 8, "wheel_rear_right")), 0, 0);
}

TEST(a_character_walks_from_the_camera_and_its_limbs_stop_with_it) {
    dio_scene *scene = playing(scene_of("{'camera': {'position': [-9, 2, 0], 'target': [0, 1, 0]}, "
                                        "'objects': [" FLOOR ", " HERO "]}"),
                               PRESS("w") ", {'time': 3, 'release': 'w'}");
    float widest = 0;
    for (int i = 0; i < 10; i++) {
        const float3 left = place_at(scene, 1 + 0.1 * i, "ankle_left"),
                     right = place_at(scene, 1 + 0.1 * i, "ankle_right");
        widest = maxf(widest, fabsf(left.x - right.x));
        ASSERT_NEAR(minf(left.y, right.y), 0.1, 0.04);
    }
    ASSERT_NEAR(widest, 0.75, 0.15);
    ASSERT_NEAR3(vector_at(entry_at(scene, 2, "hero"), "velocity"), f3(1.9f, 0, 0), 0.01);
    ASSERT_NEAR(number_at(entry_at(scene, 2, "hero"), "heading"), 90, 0.1);
    ASSERT_NEAR3(place_at(scene, 5, "ankle_left"), f3(5.7f, 0.08f, -0.092f), 0.01);
}

TEST(a_character_keeps_to_terrain_and_rides_a_lift) {
    dio_scene *scene =
        playing(scene_of("{'objects': [{'type': 'terrain', 'name': 'land', 'size': [80, 80], 'height': 5, "
                         "'position': [3, 2, 1]}, " HERO "]}"),
                PRESS("w"));
    for (int second = 0; second < 12; second++) {
        const float3 feet = place_at(scene, second, "hero");
        const heightfield *field = scene->contents->frame.terrains.items[0].field;
        ASSERT_NEAR(feet.y, 2 + heightfield_height(field, f2(feet.x - 3, feet.z - 1)), 0.02);
    }
    scene = scene_of("{'objects': [" HERO ", {'position': {'keys': [[0, [0, 0, 0]], [4, [8, 4, 0]]]}, "
                     "'children': [{'type': 'plane', 'size': 2, 'repeat': {'count': 2, 'offset': [0, 0, 9]}}]}]}");
    ASSERT_NEAR3(place_at(scene, 3, "hero"), f3(6, 3, 0), 0.01);
    ASSERT_NEAR3(place_at(scene, 1, "hero"), f3(2, 1, 0), 0.01);
}

static box3 shape_at(dio_scene *scene, double seconds) {
    const frame *shown = &at_time(scene, seconds)->contents->frame;
    return shown->items.items[shown->items.count - 1].mesh->bounds;
}

TEST(a_skinned_model_and_a_flip_book_move_only_while_it_walks) {
    scratch_text("a.obj", "v 0 0 0\nv 1 0 0\nv 0 2 0\nf 1 2 3\n");
    scratch_text("b.obj", "v 0 0 0\nv 3 0 0\nv 0 2 0\nf 1 2 3\n");
    const char *events = "{'time': 1, 'press': 'w'}, {'time': 3, 'release': 'w'}";
    dio_scene *scene = playing(
        scene_of("{'objects': [" FLOOR ", {'type': 'character', 'files': ['a.obj', 'b.obj'], 'fps': 4}]}"), events);
    ASSERT_NEAR(shape_at(scene, 0.3).max.x, 1, 0);
    ASSERT_NEAR(shape_at(scene, 2).max.x + shape_at(scene, 2.25).max.x, 4, 0);
    ASSERT_NEAR(shape_at(scene, 5).max.x + shape_at(scene, 5.25).max.x, 2, 0);

    scene = playing(scene_of("{'objects': [" FLOOR ", {'type': 'character', 'scale': 0.01, 'file': '%s'}]}",
                             data_path("gltf/Fox/glTF/Fox.gltf")),
                    events);
    const box3 standing = shape_at(scene, 0.5);
    assert_true(distance3(shape_at(scene, 2).min, shape_at(scene, 2.2).min) > 1);
    ASSERT_NEAR3(shape_at(scene, 5).min, standing.min, 0);
}

TEST(laps_are_timed_and_captioned) {
    // Full lock at 8 m/s is a circle, on which the three gates are put.
    const char *events = PRESS("up") ", " PRESS("left");
    dio_scene *scene =
        playing(scene_of("{'objects': [" FLOOR ", {'type': 'vehicle', 'name': 'car', 'max_speed': 8}]}"), events);
    const float3 a = place_at(scene, 3, "car"), b = place_at(scene, 4.4, "car"), c = place_at(scene, 5.8, "car");
    const float radius =
        distance3(a, b) * distance3(b, c) * distance3(c, a) / (2 * length3(cross3(sub3(b, a), sub3(c, a))));
    scene = playing(scene_of("{'objects': [{'type': 'laps', 'name': 'laps', 'radius': 2, 'gates': [[%f, 0, %f], [%f, "
                             "0, %f], [%f, 0, %f]]}, " FLOOR ", {'type': 'vehicle', 'max_speed': 8}]}",
                             a.x, a.z, b.x, b.z, c.x, c.z),
                    events);
    assert_int_equal(scene->contents->frame.texts.items->key,
                     hash_text(0, "Lap\t1\nTime\t0:00.00\nLast\t–:––.––\nBest\t–:––.––\n0 km/h"));
    json_object *laps = entry_at(scene, 13, "laps");
    const double lap_time = 2 * PI * radius / 8;
    ASSERT_NEAR(number_at(laps, "lap"), 3, 0);
    ASSERT_NEAR(number_at(laps, "last"), lap_time, 0.02);
    ASSERT_NEAR(number_at(laps, "current"), 10 - 2 * lap_time, 0.05);
    const int current = (int)(100 * number_at(laps, "current")), last = (int)(100 * number_at(laps, "last")),
              best = (int)(100 * number_at(laps, "best"));
    assert_int_equal(
        scene->contents->frame.texts.items->key,
        hash_text(0, text_of("Lap\t3\nTime\t0:%02d.%02d\nLast\t0:%02d.%02d\nBest\t0:%02d.%02d\n29 km/h", current / 100,
                             current % 100, last / 100, last % 100, best / 100, best % 100)));
}

TEST(the_state_depends_on_neither_the_frames_nor_a_rebuild) {
    const char *text =
        "{'camera': {'follow': 'hero'}, 'objects': [" FLOOR ", " HERO ", " CAR ", {'type': 'cube', 'name': 'post', "
        "'size': 4, 'position': {'keys': [[0, [0, 0, 9]], [9, [9, 0, 0]]]}}]}";
    const char *events = PRESS("w") ", " PRESS("up") ", {'time': 0.71, 'look': [50, 9]}, {'time': 1, 'press': 'left'}";
    dio_scene *direct = playing(scene_from(scratch_json("both.json", "%s", text), NULL), events);
    dio_scene *stepped = playing(scene_from(scratch_path("both.json"), NULL), events);
    at_time(stepped, 5);
    for (int i = 0; i < 90; i++) at_time(stepped, i / 23.0);
    assert_true(dio_scene_set(stepped, "objects.post.cast_shadow", "false", NULL));
    assert_string_equal(dio_scene_describe(at_time(direct, 4.01)), dio_scene_describe(at_time(stepped, 4.01)));

    assert_true(dio_scene_set(stepped, "objects.car.position", "[50, 0, 0]", NULL));
    ASSERT_NEAR3(place_at(stepped, 4.01, "car"), f3(50, 0, 0), 1e-3);
}

TEST(it_falls_and_goes_back_to_its_start) {
    dio_scene *scene = scene_of("{'objects': [{'type': 'character', 'name': 'hero', 'reset_below': -20}, " CAR "]}");
    ASSERT_NEAR(place_at(scene, 2, "hero").y, -19.7, 0.2);
    ASSERT_NEAR(place_at(scene, 2.1, "hero").y, 0, 0.1);
    ASSERT_NEAR(place_at(scene, 3, "car").y, -44.3, 0.3);
}

TEST(mistakes_are_named) {
    const char *const cases[][2] = {
        {"{'type': 'vehicle', 'repeat': 2}", "objects[0]: a vehicle cannot be repeated"},
        {"{'type': 'vehicle', 'children': [" HERO "]}", "children[0]: a character cannot ride"},
        {"{'type': 'laps'}", "laps need `gates`"},
        {CAR ", {'type': 'laps', 'vehicle': 'cart', 'gates': [[0, 0, 0], [1, 0, 0], [0, 0, 1]]}",
         "did you mean \"car\""},
        {"{'type': 'character', 'file': 'absent.glb'}", "absent.glb"},
        {"{'type': 'loft', 'sections': [[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [1, 1, 0], [2, 1, 0]]]}",
         "section 1 has 3 points"},
        {"{'type': 'loft'}", "needs `sections`"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = scene_error("{'objects': [%s]}", cases[i][0]);
        ASSERT_CONTAINS(message, cases[i][1]);
    }
}

RUN_TESTS(cmocka_unit_test(a_replayed_car_climbs_25_degrees_but_not_35),
          cmocka_unit_test(a_thin_wall_holds_at_120_even_hidden_and_not_without_collide),
          cmocka_unit_test(the_cars_keys_switch_lights_send_waves_and_turn_the_wheels),
          cmocka_unit_test(a_character_walks_from_the_camera_and_its_limbs_stop_with_it),
          cmocka_unit_test(a_character_keeps_to_terrain_and_rides_a_lift),
          cmocka_unit_test(a_skinned_model_and_a_flip_book_move_only_while_it_walks),
          cmocka_unit_test(laps_are_timed_and_captioned),
          cmocka_unit_test(the_state_depends_on_neither_the_frames_nor_a_rebuild),
          cmocka_unit_test(it_falls_and_goes_back_to_its_start), cmocka_unit_test(mistakes_are_named))
