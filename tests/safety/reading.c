// What a file refers to is never a pipe or an address, and under confinement never outside the folder.
#include "support/pictures.h"
#include "support/program.h"

#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#define OBJECT(keys) "{'objects': [{" keys "}]}"
#define GLTF(keys) "{'asset': {'version': '2.0'}, " keys "}"
#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n"

/// Every way in which one file names another. @ stands for the reference, less its suffix.
static const struct {
    const char *file, *text;
} referrers[] = {
    {"a.json", "{'environment': {'image': '@.png'}}"},
    {"a.json", "{'environment': {'faces': ['@.png', '@.png', '@.png', '@.png', '@.png', '@.png']}}"},
    {"a.json", OBJECT("'type': 'cube', 'material': {'base_color_map': '@.png'}")},
    {"a.json", OBJECT("'file': '@.json'")},
    {"a.json", OBJECT("'file': '@.obj'")},
    {"a.json", OBJECT("'type': 'model', 'files': ['@.obj']")},
    {"a.json", OBJECT("'type': 'vehicle', 'file': '@.obj'")},
    {"a.json", OBJECT("'type': 'character', 'file': '@.json'")},
    {"a.json", OBJECT("'type': 'tree', 'file': '@.json'")},
    {"a.json", OBJECT("'type': 'terrain', 'heightmap': '@.png'")},
    {"a.json", OBJECT("'type': 'terrain', 'noise': {'resolution': 4}, 'color_map': '@.png'")},
    {"a.json", OBJECT("'type': 'water', 'flow_map': '@.png'")},
#if DIORAMA_SOUND
    {"a.json", OBJECT("'type': 'sound', 'file': '@.wav'")},
#endif
    {"a.json", "{'LSystem': {'Start': 'F', 'Rules': []}, 'woodTextureFile': '@.png'}"},
    {"a.gltf", GLTF("'buffers': [{'uri': '@.bin', 'byteLength': 1}], 'bufferViews': [{'buffer': 0, 'byteLength': 1}], "
                    "'images': [{'bufferView': 0}], 'textures': [{'source': 0}], "
                    "'materials': [{'emissiveTexture': {'index': 0}}]")},
    {"a.gltf", GLTF("'images': [{'uri': '@.png'}], 'textures': [{'source': 0}], "
                    "'materials': [{'emissiveTexture': {'index': 0}}]")},
    {"a.obj", "mtllib @.mtl\n" TRIANGLE},
    {"own.mtl", "newmtl a\nmap_Kd @.png\n"},
};
static const char *const suffixes[] = {"png", "json", "obj", "wav", "bin", "mtl"};

// Returns what to load.
static const char *write_referrer(size_t index, const char *reference) {
    text_builder text = {0};
    for (const char *at = referrers[index].text; *at; at++)
        text_append(&text, "%.*s", *at == '@' ? (int)strlen(reference) : 1, *at == '@' ? reference : at);
    const char *name = text_of("upload/%s", referrers[index].file);
    unlink(scratch_path(name)); // Replacing a file makes some file systems wait for the disk.
    const char *path = scratch_json(name, "%s", text.items);
    free(text.items);
    return strstr(path, ".mtl") ? scratch_text("upload/own.obj", "mtllib own.mtl\n" TRIANGLE) : path;
}

static int watch_folder(const char *name) {
    int watch = inotify_init1(IN_NONBLOCK);
    REQUIRE(inotify_add_watch(watch, scratch_path(name), IN_OPEN) >= 0, "cannot watch %s", name);
    return watch;
}

// Whether the folder or anything in it was opened since the last call.
static bool was_opened(int watch) {
    char events[4096];
    bool opened = false;
    while (read(watch, events, sizeof events) > 0) opened = true;
    return opened;
}

static const char *load_error(const char *confine, const char *path) {
    dio_error error = {0};
    const dio_load_options strictly = {.strict = true};
    dio_scene_destroy(confine ? dio_scene_load_confined(confine, path, &strictly, &error)
                              : dio_scene_load(path, &strictly, &error));
    return text_of("%s", error.message);
}

TEST(no_reference_leaves_the_folder) {
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        const char *secret = scratch_text(text_of("upload-2/secret.%s", suffixes[i]), "?");
        assert_int_equal(symlink(secret, scratch_path(text_of("upload/link.%s", suffixes[i]))), 0);
    }
    assert_int_equal(symlink("../upload-2", scratch_path("upload/door")), 0);
    const char *ways[] = {"../upload-2/secret", "../UPLOAD-2/Secret", scratch_path("upload-2/secret"), "link",
                          "door/secret"};
    int watch = watch_folder("upload-2");
    for (size_t i = 0; i < COUNT_OF(referrers); i++)
        for (size_t way = 0; way < COUNT_OF(ways); way++) {
            const char *path = write_referrer(i, ways[way]), *error = load_error(scratch_path("upload"), path);
            ASSERT_CONTAINS(error, "outside the folder");
            REQUIRE(!was_opened(watch), "%s got out through %s", referrers[i].text, ways[way]);
            load_error(NULL, path);
            REQUIRE(was_opened(watch), "even unconfined, %s does not read %s", referrers[i].text, ways[way]);
        }
    close(watch);
}

TEST(later_changes_stay_confined) {
    const char *secret = scratch_text("other/secret.json", "[]");
    const char *replay = scratch_json("upload/replay.json",
                                      "[{'time': 1, 'set': 'objects.0', 'value': {'file': '../other/secret.json'}}]");
    int watch = watch_folder("other");
    dio_error error;
    dio_scene *world = dio_scene_create_confined(scratch_path("upload"), "{\"objects\": [{}]}", NULL, &error);
    assert_false(dio_scene_set(world, "environment.image", secret, &error));
    ASSERT_CONTAINS(error.message, "outside the folder");
    assert_false(dio_scene_load_inputs(world, secret, &error));
    ASSERT_CONTAINS(error.message, "outside the folder");
    assert_false(dio_scene_load_inputs(world, replay, &error) && dio_scene_set_time(world, 2, &error));
    ASSERT_CONTAINS(error.message, "outside the folder");
    dio_scene_destroy(world);
    ASSERT_CONTAINS(DIORAMA("info", secret, "--confine", scratch_path("upload")).errors, "outside the folder");
    assert_false(was_opened(watch));
    close(watch);
}

TEST(confinement_hides_which_folders_exist) {
    scratch_text("upload/parts/part.json", "{}");
    scratch_path("present/");
    const char *folder = scratch_path("upload"), *within = scratch_path("upload/parts/../../upload/parts/part.json");
    assert_string_equal(load_error(folder, within), "");
    ASSERT_CONTAINS(load_error(folder, text_of("%s/../present/../upload/parts/part.json", folder)), "outside");
    ASSERT_CONTAINS(load_error(folder, text_of("%s/../absent/../upload/parts/part.json", folder)), "outside");
}

TEST(no_reference_opens_a_pipe) {
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        assert_int_equal(mkfifo(scratch_path(text_of("upload/pipes/pipe.%s", suffixes[i])), 0600), 0);
    int watch = inotify_init1(IN_NONBLOCK);
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        assert_true(inotify_add_watch(watch, scratch_path(text_of("upload/pipes/pipe.%s", suffixes[i])), IN_OPEN) >= 0);
    for (size_t i = 0; i < COUNT_OF(referrers); i++) {
        const char *error = load_error(NULL, write_referrer(i, "pipes/pipe"));
        ASSERT_CONTAINS(error, "not a regular file");
    }
    assert_false(was_opened(watch));
    close(watch);
}

TEST(a_model_names_no_address) {
    for (size_t i = 0; i < COUNT_OF(referrers); i++) {
        if (strstr(referrers[i].file, ".json")) continue;
        const char *error = load_error(NULL, write_referrer(i, "unknown-scheme:///a"));
        ASSERT_CONTAINS(error, "a network address is never read");
    }
}

TEST(parts_that_include_each_other_are_refused) {
    scratch_json("b.json", "{'objects': [{'file': 'a.json'}, {'file': 'a.json'}]}");
    const char *error = load_error(NULL, scratch_json("a.json", "{'objects': [{'file': 'b.json'}]}"));
    ASSERT_CONTAINS(error, "includes itself");
}

RUN_TESTS(cmocka_unit_test(no_reference_leaves_the_folder), cmocka_unit_test(later_changes_stay_confined),
          cmocka_unit_test(confinement_hides_which_folders_exist), cmocka_unit_test(no_reference_opens_a_pipe),
          cmocka_unit_test(a_model_names_no_address), cmocka_unit_test(parts_that_include_each_other_are_refused))
