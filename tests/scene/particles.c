// The `particles` type: presets, and what reaches the frame.
#include "support/pictures.h"

static dio_scene *emitter(const char *keys) {
    return scene_of("{'wind': [0, 0], 'objects': [{'type': 'particles', 'name': 'it', %s}]}", keys);
}

static double count_at(dio_scene *scene, double seconds, const char *key) {
    return number_at(info_object(info_of(at_time(scene, seconds)), "it"), key);
}

TEST(every_preset_is_in_full_flow_at_time_0) {
    static const char *const presets[] = {"'preset': 'fire'", "'preset': 'smoke'", "'preset': 'sparks'",
                                          "'preset': 'dust'"};
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        dio_scene *scene = emitter(presets[i]);
        double first = count_at(scene, 0, "alive");
        assert_true(first > 10);
        ASSERT_NEAR(count_at(scene, 30, "alive"), first, first / 4);
    }
    ASSERT_NEAR(count_at(emitter("'preset': 'fire', 'prewarm': 0"), 0, "alive"), 0, 0);
}

TEST(any_key_overrides_the_preset_and_keeps_the_rest) {
    dio_scene *scene = emitter("'preset': 'fire', 'rate': 200, 'life': 2, 'smoke': false, 'embers': {'rate': 100},"
                               "'light': {'intensity': 40}");
    ASSERT_NEAR(count_at(scene, 1, "alive"), 400, 1);
    ASSERT_NEAR(count_at(scene, 1, "smoke"), 0, 0);
    double ember_life = count_at(emitter("'preset': 'fire', 'embers': {'rate': 1000}"), 1, "sparks") / 1000;
    ASSERT_NEAR(count_at(scene, 1, "sparks"), 100 * ember_life, 20);

    float dimmest = INFINITY, brightest = 0, mean = 0;
    for (int i = 0; i < 300; i++) {
        const light *lamp = at_time(scene, 1 + i / 30.0)->contents->frame.lamps.items;
        dimmest = minf(dimmest, lamp->intensity);
        brightest = maxf(brightest, lamp->intensity);
        mean += lamp->intensity / 300;
    }
    ASSERT_NEAR(mean, 40, 2);
    assert_true(dimmest >= 26 && dimmest < 35 && brightest > 45 && brightest <= 54);
}

TEST(sprites_move_smoothly_between_steps) {
    dio_scene *scene = emitter("'rate': 0, 'burst': 1, 'spread': 0, 'speed': 3, 'size': 2, 'life': 3");
    for (int i = 1; i < 200; i++) {
        float time = (float)i / 200, lived = time / 3;
        const frame_sprite *sprite = at_time(scene, i / 200.0)->contents->frame.sprites.items;
        ASSERT_NEAR3(sprite->position, f3(0, 3 * time, 0), 1e-4f);
        ASSERT_NEAR(sprite->opacity, 3 * lived * (2 - 3 * lived), 1e-4);
        ASSERT_NEAR(sprite->size, 2 * sprite->opacity, 1e-4);
    }
}

TEST(a_moving_emitter_leaves_its_particles_behind) {
    dio_scene *scene = scene_of("{'objects': [{'position': {'keys': [[0, [0, 0, 0]], [10, [100, 0, 0]]]}, 'children':"
                                " [{'type': 'particles', 'name': 'it', 'rate': 300, 'speed': 0, 'life': 2}]}]}");
    ASSERT_NEAR3(vector_at(info_object(info_of(at_time(scene, 5.008)), "it"), "centre"), f3(40.08f, 0, 0), 0.05f);
}

TEST(each_copy_shows_the_particles_at_its_own_place_and_scale) {
    const frame *frame = &emitter("'rate': 5, 'life': 1, 'speed': 0, 'size': 1, 'size_curve': [[0, 1]], 'scale': 3,"
                                  "'repeat': {'count': 2, 'offset': [7, 0, 0]}")
                              ->contents->frame;
    ASSERT_NEAR3(frame->sprites.items[0].position, splat3(0), 1e-5f);
    ASSERT_NEAR3(frame->sprites.items[frame->sprites.count - 1].position, f3(7, 0, 0), 1e-5f);
    EACH(sprite, frame->sprites) ASSERT_NEAR(sprite->size, 3, 1e-5);
}

TEST(bad_values_are_refused_with_their_place) {
    static const char *const faults[][2] = {
        {"{'type': 'particles', 'rate': 2e6}", "objects[0].rate: rates times lives come to 4000000 particles"},
        {"{'type': 'particles', 'rate': 1e3, 'trail': {'rate': 1e3}}", "past a scene's limit of 2097152"},
        {"{'type': 'particles', 'preset': 'fyre'}", "objects[0].preset: \"fyre\" is not one of"},
        {"{'type': 'particles', 'colors': ['#fff', 'red']}", "objects[0].colors[1]: expected a colour"},
        {"{'type': 'particles', 'smoke': {'size_curve': [[0.5, 1], [0.2, 1]]}}", "smoke.size_curve[1]: expected"},
        {"{'type': 'swarm', 'count': 20001}", "objects[0].count: 20001 is past the limit of 20000"},
        {"{'type': 'swarm', 'count': 15000}, {'type': 'swarm', 'count': 15000}", "objects[1].count: 30000 insects"},
        {"{'type': 'swarm', 'name': 'bees', 'attract': 'bess'}", "attract: nothing is named \"bess\""}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const char *message = scene_error("{'objects': [%s]}", faults[i][0]);
        ASSERT_CONTAINS(message, faults[i][1]);
    }
}

RUN_TESTS(cmocka_unit_test(every_preset_is_in_full_flow_at_time_0),
          cmocka_unit_test(any_key_overrides_the_preset_and_keeps_the_rest),
          cmocka_unit_test(sprites_move_smoothly_between_steps),
          cmocka_unit_test(a_moving_emitter_leaves_its_particles_behind),
          cmocka_unit_test(each_copy_shows_the_particles_at_its_own_place_and_scale),
          cmocka_unit_test(bad_values_are_refused_with_their_place))
