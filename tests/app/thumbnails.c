// What a thumbnail server does: pipes, folders, backgrounds and several inputs.
#include "folders.h"
#include "support/pictures.h"
#include "support/program.h"

#include "base/random.h"
#include "formats/sniff.h"

static const char TETRAHEDRON[] = "# A model\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
#define SMALL "--size", "24x16"

static picture printed_picture(void) { return read_picture(scratch_path("streams/output"), DIO_CHANNEL_COLOR); }

TEST(a_pipe_gives_the_same_picture_as_files) {
    const char *model = scratch_text("model.obj", TETRAHEDRON), *binary = scratch_path("model.glb");
    ASSERT_STATUS(DIORAMA_ON(model, "export", "-", "-o", binary), 0);
    ASSERT_STATUS(DIORAMA("render", binary, SMALL, "-o", scratch_path("file.png")), 0);
    ASSERT_STATUS(DIORAMA_ON(binary, "render", "-", SMALL, "--confine", scratch_path("empty/"), "-o", "-"), 0);
    assert_true(same_files("file.png", "streams/output"));
    outcome run = DIORAMA_ON(binary, "render", "-", SMALL, "-o", "webp:-");
    ASSERT_STATUS(run, 0);
    assert_memory_equal(run.output + 8, "WEBP", 4);
    ASSERT_STATUS(DIORAMA("render", binary, "--frames", "0:2", "-o", "-"), 2);
    ASSERT_STATUS(DIORAMA("render", binary, "--labels", "-", "-o", "-"), 2);
}

TEST(standard_input_is_known_by_its_content) {
    static const char *const files[] = {
        "\xef\xbb\xbf v 0 0 0\rv 1 0 0\rv 0 1 0\rf 1 2 3", "# A comment\nOFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n",
        ("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 "
         "0\nendloop\nendfacet\nendsolid\n"),
        ("ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face "
         "1\n"
         "property list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n"),
        ("// A scene\n{\"objects\": [{\"name\": \"asset\", \"type\": \"mesh\", \"positions\": [[0, 0, 0], [1, 0, 0], "
         "[0, 1, 0]]}]}")};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        outcome run = DIORAMA_ON(scratch_text("piped", files[i]), "info", "-");
        ASSERT_STATUS(run, 0);
        ASSERT_CONTAINS(run.output, "triangles  1\n");
    }
    uint8_t stl[84 + 50] = "solid, but binary";
    stl[80] = 1;
    assert_string_equal(sniff_suffix(stl, sizeof stl), "stl");
    static const char gltf[] = "{\"asset\": {\"version\": \"2.0\"}}";
    assert_string_equal(sniff_suffix((const uint8_t *)gltf, strlen(gltf)), "gltf");
    ASSERT_CONTAINS(DIORAMA("info", "-").errors, "it is empty");
    ASSERT_CONTAINS(DIORAMA_ON(scratch_text("piped", "Dear server,"), "info", "-").errors, "not that of a scene");
}

// Each piece is allocated at its exact size, so that the sanitizers see a read past its end.
TEST(a_format_is_known_from_its_start_alone) {
    static const struct {
        const char *start, *suffix;
    } starts[] = {{"glTF", "glb"}, {"ply", "ply"}, {" {", "json"}, {"#\nv ", "obj"}, {"<?xml?><COLLADA", "dae"}};
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 2000; i++) {
        const char *start = starts[i % COUNT_OF(starts)].start;
        const size_t size = (size_t)(random_unit(&random) * 40);
        uint8_t *bytes = allocate(size, 1);
        for (size_t k = 0; k < size; k++)
            bytes[k] = k < strlen(start) ? start[k] : "v #\n{<\xef"[(int)(random_unit(&random) * 7)];
        const char *suffix = sniff_suffix(bytes, size);
        free(bytes);
        assert_string_equal(suffix ? suffix : "", size >= strlen(start) ? starts[i % COUNT_OF(starts)].suffix : "");
    }
}

TEST(a_background_is_laid_behind_the_transparent_picture) {
    const char *model = scratch_text("model.obj", TETRAHEDRON);
    ASSERT_STATUS(DIORAMA("render", model, SMALL, "--background", "transparent", "-o", "-"), 0);
    const picture cutout = printed_picture();
    ASSERT_STATUS(DIORAMA("render", model, SMALL, "--background", "#ff8001", "-o", "-"), 0);
    const picture flat = printed_picture();
    // Wider than the picture, so that 4 columns are cropped from each side.
    static uint8_t pixels[16][32][4];
    const picture photo = {32, 16, DIO_CHANNEL_COLOR, pixels};
    EACH_PIXEL(x, y, photo) memcpy(pixels[y][x], (uint8_t[]){8 * x, 16 * y, 255 * (x & 1), 255}, 4);
    ASSERT_STATUS(DIORAMA("render", model, SMALL, "--background", scratch_picture("photo.png", photo), "-o", "-"), 0);
    const picture over_photo = printed_picture();
    assert_true(mean_pixel(cutout).w > 20 && mean_pixel(cutout).w < 200);
    EACH_PIXEL(x, y, cutout) {
        const float4 front = pixel_at(cutout, x, y);
        const float alpha = front.w / 255, tolerance = alpha > 0 ? 1 : 0;
        ASSERT_NEAR3(pixel_at(flat, x, y).xyz, mix3(f3(255, 128, 1), front.xyz, alpha), tolerance);
        ASSERT_NEAR3(pixel_at(over_photo, x, y).xyz, mix3(pixel_at(photo, x + 4, y).xyz, front.xyz, alpha), tolerance);
        ASSERT_NEAR(pixel_at(over_photo, x, y).w, 255, 0);
    }
    ASSERT_STATUS(DIORAMA("render", model, "--background", "#ff80", "-o", "-"), 2);
}

TEST(a_folder_gives_every_model_below_it_a_name_of_its_own) {
    const char *first = scratch_text("in/a/scene.obj", TETRAHEDRON),
               *second = scratch_text("in/b/c/scene.OBJ", TETRAHEDRON);
    scratch_text("in/notes.txt", "");
    scratch_text("in/.hidden/scene.obj", "");
    outcome run = DIORAMA("render", scratch_path("in"), SMALL, "--id", scratch_path("{name}.png"));
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.errors, "{path}");
    ASSERT_STATUS(DIORAMA("render", scratch_path("in"), SMALL, "--id", text_of("%s{path}.png", scratch_path("out/"))),
                  0);
    assert_true(files_in("out") == 2 && same_files("out/a/scene.png", "out/b/c/scene.png"));
    ASSERT_STATUS(DIORAMA("render", first, second, SMALL, "--id", scratch_path("flat/{folder}-{name}-{suffix}.png")),
                  0);
    assert_true(same_files("flat/a-scene-obj.png", "flat/c-scene-OBJ.png"));
    ASSERT_STATUS(
        DIORAMA("render", scratch_path("in/a/../b/c/scene.OBJ"), SMALL, "--id", scratch_path("up/{path}.png")), 0);
    assert_true(same_files("up/b/c/scene.png", "out/a/scene.png"));
    ASSERT_STATUS(DIORAMA("info", scratch_path("nothing/")), 1);
}

TEST(info_describes_each_of_several_inputs) {
    const char *model = scratch_text("model.obj", TETRAHEDRON),
               *cube = scratch_json("cube.json", "{'objects': [{'type': 'cube'}]}");
    outcome run = DIORAMA("info", "--json", model, scratch_path("missing.glb"), cube);
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "1 of 3 inputs failed");
    const char *line = run.output;
    for (int i = 0; i < 2; i++, line = strchr(line, '\n') + 1) {
        json_object *entry = json_tokener_parse(line);
        assert_string_equal(json_text(json_member(entry, "input")), i ? cube : model);
        ASSERT_NEAR(number_at(entry, "triangles"), i ? 12 : 4, 0);
        json_object_put(entry);
    }
}

TEST(help_lists_each_flag_once) {
    const char *help = DIORAMA("--help").output;
    for (const char *flag = strstr(help, "\n      --"); flag; flag = strstr(flag + 1, "\n      --"))
        assert_null(strstr(flag + 1, text_of("%.*s ", 9 + (int)strcspn(flag + 9, " "), flag)));
    assert_null(strstr(strstr(help, "--output") + 1, "--output"));
    ASSERT_CONTAINS(DIORAMA("new", "--help").output, "still-life");
    assert_null(strstr(DIORAMA("new", "--help").output, "INPUT"));
}

RUN_TESTS(cmocka_unit_test(a_pipe_gives_the_same_picture_as_files),
          cmocka_unit_test(standard_input_is_known_by_its_content),
          cmocka_unit_test(a_format_is_known_from_its_start_alone),
          cmocka_unit_test(a_background_is_laid_behind_the_transparent_picture),
          cmocka_unit_test(a_folder_gives_every_model_below_it_a_name_of_its_own),
          cmocka_unit_test(info_describes_each_of_several_inputs), cmocka_unit_test(help_lists_each_flag_once))
