// Files as exporters write them, against the answers in their expected.json.
#include "base/file.h"
#include "base/path.h"
#include "formats/models.h"
#include "support/program.h"

enum { THUMBNAIL_SIDE = 96 };

static json_object *read_answers(const char *name) {
    report report = {0};
    json_object *answers = json_read(&any_file, data_path(name), &report);
    REQUIRE(answers, "%s", report.error);
    return answers;
}

static double number_or(const json_object *parent, const char *key, double fallback) {
    json_number(json_member(parent, key), &fallback);
    return fallback;
}

static box3 expected_bounds(const json_object *expected) {
    box3 bounds;
    for (size_t i = 0; i < 3; i++) {
        bounds.min.at[i] = (float)json_object_get_double(json_object_array_get_idx(json_member(expected, "min"), i));
        bounds.max.at[i] = (float)json_object_get_double(json_object_array_get_idx(json_member(expected, "max"), i));
    }
    return bounds;
}

static bool is_near(const char *name, const char *what, double got, double wanted, double tolerance) {
    if (!(fabs(got - wanted) <= tolerance)) print_error("%s: %s is %g, not %g\n", name, what, got, wanted);
    return fabs(got - wanted) <= tolerance;
}

static bool pose_agrees(const char *name, pose *pose, const json_object *expected, double tolerance) {
    pose_set_time(pose, (float)number_or(expected, "time", 0));
    box3 got = measure_bounds(pose), wanted = expected_bounds(expected);
    float error = max_component3(max3(abs3(sub3(got.min, wanted.min)), abs3(sub3(got.max, wanted.max))));
    return is_near(name, text_of("the bounds' error at %g s", number_or(expected, "time", 0)), error, 0, tolerance);
}

// The data allows 2% of the diagonal. This is ten times as strict.
TEST(fbx_poses_agree_with_ufbx) {
    json_object *answers = read_answers("fbx/expected.json");
    int agreeing = 0;
    json_object_object_foreach(answers, name, expected) {
        loaded file = load(data_path(text_of("fbx/%s", name)));
        // The answer for this file counts its LOD group's second level too, which is not drawn.
        double triangles = number_or(expected, "triangles", 0) - (strstr(name, "attribute_zoo") ? 20 : 0);
        bool agrees = is_near(name, "the count of triangles", (double)count_triangles(file.pose), triangles, 0);
        const json_object *poses = json_member(expected, "poses");
        for (size_t i = 0; i < json_count(poses); i++) {
            const json_object *moment = json_object_array_get_idx(poses, i);
            agrees &= pose_agrees(name, file.pose, moment, 0.002 * length3(box_size(expected_bounds(moment))));
        }
        agreeing += agrees;
        unload(&file);
    }
    assert_int_equal(agreeing, 115);
    json_object_put(answers);
}

static size_t count_points(pose *pose) {
    size_t count = 0;
    EACH(part, pose->parts) count += part->mesh->topology == MESH_POINTS ? part->mesh->index_count : 0;
    return count;
}

static float covered_area(pose *pose) {
    enum { SIDE = 40 };
    int covered = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            covered += look_at(pose, f2((x + 0.47f) / SIDE, (y + 0.51f) / SIDE), 1).layers > 0;
    return (float)covered / (SIDE * SIDE);
}

static bool shows(const char *name, sight seen, const json_object *colors, size_t index) {
    const char *wanted = json_text(json_object_array_get_idx(colors, index));
    bool agrees = strcmp(color_name(seen.color), wanted) == 0 && seen.layers == 1;
    if (!agrees) print_error("%s: %d layers of %s, not one of %s\n", name, seen.layers, color_name(seen.color), wanted);
    return agrees;
}

static bool model_agrees(const char *name, pose *pose, const json_object *expected) {
    bool agrees =
        !json_member(expected, "min") || pose_agrees(name, pose, expected, number_or(expected, "tolerance", 0.005));
    double wanted = 0;
    if (json_number(json_member(expected, "triangles"), &wanted))
        agrees &= is_near(name, "the count of triangles", (double)count_triangles(pose), wanted, 0);
    if (json_number(json_member(expected, "points"), &wanted))
        agrees &= is_near(name, "the count of points", (double)count_points(pose), wanted, 0);
    if (json_number(json_member(expected, "area"), &wanted))
        agrees &= is_near(name, "the area", covered_area(pose), wanted, 0.01);
    const json_object *halves = json_member(expected, "colours"), *sides = json_member(expected, "sides");
    for (size_t i = 0; i < json_count(halves); i++)
        agrees &= shows(name, look_at(pose, f2(i ? 0.75f : 0.25f, 0.4f), 1), halves, i);
    for (size_t i = 0; i < json_count(sides); i++)
        agrees &= shows(name, look_at(pose, f2(0.3f, 0.4f), i ? -1 : 1), sides, i);
    return agrees;
}

static void release_image(void *drawn) { image_release(drawn); }

static const image *thumbnail_of(const char *path) {
    const char *output = scratch_path("thumbnail.png"), *size = text_of("%dx%d", THUMBNAIL_SIDE, THUMBNAIL_SIDE);
    ASSERT_STATUS(DIORAMA("render", path, "--size", size, "--quality", "low", "-D",
                          "environment.background=transparent", "-o", output),
                  0);
    file_data file;
    report report = {0};
    assert_true(file_open(&any_file, output, &file, &report));
    image *drawn = image_decode(file.bytes, file.size, IMAGE_RGBA8, &report);
    file_close(&file);
    REQUIRE(drawn, "%s", report.error);
    return keep_until_end(drawn, release_image);
}

// As the data defines it: over mid-grey, and over the pixels that either covers.
static double thumbnail_distance(const image *a, const image *b) {
    double sum = 0, count = 0;
    for (size_t i = 0; i < (size_t)4 * THUMBNAIL_SIDE * THUMBNAIL_SIDE; i += 4)
        for (size_t k = i; k < i + 3 && (a->bytes[i + 3] || b->bytes[i + 3]); k++, count++)
            sum += abs((a->bytes[k] - 128) * a->bytes[i + 3] - (b->bytes[k] - 128) * b->bytes[i + 3]) / 255.0;
    return sum / count;
}

static bool thumbnail_agrees(const char *name, const char *path, const json_object *expected) {
    const char *like = json_text(json_member(expected, "like"));
    if (like) {
        const char *other = text_of("%.*s%s", (int)(path_name(path) - path), path, like);
        return is_near(name, "the distance", thumbnail_distance(thumbnail_of(path), thumbnail_of(other)), 0, 3);
    }
    double least = 0, covered = 0;
    if (!json_number(json_member(expected, "framed"), &least)) return true;
    const image *drawn = thumbnail_of(path);
    for (size_t i = 0; i < (size_t)THUMBNAIL_SIDE * THUMBNAIL_SIDE; i++) covered += drawn->bytes[4 * i + 3] > 127;
    return is_near(name, "the covered fraction", covered / (THUMBNAIL_SIDE * THUMBNAIL_SIDE), 1, 1 - least);
}

TEST(exported_files_give_their_right_answers) {
    json_object *answers = read_answers("exported/expected.json");
    int wrong = 0;
    json_object_object_foreach(answers, name, expected) {
        if (!DIORAMA_ASSIMP && path_has_suffix(name, "dae")) continue;
        const char *path = data_path(text_of("exported/%s", name));
        loaded file = try_load(path);
        if (!file.pose) print_error("%s\n", file.message);
        wrong += !file.pose || !model_agrees(name, file.pose, expected) || !thumbnail_agrees(name, path, expected);
        unload(&file);
    }
    assert_int_equal(wrong, 0);
    assert_true(json_object_object_length(answers) >= 38);
    json_object_put(answers);
}

RUN_TESTS(cmocka_unit_test(fbx_poses_agree_with_ufbx), cmocka_unit_test(exported_files_give_their_right_answers))
