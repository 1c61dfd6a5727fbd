#include "formats/sample_imports.h"
#include "support/program.h"

#include "base/file.h"
#include "base/random.h"
#include "formats/assimp/isolation.h"
#include "mesh/normals.h"

#include <signal.h>
#include <unistd.h>

static const uint8_t GREEN[] = {0, 255, 0, 255};

static void assert_is_the_triangle(const char *path) {
    loaded file = load(path);
    REQUIRE(file.warnings == 0 && count_triangles(file.pose) == 1, "%s: %s", path, file.message);
    ASSERT_NEAR3(measure_bounds(file.pose).min, f3(0, 0, 0), 1e-5);
    ASSERT_NEAR3(measure_bounds(file.pose).max, f3(1, 2, 0), 1e-5);
    const posed_part *part = file.pose->parts.items;
    ASSERT_NEAR3(normalize3(transform_direction(&part->transform, mesh_face_normal(part->mesh, 0))), f3(0, 0, 1), 1e-5);
    if (part->mesh->normals)
        ASSERT_NEAR3(normalize3(transform_direction(&part->transform, part->mesh->normals[0])), f3(0, 0, 1), 1e-5);
    unload(&file);
}

TEST(each_format_stands_upright_in_metres_with_its_colour) {
    static const char *const names[] = {"m.dae", "m.fbx", "m.3ds", "m.pmx"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_is_the_triangle(sample_import(names[i], NULL));
        loaded file = load(scratch_path(names[i]));
        ASSERT_NEAR3(file.pose->parts.items->material->base_color, f3(1, 0.5f, 0), 1e-5);
        unload(&file);
    }
}

TEST(pictures_lie_the_right_way_up) {
    scratch_picture("maps/Green Paint.png", 1, 1, GREEN);
    for (size_t i = 0; i < COUNT_OF(SUFFIXES_WITH_TEXTURES); i++) {
        const char *path = sample_import(text_of("m.%s", SUFFIXES_WITH_TEXTURES[i]), "MAPS\\green paint.png");
        assert_is_the_triangle(path);
        loaded file = load(path);
        const posed_part *part = file.pose->parts.items;
        REQUIRE(part->material->maps[MAP_BASE_COLOR].image && part->mesh->uvs[0], "%s has no picture", path);
        ASSERT_NEAR3(part->material->base_color, splat3(1), 0);
        for (size_t k = 0; k < part->mesh->vertex_count; k++) {
            float3 at = transform_point(&part->transform, part->mesh->positions[k]);
            ASSERT_NEAR(part->mesh->uvs[0][k].x, at.x, 1e-5);
            ASSERT_NEAR(part->mesh->uvs[0][k].y, 1 - at.y / 2, 1e-5);
        }
        unload(&file);
    }
}

TEST(an_embedded_picture_needs_no_file) {
    // A TGA of one green pixel.
    loaded file = load(scratch_text("m.fbx", sample_fbx("C:\\art\\absent.tga", "AAACAAAAAAAAAAAAAQABABgAAP8A")));
    REQUIRE(file.warnings == 0, "%s", file.message);
    assert_non_null(file.pose->parts.items->material->maps[MAP_BASE_COLOR].image);
    unload(&file);
}

TEST(a_clip_moves_the_skin) {
    static const char *const names[] = {"m.dae", "m.fbx"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        loaded file = load(sample_import(names[i], NULL));
        assert_int_equal(file.source->clips.count, 1);
        ASSERT_NEAR(file.source->clips.items->duration, 2, 1e-5);
        pose_set_time(file.pose, 0.5f);
        ASSERT_NEAR3(measure_bounds(file.pose).min, f3(0, 0, 0), 1e-5);
        ASSERT_NEAR3(measure_bounds(file.pose).max, f3(1, 2.25f, 0), 1e-5);
        unload(&file);
    }
}

TEST(bad_files_are_refused_with_the_cause) {
    static const char *const cases[][3] = {
        {"m.fbx", "", "the file is empty"},
        {"m.dae", "<COLLADA version='1.4.1'><asset>", "Assimp cannot read it"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) assert_refused(scratch_text(cases[i][0], cases[i][1]), cases[i][2]);
}

TEST(assimp_never_picks_an_importer_by_content) {
    static const char *const suffixes[] = {"fbx", "dae", "3ds", "pmx"};
    static const char off[] = "OFF\n3 1 0\n0 0 0\n1 0 0\n0 2 0\n3 0 1 2\n";
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) assert_refused(scratch_text(text_of("m.%s", suffixes[i]), off), "");
}

TEST(pictures_stay_confined) {
    scratch_picture("outside/secret.png", 1, 1, GREEN);
    for (size_t i = 0; i < COUNT_OF(SUFFIXES_WITH_TEXTURES); i++) {
        const char *path = sample_import(text_of("upload/m.%s", SUFFIXES_WITH_TEXTURES[i]), "../outside/secret.png");
        ASSERT_STATUS(DIORAMA("info", path, "--strict"), 0);
        ASSERT_CONTAINS(DIORAMA("info", path, "--confine", scratch_path("upload")).errors, "outside the folder");
        ASSERT_CONTAINS(DIORAMA("info", path, "--confine", scratch_path("outside")).errors, "outside the folder");
    }
}

#ifdef __SANITIZE_ADDRESS__
static pid_t tester;

__attribute__((constructor)) static void note_tester(void) { tester = getpid(); }

// In a reader that has used up its memory, the sanitizer hangs while composing a report that nobody would see.
__attribute__((visibility("default"))) void __asan_on_error(void) {
    if (getpid() != tester) _exit(1);
}
#endif

TEST(a_damaged_file_gives_an_error_or_a_sound_model) {
    static const char *const names[] = {"m.dae", "m.fbx", "m.3ds", "m.pmx"};
    enum { ROUNDS = 40 };
    random_stream random = random_start(7, 0);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        file_data original;
        assert_true(file_open(&any_file, sample_import(names[i], "a.png"), &original, &(report){0}));
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            uint8_t *bytes = copy_bytes(original.bytes, original.size);
            size_t at = random_below(&random, (uint32_t)original.size);
            bytes[at] = bytes[at] >= '0' ? '9' : (uint8_t)random_below(&random, 8);
            const char *path = scratch_bytes(text_of("%d-%s", round, names[i]), bytes, original.size);
            free(bytes);
            loaded file = try_load(path);
            if (!file.source) ASSERT_CONTAINS(file.message, path);
            if (file.pose) assert_sound(file.pose);
            accepted += file.pose != NULL;
            unload(&file);
        }
        assert_in_range(accepted, 1, ROUNDS - 1);
        file_close(&original);
    }
}

static bool be_killed(conduit *pipe, void *signal_number) {
    if (pipe->sending) raise(*(int *)signal_number);
    return fgetc(pipe->stream) != EOF;
}

static bool take_memory(conduit *pipe, void *size) {
    if (!pipe->sending) return fgetc(pipe->stream) == true;
    void *volatile block = try_allocate(*(size_t *)size, 1, &(report){0});
    fputc(block != NULL, pipe->stream);
    free(block);
    return true;
}

TEST(a_reader_that_dies_or_overreaches_is_only_an_error) {
    const allowance limits = {.bytes = 256 << 20, .seconds = 3};
    report crashed = {0}, slow = {0}, greedy = {0};
    assert_false(run_isolated(be_killed, &(int){SIGSEGV}, limits, &crashed));
    ASSERT_CONTAINS(crashed.error, "its reader stopped");
    assert_false(run_isolated(be_killed, &(int){SIGXCPU}, limits, &slow));
    ASSERT_CONTAINS(slow.error, "the limit of 3 s");
    assert_true(run_isolated(take_memory, &(size_t){1 << 20}, limits, &greedy));
    assert_false(run_isolated(take_memory, &(size_t){512 << 20}, limits, &greedy));
}

TEST(assimp_is_loaded_only_for_its_formats) {
    const char *obj = scratch_text("m.obj", "v 0 0 0\np 1\n"), *dae = sample_import("m.dae", NULL);
    assert_null(strstr(run_program("LD_DEBUG=files", (const char *const[]){"info", obj, NULL}).errors, "libassimp"));
    assert_non_null(
        strstr(run_program("LD_DEBUG=files", (const char *const[]){"info", dae, NULL}).errors, "libassimp"));
}

RUN_TESTS(cmocka_unit_test(each_format_stands_upright_in_metres_with_its_colour),
          cmocka_unit_test(pictures_lie_the_right_way_up), cmocka_unit_test(an_embedded_picture_needs_no_file),
          cmocka_unit_test(a_clip_moves_the_skin), cmocka_unit_test(bad_files_are_refused_with_the_cause),
          cmocka_unit_test(assimp_never_picks_an_importer_by_content), cmocka_unit_test(pictures_stay_confined),
          cmocka_unit_test(a_damaged_file_gives_an_error_or_a_sound_model),
          cmocka_unit_test(a_reader_that_dies_or_overreaches_is_only_an_error),
          cmocka_unit_test(assimp_is_loaded_only_for_its_formats))
