// An edit makes again only what depends on it, and leaves the scene as a fresh load of it would be.
#include "support/pictures.h"

#include "base/random.h"

static const char MEADOW[] =
    "{'environment': {'color': [1, 1, 1]}, 'camera': {'position': [0, 9, 14], 'target': [0, 0, 0]},"
    " 'materials': {'paint': {'texture': {'kind': 'wood', 'resolution': 32}}}, 'objects': ["
    "{'type': 'terrain', 'name': 'land', 'size': 20, 'height': 1, 'noise': {'resolution': 17}},"
    "{'type': 'cube', 'name': 'deck', 'size': [5, 1, 5], 'position': [-4, 1, 0], 'material': 'paint'},"
    "{'type': 'grass', 'name': 'lawn', 'on': 'land', 'density': 8, 'width': 0.3},"
    "{'type': 'grass', 'name': 'moss', 'on': 'deck', 'density': 8, 'width': 0.3},"
    "{'type': 'scatter', 'name': 'stones', 'on': 'land', 'density': 0.1, 'children': [{'type': 'cube', 'size': 0.4}]},"
    "{'type': 'scatter', 'name': 'cups', 'on': 'deck', 'density': 0.5, 'children': [{'type': 'cube', 'size': 0.4}]},"
    "{'type': 'character', 'name': 'walker', 'on': 'land', 'position': [3, 0, 3]},"
    "{'type': 'sphere', 'name': 'ghost', 'collide': false}, {'type': 'sphere', 'name': 'ball', 'on': 'land'}]}";

static size_t builds_for(dio_scene *scene, const char *path, const char *value) {
    const size_t before = scene->contents->assets.added;
    dio_error error;
    REQUIRE(dio_scene_set(scene, path, value, &error) && api_settle(scene, &error), "%s", error.message);
    return scene->contents->assets.added - before;
}

TEST(an_edit_builds_only_what_depends_on_it) {
    dio_scene *scene = scene_of("%s", MEADOW);
    const uint64_t generation = scene->contents->frame.generation;
    const grass *lawn = scene->contents->frame.grasses.items[0].field;
    assert_int_equal(builds_for(scene, "objects.ghost.position", "[1, 2, 3]"), 0);
    assert_int_equal(builds_for(scene, "materials.paint.roughness", "0.2"), 0);
    assert_int_equal(builds_for(scene, "objects.ball.position", "[1, 0, 3]"), 1); // The tree over the solids.
    assert_int_equal(builds_for(scene, "objects.stones.density", "0.2"), 2);      // That, and the places.
    assert_true(scene->contents->frame.generation == generation);                 // So other shadows are kept.
    assert_int_equal(builds_for(scene, "objects.moss.height", "0.6"), 1);
    // Its ground, the plot on that, the moss, the cups' places and the tree over the solids.
    assert_int_equal(builds_for(scene, "objects.deck.position", "[-5, 1, 0]"), 5);
    assert_ptr_equal(scene->contents->frame.grasses.items[0].field, lawn);
}

TEST(reading_a_world_again_builds_nothing) {
    dio_scene *scene = scene_from("race", NULL);
    const size_t before = scene->contents->assets.added;
    assert_true(dio_scene_reload(scene, NULL, 0, NULL));
    assert_int_equal(scene->contents->assets.added, before);
}

TEST(any_edits_give_what_a_fresh_load_gives) {
    static const char *const paths[] = {
        "objects.land.position.y", "objects.land.rotation.y", "objects.land.height",     "objects.deck.position.x",
        "objects.deck.scale.z",    "objects.deck.size.y",     "objects.lawn.coverage",   "objects.moss.color.r",
        "objects.stones.density",  "objects.cups.align",      "objects.ball.position.z", "materials.paint.opacity"};
    dio_scene *edited = scene_of("%s", MEADOW);
    random_stream random = random_start(5, 0);
    for (size_t i = 0; i < 2 * COUNT_OF(paths); i++) {
        const char *path = paths[i * 5 % COUNT_OF(paths)];
        assert_false(dio_scene_set(edited, "objects.cups.density", "1e9", NULL)); // A failure leaves no trace.
        builds_for(edited, path, text_of("0.%d", (int)random_range(&random, 30, 99)));
        dio_scene *fresh = scene_of("%s", dio_scene_document(edited));
        REQUIRE(same_pixels(picture_of(edited, DIO_CHANNEL_RADIANCE, 96, 64),
                            picture_of(fresh, DIO_CHANNEL_RADIANCE, 96, 64)),
                "the pictures differ after %s", path);
        assert_int_equal(edited->contents->assets.entries.count, fresh->contents->assets.entries.count);
    }
}

RUN_TESTS(cmocka_unit_test(an_edit_builds_only_what_depends_on_it),
          cmocka_unit_test(reading_a_world_again_builds_nothing),
          cmocka_unit_test(any_edits_give_what_a_fresh_load_gives))
