#include "support/support.h"

#include "base/file.h"
#include "base/json.h"
#include "base/path.h"

#include <sys/stat.h>

static void assert_resolves(const char *reference, const char *expected) {
    char *path = path_resolve(&any_file, scratch_path("model/m.obj"), reference);
    assert_string_equal(path, scratch_path(expected));
    free(path);
}

TEST(references_from_other_systems_resolve) {
    scratch_text("model/maps/oak.png", "x");
    assert_resolves("maps/oak.png", "model/maps/oak.png");
    assert_resolves("Maps\\Oak.PNG", "model/maps/oak.png");
    assert_resolves("C:\\Users\\art\\maps\\oak.png", "model/maps/oak.png");
    assert_resolves("/home/art/maps/oak.png", "model/maps/oak.png");
    assert_resolves("old/maps/oak.png", "model/old/maps/oak.png");
}

TEST(names_in_any_script_and_encoding_resolve) {
    static const char *const cases[][2] = {
        {"ДУБ.PNG", "дуб.png"},
        {"caf\xc3\xa9.png", "cafe\xcc\x81.png"}, // As macOS stores it.
        {"gr\xc3\xbcn.png", "gr\xfcn.png"},      // As some archives unpack.
        {"\xf1\xee\xf1\xed\xe0.png", "сосна.png"},
        {"D:\\\xc4\xbe\xce\xc6.png", "木纹.png"},
        {"\x95\x5c.png", "表.png"}, // Its second byte is a backslash.
        {"old\\ oak.png", "old oak.png"},
        {"maps\new.png", "maps/new.png"},
        {".\\..\\..\\art\\elm.png", "elm.png"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *expected = text_of("model/%s", cases[i][1]);
        scratch_text(expected, "x");
        assert_resolves(cases[i][0], expected);
    }
    scratch_text("else/cre\xcc\x80me.png", "x");
    assert_resolves(scratch_path("else/Cr\xc3\xa8me.png"), "else/cre\xcc\x80me.png");
}

TEST(json_names_come_as_composed_utf8) {
    static const char text[] = "[\"caf\xe9\", \"cafe\xcc\x81\", \"caf\xc3\xa9\"] // \x81\r\n\x1a";
    report report = {0};
    json_object *names = json_parse((const uint8_t *)text, strlen(text), &report);
    REQUIRE(json_count(names) == 3, "%s", report.error);
    for (size_t i = 0; i < 3; i++) assert_string_equal(json_text(json_object_array_get_idx(names, i)), "caf\xc3\xa9");
    json_object_put(names);
}

TEST(pipes_and_folders_are_refused) {
    const char *pipe_path = scratch_path("folder/pipe");
    assert_int_equal(mkfifo(pipe_path, 0600), 0);
    report report = {0};
    file_data file;
    assert_false(file_open(&any_file, pipe_path, &file, &report));
    ASSERT_CONTAINS(report.error, "pipe: cannot read: it is not a regular file");
    assert_false(file_write(scratch_path("folder"), "x", 1, &report));
    ASSERT_CONTAINS(report.error, "it is a folder");
}

static void assert_json_error(const char *text, const char *expected) {
    report report = {0};
    assert_null(json_parse((const uint8_t *)text, strlen(text), &report));
    ASSERT_CONTAINS(report.error, expected);
}

TEST(json_errors_give_the_place) {
    assert_json_error("{\r\n\"a\": 0,5}", "line 2, column 8: a decimal comma");
    assert_json_error("{\"a\": [1,", "ends early");
    assert_json_error("{\"a\": \"C:\\Users\"}", "write a path with /");
    assert_json_error("{\"a\": \u201cb\u201d}", "column 7: a curly quotation mark");
    assert_json_error("{\"a\":\xa0 1}", "a no-break space");
    assert_json_error("[.5]", "a digit before the point");
    assert_json_error("", "ends early");
    assert_json_error("{} {}", "line 1, column 4: unexpected text");
}

TEST(json_is_read_as_editors_save_it) {
    static const char commented[] = "\xef\xbb\xbf// note\r{\"a\": 7, /* x */} // end";
    static const char wide[] = "\xff\xfe{\0\"\0a\0\"\0:\0\x37\0}\0";
    const char *paths[] = {scratch_text("a.json", commented), scratch_bytes("b.json", wide, sizeof wide - 1)};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        report report = {0};
        json_object *value = json_read(&any_file, paths[i], &report);
        REQUIRE(value, "%s", report.error);
        assert_int_equal(json_object_get_int(json_member(value, "a")), 7);
        json_object_put(value);
    }
}

TEST(a_key_that_is_given_twice_is_a_warning) {
    report report = {.strict = true};
    json_object *value = json_read(
        &any_file,
        scratch_text("once.json",
                     "{\"a\": {\"a\": \"\\\"a\\\":\"}, /*/ \"a\": */ // \"a\":\n \"b\": [{\"c\": 1}, {\"c\": 2}],"
                     "\"c\": \"a\", \"//\": 1, \"//\": 2}"),
        &report);
    REQUIRE(value, "%s", report.error);
    json_object_put(value);
    assert_null(json_read(&any_file, scratch_text("twice.json", "{\r\n\"a\": {\"b\": \"}\"},\r\n\"a\": 2}"), &report));
    ASSERT_CONTAINS(report.error, "twice.json: line 3: \"a\" is given twice, so that of line 2 is ignored");
}

TEST(a_git_lfs_pointer_is_named) {
    report report = {0};
    file_data file;
    assert_false(file_open(&any_file, scratch_text("a.glb", "version https://git-lfs.github.com/spec/v1\nsize 9\n"),
                           &file, &report));
    ASSERT_CONTAINS(report.error, "a.glb: cannot read: it is only a Git LFS pointer");
}

TEST(a_missing_file_access_allows_only_built_in_files) {
    report report = {0};
    file_data file;
    const char *path = scratch_text("a.txt", "x");
    assert_true(file_readable(&any_file, path));
    assert_false(file_readable(NULL, path));
    assert_false(file_open(NULL, path, &file, &report));
    assert_true(file_open(NULL, BUILTIN_PREFIX "worlds/island/scene.json", &file, &report));
}

RUN_TESTS(cmocka_unit_test(a_missing_file_access_allows_only_built_in_files),
          cmocka_unit_test(a_git_lfs_pointer_is_named), cmocka_unit_test(a_key_that_is_given_twice_is_a_warning),
          cmocka_unit_test(names_in_any_script_and_encoding_resolve),
          cmocka_unit_test(json_names_come_as_composed_utf8), cmocka_unit_test(references_from_other_systems_resolve),
          cmocka_unit_test(pipes_and_folders_are_refused), cmocka_unit_test(json_errors_give_the_place),
          cmocka_unit_test(json_is_read_as_editors_save_it))
