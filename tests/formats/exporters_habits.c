// What exporters and sharing sites do to models of any format: moved textures, doubled faces and small flaws.
#include "formats/sample_imports.h"
#include "support/program.h"

#include "mesh/normals.h"

#define CORNERS "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"

static const uint8_t GREEN[] = {0, 255, 0, 255};

TEST(textures_are_found_in_the_usual_folders) {
    static const char *const folders[] = {"meshes", "meshes/Textures", "textures", "materials/textures"};
    static const char *const references[] = {"t.png", "m.fbm\\T.png", "D:\\art\\t.png", "model://robot/maps/t.png"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        scratch_picture(text_of("%zu/%s/t.png", i, folders[i]), 1, 1, GREEN);
        for (size_t k = 0; k < COUNT_OF(references); k++) {
            scratch_text(text_of("%zu/meshes/m.mtl", i), text_of("newmtl a\nmap_Kd %s\n", references[k]));
            const char *paths[] = {
                scratch_text(text_of("%zu/meshes/m.obj", i), "mtllib m.mtl\nusemtl a\n" CORNERS "f 1 2 3 4\n"),
                sample_import(text_of("%zu/meshes/m.fbx", i), references[k])};
            for (size_t format = 0; format < COUNT_OF(paths); format++) {
                loaded file = load(paths[format]);
                REQUIRE(file.warnings == 0, "%s", file.message);
                assert_string_equal(color_name(look_at(file.pose, f2(0.2f, 0.4f), 1).color), "green");
                unload(&file);
            }
        }
    }
    const char *path = scratch_path("2/meshes/m.obj");
    ASSERT_STATUS(DIORAMA("info", path, "--strict", "--confine", scratch_path("2")), 0);
    ASSERT_STATUS(DIORAMA("info", path, "--strict", "--confine", scratch_path("2/meshes")), 1);
}

static loaded load_faces(const char *faces) {
    scratch_text("sides.mtl", "newmtl front\nKd 1 0 0\nnewmtl back\nKd 0 0 1\n");
    return load(
        scratch_text("sides.obj", text_of("mtllib sides.mtl\n" CORNERS "v 2 0 0\nv 2 1 0\nusemtl front\n%s\n", faces)));
}

static void assert_sees(pose *pose, float x, float side, const char *color) {
    sight seen = look_at(pose, f2(x, 0.4f), side);
    assert_int_equal(seen.layers, 1);
    assert_string_equal(color_name(seen.color), color);
}

TEST(each_of_two_faces_back_to_back_shows_on_its_own_side) {
    static const char *const cases[] = {
        "f 1 2 3\nf 1 3 4\nf 2 5 6 3\nusemtl back\nf 3 2 1\nf 4 3 1",
        "f 1 2 3\nf 1 3 4\nf 2 5 6 3\nusemtl back\nf 4 2 1\nf 4 3 2", // Cut along the other diagonal.
        "s 1\nf 1 2 3 4\nf 2 5 6 3\nusemtl back\nf 4 3 2 1",
        "vn 0 0 1\nf 1//1 2//1 3//1 4//1\nf 2 5 6 3\nusemtl back\nf 4//1 3//1 2//1 1//1",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load_faces(cases[i]);
        assert_int_equal(count_triangles(file.pose), 6);
        for (int half = 0; half < 2; half++) {
            assert_sees(file.pose, half ? 0.8f : 0.2f, 1, "red");
            assert_sees(file.pose, half ? 0.8f : 0.2f, -1, "blue");
        }
        assert_sees(file.pose, 1.2f, -1, "red"); // A face with nothing behind it keeps both sides.
        EACH(part, file.pose->parts)
            for (size_t k = 0; part->mesh->normals && k < part->mesh->index_count; k++)
                ASSERT_NEAR3(part->mesh->normals[part->mesh->indices[k]],
                             normalize3(mesh_face_normal(part->mesh, k - k % 3)), 1e-5);
        unload(&file);
    }
}

TEST(neighbours_that_are_wound_differently_keep_both_sides) {
    loaded file = load_faces("f 1 2 3\nf 4 3 1\nf 3 6 2\nf 2 5 6\nv 0 -1 0\nf 1 2 7\nf 7 5 2");
    EACH(part, file.pose->parts) assert_true(part->material->double_sided);
    unload(&file);
}

static void assert_warns(const char *path, const char *expected, const char *color) {
    loaded file = load(path);
    assert_int_equal(file.warnings, 1);
    ASSERT_CONTAINS(file.message, expected);
    sight seen = look_at(file.pose, f2(0.1f, 0.4f), 1);
    assert_true(seen.layers == 1 && max_component3(seen.color) > 0.5f);
    assert_string_equal(color_name(seen.color), color);
    unload(&file);
    ASSERT_STATUS(DIORAMA("info", path, "--strict"), 1);
}

TEST(a_flawed_obj_is_drawn_with_a_warning) {
    const char *path = scratch_text("m.obj", "mtllib m.mtl\nusemtl a\n" CORNERS "f 1 2 3 4\n");
    scratch_text("m.mtl", "newmtl a\nKd 1 0 0\nd 0\n");
    assert_warns(path, "taken as opaque", "red");
    scratch_text("m.mtl", "newmtl a\nKd 1 0 0\nKs 0 nan 0\n");
    assert_warns(path, "line 3: a number that is not finite", "red");
    assert_warns(scratch_text("m.obj", "v 0 0 0 0 1 0\nv 1 0 0 nan nan nan\nv 0 1 0 0 1 0\nf 1 2 3\n"), "line 2",
                 "green");
}

TEST(an_invisible_material_among_others_stays_invisible) {
    scratch_text("m.mtl", "newmtl a\nd 0\nnewmtl b\n");
    loaded file = load(scratch_text("m.obj", "mtllib m.mtl\n" CORNERS "usemtl a\nf 1 2 3\nusemtl b\nf 1 3 4\n"));
    assert_true(file.warnings == 0 && file.pose->parts.items->material->opacity == 0);
    unload(&file);
}

TEST(a_last_corner_may_end_in_a_slash_if_the_first_does) {
    loaded file = load(scratch_text("m.obj", CORNERS "vt 0 0\nf 1/1/ 2/1/ 3/1/"));
    assert_int_equal(count_triangles(file.pose), 1);
    unload(&file);
}

// Writes the COLLADA sample with each first text replaced by the second.
static const char *edited_collada(const char *picture, ...) {
    if (!DIORAMA_ASSIMP) skip();
    const char *text = sample_collada(picture);
    va_list edits;
    va_start(edits, picture);
    for (const char *old; (old = va_arg(edits, const char *));) {
        const char *at = strstr(text, old);
        REQUIRE(at, "the sample lacks %s", old);
        text = text_of("%.*s%s%s", (int)(at - text), text, va_arg(edits, const char *), at + strlen(old));
    }
    va_end(edits);
    return scratch_text("m.dae", text);
}

#define COLLADA(picture, ...) edited_collada(picture, __VA_ARGS__, (const char *)NULL)

TEST(a_flawed_collada_file_is_drawn_with_a_warning) {
    assert_warns(COLLADA("x", "<init_from>x</init_from>", "<!-- a > b -->"), "names no file", "grey");
    assert_warns(COLLADA("x", "><init_from>x</init_from></image>", "/>"), "names no file", "grey");
    assert_warns(COLLADA(NULL, "1 0.5 0 1", "1 0 0 1", "0 0 1 0 0 1<", "0 0 -1.#IND 0 0 nan<"), "not finite", "red");
}

#define MAYA(settings) "texcoord='uv'><extra><technique profile='MAYA'>" settings "</technique></extra></texture>"
#define SAMPLER(settings)                                                                              \
    "<newparam sid='f'><surface type='2D'><init_from>image</init_from></surface></newparam><newparam " \
    "sid='s'><sampler2D><source>f</source>" settings "</sampler2D></newparam><technique sid='t'>"

static void assert_collada_shows(const char *path, const char *color) {
    loaded file = load(path);
    REQUIRE(file.warnings == 0, "%s", file.message);
    assert_sees(file.pose, 0.1f, 1, color);
    unload(&file);
}

// The place that is looked at has the UV (0.1, 0.2), in the image's red corner.
TEST(collada_textures_wrap_and_turn) {
    scratch_picture("t.png", 2, 2, (const uint8_t[]){0, 0, 255, 255, 99, 99, 99, 255, 255, 0, 0, 255, 0, 255, 0, 255});
    const char *plain = "texcoord='uv'/>", *uvs = "0 0 1 0 0 1<", *beyond = "1 0 2 0 1 1<";
    assert_collada_shows(COLLADA("t.png", uvs, beyond), "red");
    assert_collada_shows(COLLADA("t.png", uvs, beyond, plain, MAYA("<wrapU>0</wrapU>")), "green");
    assert_collada_shows(COLLADA("t.png", uvs, beyond, "texture='image'", "texture='s'", "<technique sid='t'>",
                                 SAMPLER("<wrap_s>CLAMP</wrap_s>")),
                         "green");
    assert_collada_shows(COLLADA("t.png", uvs, beyond, "texture='image'", "texture='s'", "<technique sid='t'>",
                                 SAMPLER("<wrap_s>MIRROR</wrap_s>")),
                         "green");
    assert_collada_shows(COLLADA("t.png", plain, MAYA("<rotateUV>1.5708</rotateUV>")), "green");
    assert_collada_shows(COLLADA("t.png", plain, MAYA("<rotateUV>-90</rotateUV>")), "blue");
}

TEST(a_collada_skin_may_lie_over_a_morph) {
    const char *path = COLLADA(NULL, "<controller id='skin'><skin source='#shape'>",
                               "<controller id='morph'><morph source='#shape'></morph></controller>"
                               "<controller id='skin'><skin source='#morph'>");
    loaded file = load(path);
    pose_set_time(file.pose, 2);
    ASSERT_NEAR3(measure_bounds(file.pose).max, f3(1, 3, 0), 1e-5);
    unload(&file);
}

TEST(a_collada_polygon_may_have_holes) {
    const char *path = COLLADA(NULL, "count='9'>0 0 0 100 0 0 0 0 200",
                               "count='27'>0 0 0 100 0 0 0 0 200 10 0 10 30 0 10 10 0 30 50 0 10 50 0 30 70 0 10",
                               "count='3' stride='3'", "count='9' stride='3'", "<triangles", "<polygons",
                               "<input semantic='TEXCOORD' source='#uv' offset='0'/><p>0 1 2</p></triangles>",
                               "<ph><p>0 1 2</p><h>3 4 5</h><h> 6 7 8 </h></ph></polygons>",
                               "<instance_controller url='#skin'><skeleton>#foot</skeleton>",
                               "<instance_geometry url='#shape'>", "</instance_controller>", "</instance_geometry>");
    loaded file = load(path);
    ASSERT_NEAR(measure_area(file.pose), 10000 - 2 * 200, 0.1);
    assert_int_equal(look_at(file.pose, f2(0.15f, 0.15f), 1).layers + look_at(file.pose, f2(0.55f, 0.15f), 1).layers,
                     0);
    unload(&file);
}

RUN_TESTS(cmocka_unit_test(textures_are_found_in_the_usual_folders),
          cmocka_unit_test(each_of_two_faces_back_to_back_shows_on_its_own_side),
          cmocka_unit_test(neighbours_that_are_wound_differently_keep_both_sides),
          cmocka_unit_test(a_flawed_obj_is_drawn_with_a_warning),
          cmocka_unit_test(an_invisible_material_among_others_stays_invisible),
          cmocka_unit_test(a_last_corner_may_end_in_a_slash_if_the_first_does),
          cmocka_unit_test(a_flawed_collada_file_is_drawn_with_a_warning),
          cmocka_unit_test(collada_textures_wrap_and_turn), cmocka_unit_test(a_collada_skin_may_lie_over_a_morph),
          cmocka_unit_test(a_collada_polygon_may_have_holes))
