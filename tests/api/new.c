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

// Follows every reference in `value`, which is part of `file`, and fails unless it is a file in `folder`.
static void assert_parts_within(const char *folder, const char *file, json_object *value) {
    for (size_t i = 0; i < json_count(value); i++)
        assert_parts_within(folder, file, json_object_array_get_idx(value, i));
    if (json_object_is_type(value, json_type_object)) {
        json_object_object_foreach(value, key, member)
            if (strcmp(key, "$schema") != 0) assert_parts_within(folder, file, member);
    }
    if (!json_text(value) || !path_has_suffix(json_text(value), "json")) return;
    char *path = realpath(text_of("%.*s%s", (int)(path_name(file) - file), file, json_text(value)), NULL);
    REQUIRE(path && strncmp(path, folder, strlen(folder)) == 0, "%s: %s is not in the copy", file, json_text(value));
    json_object *part = json_read(&any_file, path, &(report){0});
    assert_non_null(part);
    assert_parts_within(folder, path, part);
    json_object_put(part);
    free(path);
}

TEST(a_world_is_the_same_from_its_copy) {
    ASSERT_STATUS(DIORAMA("new", "fireflies", scratch_path("glade")), 0);
    assert_string_equal(description(scratch_path("glade/scene.json")), description("fireflies"));
}

TEST(every_world_takes_its_parts_and_comments) {
    int worlds = 0;
    for (const builtin_file *file = builtin_files; file->path; file++) {
        if (strcmp(path_name(file->path), "scene.json") != 0) continue;
        const char *rest = strchr(file->path, '/') + 1, *name = text_of("%.*s", (int)strcspn(rest, "/"), rest);
        const char *folder = text_of("%s/deep/%s", scratch_path("copies"), name);
        const char *scene = text_of("%s/scene.json", folder);
        ASSERT_STATUS(DIORAMA("new", name, folder), 0);
        assert_memory_equal(file_text(scene), file->text, strcspn(file->text, "{"));

        for (const builtin_file *own = builtin_files; own->path; own++)
            if (strncmp(own->path, file->path, (size_t)(path_name(file->path) - file->path)) == 0)
                assert_true(file_exists(text_of("%s/%s", folder, own->path + (path_name(file->path) - file->path))));

        report report = {0};
        json_object *document = json_read(&any_file, scene, &report);
        assert_parts_within(keep_until_end(realpath(folder, NULL), free), scene, document);
        json_object *schema =
            json_read(&any_file, text_of("%s/%s", folder, json_text(json_member(document, "$schema"))), &report);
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

RUN_TESTS(cmocka_unit_test(a_world_is_the_same_from_its_copy),
          cmocka_unit_test(every_world_takes_its_parts_and_comments), cmocka_unit_test(it_never_overwrites),
          cmocka_unit_test(a_failure_leaves_no_files), cmocka_unit_test(wrong_usage_is_explained))
