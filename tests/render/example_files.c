// The scenes in examples/files, each of which shows one kind of file.
#include "support/pictures.h"

static const dio_render_options SMALL = {.width = 96, .height = 54};

TEST(each_example_loads_and_shows_its_file) {
    static const struct {
        const char *scene, *key, *without;
    } examples[] = {{"heightmap", "objects.2.heightmap", "null"},
                    {"flow-map", "objects.1.flow_map", "null"},
                    {"sky-box", "environment.faces", "null"},
                    {"model", "objects.1.visible", "false"}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        dio_scene *scene = scene_from(text_of("%s/examples/files/%s.json", SOURCE_FOLDER, examples[i].scene), NULL);
        const picture with_file = picture_with(at_time(scene, 1), SMALL);
        dio_error error;
        REQUIRE(dio_scene_set(scene, examples[i].key, examples[i].without, &error), "%s", error.message);
        const double change = picture_distance(with_file, picture_with(scene, SMALL));
        REQUIRE(change > 0.2, "%s.json changes by only %g without its file", examples[i].scene, change);
    }
}

RUN_TESTS(cmocka_unit_test(each_example_loads_and_shows_its_file))
