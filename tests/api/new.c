// `diorama new`.
#include "base/builtin_files.h"
#include "base/file.h"
#include "base/json.h"
#include "base/path.h"
#include "support/program.h"

static const char *description(const char *input) {
    outcome run = DIORAMA("info", input, "--json", "--strict");
    ASSERT_STATUS(run, 0);
    return run.output;
}

TEST(every_world_is_the_same_from_its_copy) {
    int worlds = 0;
    for (const builtin_file *file = builtin_files; file->path; file++) {
        if (strcmp(path_name(file->path), "scene.json") != 0) continue;
        const char *rest = strchr(file->path, '/') + 1, *name = text_of("%.*s", (int)strcspn(rest, "/"), rest);
        const char *folder = text_of("%s/deep/%s", scratch_path("copies"), name);
        const char *scene = text_of("%s/scene.json", folder);
        ASSERT_STATUS(DIORAMA("new", name, folder), 0);
        assert_string_equal(description(scene), description(name));
        assert_memory_equal(file_text(scene), file->text, strcspn(file->text, "{"));
        assert_null(strstr(file_text(scene), "\"../"));

        report out = {0};
        json_object *document = json_read(scene, &out);
        json_object *schema = json_read(text_of("%s/%s", folder, json_text(json_member(document, "$schema"))), &out);
        assert_non_null(json_member(schema, "properties"));
        json_object_put(document);
        json_object_put(schema);
        worlds++;
    }
    assert_true(worlds >= 5);
}

TEST(it_never_overwrites) {
    const char *mine = scratch_text("taken/scene.schema.json", "mine");
    outcome run = DIORAMA("new", "island", scratch_path("taken"));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, mine);
    assert_string_equal(file_text(mine), "mine");
    assert_false(file_exists(scratch_path("taken/scene.json")));
}

TEST(a_failure_leaves_no_files) {
    scratch_text("blocked/shared", "a file, where a folder is needed");
    ASSERT_STATUS(DIORAMA("new", "lagoon", scratch_path("blocked")), 1);
    assert_false(file_exists(scratch_path("blocked/scene.json")));
}

TEST(wrong_usage_is_explained) {
    outcome run = DIORAMA("new", "iland", scratch_path("unmade"));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "island");
    ASSERT_STATUS(DIORAMA("new", "island", ""), 1);
    ASSERT_STATUS(DIORAMA("new", "island"), 2);
    ASSERT_STATUS(DIORAMA("new", "island", scratch_path("a"), scratch_path("b")), 2);
    ASSERT_STATUS(DIORAMA("new", "--help"), 0);
}

RUN_TESTS(cmocka_unit_test(every_world_is_the_same_from_its_copy), cmocka_unit_test(it_never_overwrites),
          cmocka_unit_test(a_failure_leaves_no_files), cmocka_unit_test(wrong_usage_is_explained))
