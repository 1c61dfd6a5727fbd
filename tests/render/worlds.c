// Every shipped world, whatever it holds.
#include "support/pictures.h"

#include "base/builtin_files.h"
#include "base/file.h"
#include "base/path.h"

// Calls `check` with each world's path.
static void each_world(void (*check)(const char *path)) {
    int count = 0;
    for (const builtin_file *file = builtin_files; file->path; file++) {
        if (strcmp(path_name(file->path), "scene.json") != 0) continue;
        char *path = format_text(BUILTIN_PREFIX "%s", file->path);
        check(path);
        free(path);
        count++;
    }
    assert_true(count >= 5);
}

static const dio_render_options SMALL = {.width = 128, .height = 72};

static void check_frames_stand_alone(const char *path) {
    dio_scene *scene = scene_from(path, NULL);
    picture alone = picture_with(at_time(scene, 1.5), SMALL), opening = picture_with(at_time(scene, 0), SMALL);
    float brightness = luminance(mean_pixel(opening).xyz);
    REQUIRE(brightness > 10 && brightness < 235, "%s opens with a brightness of %g", path, brightness);
    picture_with(at_time(scene, 0.7), SMALL);
    REQUIRE(same_pixels(alone, picture_with(at_time(scene, 1.5), SMALL)), "%s depends on the frames before", path);
}

TEST(worlds_load_strictly_and_their_frames_stand_alone) { each_world(check_frames_stand_alone); }

// In levels of 255. It leaves room for another driver's rounding and sampling, but not for a lost light or effect.
static const double MAX_MEAN_DISTANCE = 3;

// `make references` draws the pictures again.
TEST(worlds_match_their_reference_pictures) {
    static const char *const names[] = {"island", "cabin", "lagoon", "fireflies", "race"};
    bool all_match = true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        picture reference =
            read_picture(text_of("%s/tests/render/worlds/%s.png", SOURCE_FOLDER, names[i]), DIO_CHANNEL_COLOR);
        dio_scene *scene = scene_from(names[i], NULL);
        picture drawn = picture_of(scene, DIO_CHANNEL_COLOR, reference.width, reference.height);
        double distance = picture_distance(drawn, reference), from_cpu = distance_from_cpu(scene, drawn);
        print_message("%s is %.2f from its reference, and %.2f from the CPU device's\n", names[i], distance, from_cpu);
        all_match &= distance <= MAX_MEAN_DISTANCE && from_cpu <= MAX_MEAN_DISTANCE;
    }
    REQUIRE(all_match, "a world is more than %g from its reference picture or the other device's", MAX_MEAN_DISTANCE);
}

RUN_TESTS(cmocka_unit_test(worlds_match_their_reference_pictures),
          cmocka_unit_test(worlds_load_strictly_and_their_frames_stand_alone))
