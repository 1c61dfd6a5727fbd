// Outputs are whole or absent, and names stay text in them.
#include "app/folders.h"
#include "support/pictures.h"
#include "support/program.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// Its OBJ is far larger than its MTL and its images.
static dio_scene *ball(int seed) {
    return scene_of("{'objects': [{'type': 'sphere', 'sides': %d, 'material': {'roughness': 0.%d, 'texture': "
                    "{'kind': 'rock', 'resolution': 16, 'seed': %d}}}]}",
                    40 + seed, seed, seed);
}

static bool write_output(dio_scene *world, const char *path, dio_error *error) {
    return strstr(path, ".wav") ? dio_scene_record_sound(world, 0, 0.2, path, error)
                                : dio_scene_export(world, path, error);
}

static void die(int number) {
    (void)number;
    raise(SIGKILL);
}

// A limit on the size of files stops a write half way, as a full disk does. Returns the child's status.
static int write_with_little_room(dio_scene *world, const char *path, void (*when_full)(int)) {
    pid_t child = fork();
    if (child == 0) {
        rlim_t room = strstr(path, ".json") ? 64 : 8192;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, room});
        signal(SIGXFSZ, when_full);
        dio_error error;
        _exit(!write_output(world, path, &error) && strstr(error.message, path) && strstr(error.message, "cannot write")
                  ? 3
                  : 0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

TEST(a_full_disk_or_a_kill_leaves_the_old_files_and_no_others) {
    setenv("DIORAMA_THREADS", "1", true); // Threads do not survive a fork.
    setenv("ALSOFT_DRIVERS", "null", true);
    dio_scene *before = ball(1), *after = ball(2);
    static const char *const suffixes[] = {"obj", "glb", "json", DIORAMA_SOUND ? "wav" : NULL, NULL};
    for (const char *const *suffix = suffixes; *suffix; suffix++) {
        const char *path = scratch_path(text_of("%s/a.%s", *suffix, *suffix));
        assert_true(write_output(before, path, NULL));
        assert_true(write_output(before, scratch_path(text_of("kept/a.%s", *suffix)), NULL));
        int count = files_in(*suffix), full = write_with_little_room(after, path, SIG_IGN),
            killed = write_with_little_room(after, path, die);
        assert_true(WIFEXITED(full) && WEXITSTATUS(full) == 3);
        assert_true(WIFSIGNALED(killed) && WTERMSIG(killed) == SIGKILL);
        assert_int_equal(files_in(*suffix), count);
        assert_true(same_files(text_of("%s/a.%s", *suffix, *suffix), text_of("kept/a.%s", *suffix)));
    }
    assert_true(same_files("obj/a.mtl", "kept/a.mtl") && same_files("obj/a-texture-1.png", "kept/a-texture-1.png"));
}

static const char NAME[] = "a\"}\nmtllib x\r\\\n# %s%n \x1b[2J é";
static const char NAMED_CUBE[] =
    "{'objects': [{'type': 'cube', 'name': 'a\\'}\\nmtllib x\\r\\\\\\n# %s%n \\u001b[2J é'}]}";

static json_object *parsed_with(int flags, const char *text, size_t size) {
    json_tokener *tokener = json_tokener_new();
    json_tokener_set_flags(tokener, flags);
    json_object *value = json_tokener_parse_ex(tokener, text, (int)size);
    json_tokener_free(tokener);
    REQUIRE(value, "not JSON: %s", text);
    return value;
}

// In strict mode, json-c 0.18 takes each byte above 127 for a control character. So the grammar is checked on a copy
// without those, and the encoding on the text itself.
static json_object *strictly_parsed(const char *text, size_t size) {
    char *ascii = keep_until_end(allocate(size, 1), free);
    for (size_t i = 0; i < size; i++) {
        assert_true((uint8_t)text[i] >= ' ' || text[i] == '\n');
        ascii[i] = (char)((uint8_t)text[i] > 127 ? '?' : text[i]);
    }
    json_object_put(parsed_with(JSON_TOKENER_STRICT, ascii, size));
    return parsed_with(JSON_TOKENER_VALIDATE_UTF8, text, size);
}

static void assert_first_is_named(const char *text, size_t size, const char *list) {
    json_object *document = strictly_parsed(text, size);
    assert_string_equal(json_text(json_member(json_object_array_get_idx(json_member(document, list), 0), "name")),
                        NAME);
    json_object_put(document);
}

TEST(names_stay_text_in_json) {
    const char *input = scratch_json("named.json", "%s", NAMED_CUBE), *glb = scratch_path("named.glb");
    const char *saved = scratch_path("saved.json"), *labels = scratch_path("labels.json");
    dio_scene *world = scene_from(input, NULL);
    assert_true(dio_scene_export(world, glb, NULL) && dio_scene_export(world, saved, NULL));
    ASSERT_STATUS(DIORAMA("render", input, "--size", "8x8", "--labels", labels), 0);
    const char *texts[] = {file_text(saved), file_text(labels), dio_scene_describe(world)};
    for (size_t i = 0; i < COUNT_OF(texts); i++) assert_first_is_named(texts[i], strlen(texts[i]), "objects");
    uint32_t json_size = 0;
    memcpy(&json_size, file_text(glb) + 12, sizeof json_size);
    assert_first_is_named(file_text(glb) + 20, json_size, "nodes");
}

static int count_of(const char *text, const char *part) {
    int count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part)) count++;
    return count;
}

TEST(names_stay_text_in_obj_and_mtl) {
    dio_scene *world = scene_of("%s", NAMED_CUBE);
    assert_true(
        dio_scene_set(world, "objects.0.material", "{\"texture\": {\"kind\": \"rock\", \"resolution\": 16}}", NULL));
    const char *path = scratch_path("odd/-s 2 #\nKd 1 0 0\n.obj");
    assert_true(dio_scene_export(world, path, NULL));
    const char *text = file_text(path);
    assert_int_equal(count_of(text, "\nmtllib "), 1);
    assert_int_equal(count_of(text, "\n#") + count_of(text, "\nKd") + count_of(text, "\\") + count_of(text, "\r"), 0);
    ASSERT_CONTAINS(text, "\no a_}_mtllib_x______s_n__[2J_é\n");
    // Reading strictly finds the library and its images.
    assert_int_equal(number_at(info_of(scene_from(path, NULL)), "triangles"), 12);
}

RUN_TESTS(cmocka_unit_test(a_full_disk_or_a_kill_leaves_the_old_files_and_no_others),
          cmocka_unit_test(names_stay_text_in_json), cmocka_unit_test(names_stay_text_in_obj_and_mtl))
