// PLY, STL and OFF.
#include "formats/models.h"
#include "support/program.h"

#include "base/random.h"
#include "formats/ply/ply.h"
#include "formats/stl/stl.h"
#include "mesh/normals.h"

#define PLY(header, data) "ply\nformat ascii 1.0\n" header "end_header\n" data
#define XYZ "property float x\nproperty float y\nproperty float z\n"
#define RGB(type, prefix) \
    "property " type " " prefix "red\nproperty " type " " prefix "green\nproperty " type " " prefix "blue\n"
#define INDICES "property list uchar int vertex_indices\n"
#define VERTICES "element vertex 3\n" XYZ
#define FACE "element face 1\n" INDICES
#define POSITIONS "0 0 0\n1 0 0\n0 2 0\n"
#define LOOP "outer loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 2 0\nendloop\nendfacet\n"

#define PUT(file, type, ...) \
    assert_true(bytes_append(file, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}), &(report){0}))

static const uint8_t GREEN[] = {0, 255, 0, 255, 0, 255, 0, 255}, BLUE[] = {0, 0, 255, 255, 0, 0, 255, 255};
static const float3 ORANGE = {{1, 0.2159f, 0}}; // 255, 128 and 0 in sRGB.

static byte_array starting_with(const char *text) {
    byte_array file = {0};
    assert_true(bytes_append(&file, text, strlen(text), &(report){0}));
    return file;
}

static const char *save(const char *name, byte_array file) {
    const char *path = scratch_bytes(name, file.items, file.count);
    free(file.items);
    return path;
}

static byte_array stl_header(const char *text, uint32_t count) {
    byte_array file = starting_with(text_of("%-80s", text));
    PUT(&file, uint32_t, count);
    return file;
}

static byte_array stl_triangle(const char *header, uint32_t count, uint16_t attribute) {
    byte_array file = stl_header(header, count);
    PUT(&file, float, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2, 0);
    PUT(&file, uint16_t, attribute);
    return file;
}

static float3 first_color(const loaded *file) {
    const posed_part *part = file->pose->parts.items;
    return mul3(part->material->base_color,
                part->mesh->colors ? part->mesh->colors[part->mesh->indices[0]].xyz : splat3(1));
}

// `warning` is null if there must be none.
static void assert_is_the_triangle(const char *path, const char *warning) {
    loaded file = load(path);
    REQUIRE(file.warnings == (warning != NULL) && count_triangles(file.pose) == 1, "%s: %s", file_text(path),
            file.message);
    if (warning) ASSERT_CONTAINS(file.message, warning);
    ASSERT_NEAR3(measure_bounds(file.pose).min, f3(0, 0, 0), 1e-5);
    ASSERT_NEAR3(measure_bounds(file.pose).max, f3(1, 2, 0), 1e-5);
    const mesh *mesh = file.pose->parts.items->mesh;
    ASSERT_NEAR3(mesh_face_normal(mesh, 0), f3(0, 0, 2), 1e-4);
    for (size_t i = 0; mesh->normals && i < mesh->vertex_count; i++) ASSERT_NEAR3(mesh->normals[i], f3(0, 0, 1), 1e-5);
    unload(&file);
}

TEST(every_spelling_gives_the_same_triangle) {
    static const char *const cases[][2] = {
        {"m.stl", "solid vertex of a facet\nfacet normal 0 0 1\n" LOOP "endsolid vertex\n"},
        {"m.STL",
         "\xef\xbb\xbf SOLID\rFACET NORMAL -1.#IND -1.#IND 0\r\tOUTER LOOP\rVERTEX 0 0 0\rVERTEX +1.0E+00 0 0\r"
         "VERTEX 0 2 0\rENDLOOP\rENDFACET\rENDSOLID"},
        {"m.stl",
         "solid a facet normal 0 0 1 outer loop vertex 0 0 0 vertex 1 0 0 vertex 0 2 0 endloop endfacet endsolid"},
        {"m.ply", PLY(VERTICES FACE, POSITIONS "3 0 1 2")},
        {"m.ply", PLY(FACE "element vertex 4\n" XYZ, "3 1 2 3\n9 9 9\n" POSITIONS)},
        {"m.ply", PLY("element camera 1\nproperty float zoom\n" VERTICES "comment C:\\\nproperty int b\n" FACE,
                      "9\r\n0 0 0 7\r\n\r\n1 0 0 7\r\n0 2 0 7\r\n3 0 1 2\r\n")},
        {"m.off", "OFF\n3 1 0\n" POSITIONS "3 0 1 2"},
        {"m.off", "OFF3 1 0\n" POSITIONS "3 0 1 2 7\n"},
        {"m.off", "# By hand\n3 1 3\n\n# Vertices\n" POSITIONS "3 0 1 2 # A face\n"},
        {"m.off", "N4OFF 3 1 0\n0 0 0 1 0 0 3\n2 0 0 2 0 0 1\n0 1 0 0.5 0 0 1\n3 0 1 2\n"},
        {"m.off", "nOFF\n2\n3 1 0\n0 0\n1 0\n0 2\n3 0 1 2\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) assert_is_the_triangle(scratch_text(cases[i][0], cases[i][1]), NULL);
    byte_array padded = stl_triangle("solid, as some binary files start too", 1, 0);
    PUT(&padded, uint8_t, 0, 0, 0);
    assert_is_the_triangle(save("m.stl", padded), NULL);
}

TEST(binary_ply_may_start_with_any_byte) {
    const uint8_t firsts[] = {'\n', '\r', '\f', ' ', '#', 0};
    for (size_t i = 0; i < COUNT_OF(firsts); i++) {
        byte_array big = starting_with("ply\nformat binary_big_endian 1.0\nelement vertex 3\nproperty uchar flags\n"
                                       "property short x\nproperty short y\nproperty short z\n" FACE "end_header\n");
        PUT(&big, uint8_t, firsts[i], 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0);
        PUT(&big, uint8_t, 3, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2);
        assert_is_the_triangle(save("m.ply", big), NULL);
    }
}

TEST(colours_are_srgb_in_any_range) {
    static const char *const cases[][2] = {
        {"m.ply", PLY(VERTICES RGB("uchar", ""), "0 0 0 255 128 0\nnan 0 0 0 0 0\n0 2 0 0 0 0\n")},
        {"m.ply", PLY(VERTICES FACE RGB("uchar", ""), POSITIONS "3 0 1 2 255 128 0\n")},
        {"m.ply", PLY("element vertex 1\n" XYZ RGB("uchar", "diffuse_"), "0 0 0 255 128 0\n")},
        {"m.ply", PLY("element vertex 1\n" XYZ RGB("float", ""), "0 0 0 255 128 0\n")},
        {"m.ply", PLY("element vertex 1\n" XYZ RGB("float", ""), "0 0 0 1 0.50196 0\n")},
        {"m.ply", PLY("element vertex 1\n" XYZ RGB("ushort", ""), "0 0 0 65535 32896 0\n")},
        {"m.ply", PLY("element vertex 1\n" XYZ "property float f_dc_0\nproperty float f_dc_1\nproperty float f_dc_2\n",
                      "0 0 0 9 0.00695 -1.7725\n")},
        {"m.off", "COFF\n1 0 0\n0 0 0 255 128 0 255\n"},
        {"m.off", "OFF\n3 1 0\n" POSITIONS "3 0 1 2 1 0.50196 0 1\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load(scratch_text(cases[i][0], cases[i][1]));
        REQUIRE(file.warnings == 0 && distance3(first_color(&file), ORANGE) < 1e-3, "%s", cases[i][1]);
        unload(&file);
    }
}

TEST(stl_colours_follow_either_convention) {
    static const struct {
        const char *header;
        uint16_t attribute;
        float3 color;
    } cases[] = {
        {"", 0x001f, {{0.8f, 0.8f, 0.8f}}},
        {"", 0x801f, {{0, 0, 1}}},
        {"COLOR=\xff\x80\x01\xff", 0x001f, {{1, 0, 0}}},
        {"COLOR=\xff\x80\x01\xff", 0x801f, {{1, 0.2159f, 0}}},
        {"COLOR=\xff\x80\x01\xff", 0, {{1, 0.2159f, 0}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load(save("m.stl", stl_triangle(cases[i].header, 1, cases[i].attribute)));
        ASSERT_NEAR3(first_color(&file), cases[i].color, 1e-3);
        unload(&file);
    }
}

TEST(strips_restart_and_keep_their_winding) {
    loaded file = load(scratch_text(
        "m.ply", PLY("element vertex 6\n" XYZ "element tristrips 1\nproperty list int int vertex_indices\n",
                     "0 1 0\n0 0 0\n1 1 0\n1 0 0\n2 1 0\n2 0 0\n10 0 1 2 3 -1\n2 3 4 5 5\n")));
    assert_int_equal(count_triangles(file.pose), 4);
    for (size_t i = 0; i < 4; i++) ASSERT_NEAR3(mesh_face_normal(file.pose->parts.items->mesh, 3 * i), f3(0, 0, 1), 0);
    unload(&file);
}

TEST(edges_are_lines_where_there_are_no_faces) {
    loaded file = load(scratch_text(
        "m.ply", PLY(VERTICES "element edge 2\nproperty int vertex1\nproperty int vertex2\n", POSITIONS "0 1\n1 2\n")));
    assert_true(file.pose->parts.items->mesh->topology == MESH_LINES && file.pose->parts.items->mesh->index_count == 4);
    unload(&file);
}

static const char *textured_ply(const char *comments) {
    return text_of(
        PLY("%selement vertex 5\n" XYZ "element face 2\n" INDICES
            "property list uchar float texcoord\nproperty int texnumber\n",
            "0 0 0\n1 0 0\n0.25 0.25 0\n0 1 0\n1 1 0\n4 0 1 2 3 8 0 0 1 0 0.25 0.25 0 1 0\n3 1 4 3 6 1 0 1 1 0 1 1\n"),
        comments);
}

TEST(each_face_has_its_own_texture_however_it_is_named) {
    scratch_picture("m_skin.png", 2, 1, GREEN);
    scratch_picture("second one.png", 2, 1, BLUE);
    static const char *const spellings[] = {
        "comment TextureFile m_skin.png\ncomment TextureFile second one.png \n",
        "comment texturefile <this>_skin.png\nobj_info TextureFile: \"second one.png\"\n",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        loaded file = load(scratch_text("m.ply", textured_ply(spellings[i])));
        REQUIRE(file.warnings == 0 && file.pose->parts.count == 2, "%s", file.message);
        ASSERT_NEAR(measure_area(file.pose), 0.75, 1e-6); // The first face is concave.
        EACH(part, file.pose->parts) {
            assert_memory_equal(part->material->maps[MAP_BASE_COLOR].image->bytes,
                                part == file.pose->parts.items ? GREEN : BLUE, 4);
            for (size_t k = 0; k < part->mesh->vertex_count; k++)
                ASSERT_NEAR3(part->mesh->positions[k], f3(part->mesh->uvs[0][k].x, 1 - part->mesh->uvs[0][k].y, 0), 0);
        }
        unload(&file);
    }
}

TEST(textures_stay_confined) {
    scratch_picture("outside/a.png", 2, 1, GREEN);
    const char *path = scratch_text(
        "upload/m.ply", textured_ply("comment TextureFile ../outside/a.png\ncomment TextureFile ../outside/a.png\n"));
    ASSERT_STATUS(DIORAMA("info", path, "--strict"), 0);
    ASSERT_CONTAINS(DIORAMA("info", path, "--confine", scratch_path("upload")).errors, "outside the folder");
}

TEST(one_flaw_is_a_warning_that_strict_makes_an_error) {
    static const char *const cases[][3] = {
        {"m.ply",
         PLY(VERTICES "property float nx\nproperty float ny\nproperty float nz\n" FACE,
             "0 0 0 0 0 1\n1 0 0 nan nan -nan\n0 2 0 0 0 1\n3 0 1 2\n"),
         "vertex 1: its normal is not"},
        {"m.ply", PLY(VERTICES RGB("float", "") FACE, "0 0 0 nan 0 0\n1 0 0 0 1 0\n0 2 0 0 1 0\n3 0 1 2\n"),
         "vertex 0: its colour is not"},
        {"m.off", "OFF\n4 2 0\n" POSITIONS "9 inf 0\n3 0 1 3\n3 0 1 2\n", "vertex 3: its position is not"},
        {"m.stl", "solid\nfacet\n" LOOP "endsolid\n", "line 7: a facet has no normal"},
        {"m.stl", "solid\nfacet normal 0 0 1\n" LOOP, "may be cut short"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = scratch_text(cases[i][0], cases[i][1]);
        assert_is_the_triangle(path, cases[i][2]);
        report strict = {.strict = true};
        assert_null(model_read(path, &(loader){.report = &strict, .files = &any_file}));
        ASSERT_CONTAINS(strict.error, cases[i][2]);
    }
    assert_is_the_triangle(save("m.stl", stl_triangle("", 0, 0)), "promises 0 triangles, but has room for 1");
}

TEST(bad_files_are_refused_with_place_and_cause) {
    static const char *const cases[][3] = {
        {"m.ply", "", "not a PLY file"},
        {"m.ply", PLY(VERTICES FACE, POSITIONS "3 0 1 3\n"), "line 13: face 1 of 1: index 3 is out of range"},
        {"m.ply", PLY(VERTICES FACE, POSITIONS "3 0 1 "), "face 1 of 1: the file is cut short"},
        {"m.ply", PLY(VERTICES, "0 0 0\n1 0\n0 2 0\n"), "line 9: vertex 2 of 3: a number is missing"},
        {"m.ply", PLY(VERTICES, "0 0 0\n1,5 0 0\n0 2 0\n"), "decimal comma"},
        {"m.ply", PLY("element vertex 4000000000\n" XYZ, "1\n"), "no room for 4000000000 vertices"},
        {"m.ply", PLY("element vertex 1\nproperty real x\n", "1\n"), "line 4: a property needs a known type"},
        {"m.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n", "cut short"},
        {"m.stl", "solid a\nendsolid a\n", "no facets"},
        {"m.off", "ply\n", "not an OFF file"},
        {"m.off", "OFF\n3 2 0\n" POSITIONS "3 0 1 2\n", "face 2 of 2: the file is cut short"},
        {"m.off", "OFF\n3 1 0\n" POSITIONS "3 0 1 -1\n", "line 6: face 1 of 1: index -1 is out of range"},
        {"m.off", "OFF\n2000000000 1 0\n", "no room for 2000000000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) assert_refused(scratch_text(cases[i][0], cases[i][1]), cases[i][2]);
    assert_refused(save("m.stl", stl_triangle("", 2, 0)), "promises 2 triangles and has room for 1");
}

// More triangles than one thread takes at a time. With `ends_with_quad`, the guess that all are triangles fails late.
static void check_large_files(bool ends_with_quad, workers *pool) {
    enum { VERTEX_COUNT = 3000, FACE_COUNT = 70000 };
    random_stream random = random_start(3, 0);
    byte_array ply = starting_with(text_of("ply\r\nformat binary_little_endian 1.0\r\nelement vertex %d\r\n" XYZ
                                           "element face %d\r\n" INDICES "end_header\r\n",
                                           VERTEX_COUNT, FACE_COUNT + ends_with_quad));
    byte_array stl = stl_header("", FACE_COUNT);
    float3 *vertices = allocate(VERTEX_COUNT, sizeof *vertices), *corners = allocate(3 * FACE_COUNT, sizeof *corners);
    for (int i = 0; i < VERTEX_COUNT; i++) {
        vertices[i] = f3((float)random_below(&random, 999), (float)random_below(&random, 999), (float)i);
        PUT(&ply, float3, vertices[i]);
    }
    for (int i = 0; i < FACE_COUNT; i++) {
        PUT(&ply, uint8_t, 3);
        PUT(&stl, float, 0, 0, 0);
        for (int k = 0; k < 3; k++) {
            uint32_t index = random_below(&random, VERTEX_COUNT);
            corners[3 * i + k] = vertices[index];
            PUT(&ply, uint32_t, index);
            PUT(&stl, float3, vertices[index]);
        }
        PUT(&stl, uint16_t, 0);
    }
    if (ends_with_quad) PUT(&ply, uint8_t, 4, 0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0);
    const char *paths[] = {save("m.ply", ply), save("m.stl", stl)};
    for (int i = 0; i < 2; i++) {
        report report = {.strict = true};
        // Not model_read, which would find some of these random triangles back to back and regroup them.
        file_data file;
        model *read = NEW(model);
        assert_true(file_open(&any_file, paths[i], &file, &report));
        REQUIRE((i ? stl_read : ply_read)(paths[i], &file, &(loader){&report, pool, &any_file}, read), "%s",
                report.error);
        file_close(&file);
        const mesh *mesh = read->meshes.items->primitives.items->mesh;
        assert_int_equal(mesh_triangle_count(mesh), FACE_COUNT + (i == 0 && ends_with_quad ? 2 : 0));
        assert_in_range(mesh->vertex_count, VERTEX_COUNT, 2 * VERTEX_COUNT);
        for (int k = 0; k < 3 * FACE_COUNT; k++) ASSERT_NEAR3(mesh->positions[mesh->indices[k]], corners[k], 0);
        model_destroy(read);
    }
    free(vertices);
    free(corners);
}

TEST(threads_read_every_corner_of_a_large_file) {
    workers *pool = workers_create(3);
    check_large_files(false, pool);
    check_large_files(true, pool);
    workers_destroy(pool);
}

RUN_TESTS(cmocka_unit_test(every_spelling_gives_the_same_triangle),
          cmocka_unit_test(binary_ply_may_start_with_any_byte), cmocka_unit_test(colours_are_srgb_in_any_range),
          cmocka_unit_test(stl_colours_follow_either_convention),
          cmocka_unit_test(strips_restart_and_keep_their_winding),
          cmocka_unit_test(edges_are_lines_where_there_are_no_faces),
          cmocka_unit_test(each_face_has_its_own_texture_however_it_is_named), cmocka_unit_test(textures_stay_confined),
          cmocka_unit_test(one_flaw_is_a_warning_that_strict_makes_an_error),
          cmocka_unit_test(bad_files_are_refused_with_place_and_cause),
          cmocka_unit_test(threads_read_every_corner_of_a_large_file))
