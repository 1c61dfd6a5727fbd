#include "formats/models.h"

#include "base/random.h"

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\n"

static loaded load_text(const char *text) { return load(scratch_text("m.obj", text)); }

static loaded load_material(const char *statements) {
    char *text = format_text("newmtl Material #25\n%s", statements);
    scratch_text("m.mtl", text);
    free(text);
    return load_text("usemtl Material #25\nmtllib m.mtl\n" TRIANGLE "vt 0 0\nvt 1 0\nvt 0 1\ns 1\nf 1/1 2/2 3/3\n");
}

TEST(every_spelling_gives_the_same_triangle) {
    static const char *const spellings[] = {
        "v 0 0 0\rv 1 0 0\rv 0 1 0\rf 1 2 3",
        "\xef\xbb\xbfV\t0 0 0 1\r\nv +1. -0 0e9 # x\r\n v .0 10E-1 0\r\nF -3 -2 \\\r\n -1\r\n\x1a",
        "f 1 2 3\n" TRIANGLE,
        TRIANGLE "f 1 2 \\\r\r\n3\r\r\n",
        "# joined\n\xef\xbb\xbf" TRIANGLE "usemtl (null)\nf 1 2 3\n",
        "# ends in \\\n" TRIANGLE "g a \\\nf 3 2 1\nf 1 2\nvn 0 0 0\nf 1//1 2//1 3//1\n",
        TRIANGLE "vt 0.5\nvn 0 0 1\nf 1/1/1 2 3//1\n",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        loaded file = load_text(spellings[i]);
        const mesh *mesh = file.pose->parts.items->mesh;
        assert_true(file.warnings == 0 && count_triangles(file.pose) == 1);
        ASSERT_NEAR3(mesh->positions[mesh->indices[2]], f3(0, 1, 0), 0);
        ASSERT_NEAR(measure_area(file.pose), 0.5, 0);
        if (mesh->normals) ASSERT_NEAR3(mesh->normals[0], f3(0, 0, 1), 0);
        unload(&file);
    }
    static const uint16_t wide[] = u"\ufeffv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    loaded file = load(scratch_bytes("m.OBJ", wide, sizeof wide));
    ASSERT_NEAR(measure_area(file.pose), 0.5, 0);
    unload(&file);
}

TEST(numbers_read_back_exactly) {
    enum { COUNT = 3000 };
    random_stream random = random_start(1, 0);
    float *numbers = allocate(COUNT, sizeof(float));
    text_builder text = {0};
    for (int i = 0; i < COUNT; i++) {
        numbers[i] = random_range(&random, -1, 1);
        numbers[i] *= powf(10, random_range(&random, -20, 20));
        text_append(&text, "v %.9g %.50f %.25E\np -1\n", numbers[i], numbers[i], numbers[i]);
    }
    loaded file = load_text(text.items);
    for (int i = 0; i < COUNT; i++)
        for (int axis = 0; axis < 3; axis++)
            ASSERT_NEAR(file.pose->parts.items->mesh->positions[i].at[axis], numbers[i], 0);
    free(numbers);
    free(text.items);
    unload(&file);
}

TEST(smoothing_groups_decide_which_faces_share_normals) {
    loaded joined = load_text(TRIANGLE "v 0 0 1\ns 1\nf 1 2 3\nusemtl other\nf 1 4 2\n");
    ASSERT_NEAR3(joined.pose->parts.items[0].mesh->normals[0], normalize3(f3(0, 1, 1)), 1e-6);
    ASSERT_NEAR3(joined.pose->parts.items[1].mesh->normals[0], normalize3(f3(0, 1, 1)), 1e-6);
    loaded apart = load_text(TRIANGLE "v 0 0 1\ns 1\nf 1 2 3\ns 2\nf 1 4 2\ns off\nf 1 3 4\n");
    ASSERT_NEAR3(apart.pose->parts.items[0].mesh->normals[0], f3(0, 0, 1), 1e-6);
    assert_null(apart.pose->parts.items[1].mesh->normals);
    unload(&joined);
    unload(&apart);
}

TEST(lines_carry_vertex_colours_in_each_form) {
    static const char *const forms[] = {"v 0 0 0 1 0.5 0\nv 1 0 0\nv 2 0 0\nl 1 2 3\n",
                                        "v 0 0 0 255 128 0\nv 1 0 0\nv 2 0 0\nl 1 2 3\n",
                                        TRIANGLE "#MRGB ffff8000\nl 1 2 3\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        loaded file = load_text(forms[i]);
        const mesh *mesh = file.pose->parts.items->mesh;
        assert_true(mesh->topology == MESH_LINES && mesh->index_count == 4);
        assert_memory_equal(mesh->indices, ((uint32_t[]){0, 1, 1, 2}), 4 * sizeof(uint32_t));
        ASSERT_NEAR3(mesh->colors[0].xyz, f3(1, 0.215f, 0), 0.002);
        ASSERT_NEAR3(mesh->colors[1].xyz, splat3(1), 0);
        unload(&file);
    }
}

TEST(mtl_values_become_physical_ones) {
    loaded phong = load_material("Kd 0.5\nKs 0 0 0\nNs 30\nTr 0.25\nKe 1 2 3\nNi 1\n");
    const material *material = phong.pose->parts.items->material;
    ASSERT_NEAR3(material->base_color, splat3(0.5f), 0);
    ASSERT_NEAR3(material->emissive, f3(1, 2, 3), 0);
    ASSERT_NEAR3(f3(material->roughness, material->opacity, material->ior), f3(0.5f, 0.75f, 1.5f), 1e-6);
    assert_true(material->alpha_mode == ALPHA_BLEND && material->specular == 0);
    loaded pbr = load_material("Pr 0.1\nNs 30\nPm 1\nPc 0.3\nd 1\nTr 0.5\n");
    material = pbr.pose->parts.items->material;
    ASSERT_NEAR3(f3(material->roughness, material->metallic, material->clearcoat), f3(0.1f, 1, 0.3f), 1e-6);
    assert_int_equal(material->alpha_mode, ALPHA_OPAQUE);
    unload(&phong);
    unload(&pbr);
}

TEST(map_options_stand_on_either_side_of_the_name) {
    scratch_picture("caf\xc3\xa9 2.png", 1, 1, (const uint8_t[]){9, 9, 9, 100});
    loaded file = load_material("Kd 0 0 0\nmap_Kd -s 2 3 -o 0.5 0.25 0 caf\xe9 2.png -clamp on\nmap_d Caf\xe9 2.png\n");
    const material *material = file.pose->parts.items->material;
    const material_map *map = &material->maps[MAP_BASE_COLOR];
    REQUIRE(file.warnings == 0, "%s", file.message);
    assert_true(map->wrap[0] == WRAP_CLAMP && material->base_color.x == 1 && material->alpha_mode == ALPHA_BLEND);
    assert_null(material->maps[MAP_OPACITY].image);
    // The first corner has v = 0, which the options move to a quarter of the way up the image.
    ASSERT_NEAR(file.pose->parts.items->mesh->uvs[0][0].y * map->scale.y + map->offset.y, 0.75, 1e-6);
    unload(&file);
}

TEST(heights_become_normals_and_normals_stay) {
    uint8_t slope[9][4];
    for (int i = 0; i < 9; i++) memset(slope[i], 60 * (i % 3 + 2 - i / 3), 4); // It rises to the right and upward.
    scratch_picture("heights.png", 3, 3, (const uint8_t *)slope);
    scratch_picture("normals.png", 1, 1, (const uint8_t[]){120, 140, 250, 255});
    loaded heights = load_material("bump -bm 2 heights.png\n"), normals = load_material("map_Bump normals.png\n");
    const posed_part *part = heights.pose->parts.items;
    const uint8_t *middle = part->material->maps[MAP_NORMAL].image->bytes + 16;
    assert_true(middle[0] < 128 && middle[1] == middle[0] && middle[2] > 250 && part->material->normal_scale == 2);
    ASSERT_NEAR3(part->mesh->tangents[0].xyz, f3(1, 0, 0), 1e-6);
    assert_int_equal(normals.pose->parts.items->material->maps[MAP_NORMAL].image->bytes[1], 140);
    unload(&heights);
    unload(&normals);
}

TEST(each_exporter_has_its_own_meanings) {
    scratch_picture("Map #3.png", 1, 1, (const uint8_t[]){55, 55, 55, 255});
    scratch_picture("Roughness.png", 1, 1, (const uint8_t[]){55, 55, 55, 255});
    static const struct {
        const char *library;
        int roughness;
        bool metal;
    } cases[] = {{"# 3ds Max\nnewmtl a\nNs 10\nmap_Ns Map #3.png #gloss\nrefl Map #3.png\n", 200, false},
                 {"newmtl a\nmap_Ns Roughness.png\n", 55, false},
                 {"# Blender 4.1.0 MTL File: 'None'\nnewmtl a\nmap_Ns Map #3.png\nmap_refl Map #3.png\n", 55, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scratch_text("m.mtl", cases[i].library);
        loaded file = load_text("mtllib m.mtl\nusemtl a\n" TRIANGLE "f 1 2 3\n");
        const material *material = file.pose->parts.items->material;
        REQUIRE(file.warnings == 0, "%s", file.message);
        ASSERT_NEAR(material->roughness * material->maps[MAP_ROUGHNESS].image->bytes[0], cases[i].roughness, 0);
        ASSERT_NEAR(material->metallic, cases[i].metal, 0);
        unload(&file);
    }
    loaded maya = load_material("illum 4\nTf 0.30 0.30 0.30\nKd 255 128 0\n"),
           other = load_material("illum 2\nTf 0.3 0.3 0.3\nPs 0.5\naniso 0.4\nanisor 0.25\n");
    ASSERT_NEAR(maya.source->materials.items->opacity, 0.3, 1e-6);
    ASSERT_NEAR3(maya.source->materials.items->base_color, f3(1, 0.215f, 0), 0.002);
    const struct material *material = other.source->materials.items;
    ASSERT_NEAR(material->opacity, 1, 0);
    ASSERT_NEAR3(f3(material->sheen_color.y, material->anisotropy, material->anisotropy_rotation), f3(0.5f, 0.4f, 90),
                 1e-5);
    unload(&maya);
    unload(&other);
}

TEST(a_material_is_found_however_it_is_named) {
    scratch_text("m.mtl", "newmtl Old_Oak\nKd 0.25\nnewmtl OLD_OAK #2\nKd 1\nnewmtl caf\xe9\nKd 0.25\nnewmtl A\nKd "
                          "0.25\nnewmtl a\nKd 1\n");
    static const char *const starts[] = {"mtllib m.mtl #the library\nusemtl \"old oak\"",
                                         "mtllib m.mtl\nusemtl Old_Oak #note",
                                         "mtllib m.mtl\nusemtl CAFE\xcc\x81",
                                         "mtllib m.mtl\nusemtl A",
                                         "usemtl A",
                                         "mtllib renamed.mtl\nusemtl A"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        loaded file = load_text(text_of("%s\n" TRIANGLE "f 1 2 3\n", starts[i]));
        REQUIRE(file.source->materials.items->base_color.x == 0.25f, "%s", starts[i]);
        assert_int_equal(file.warnings, strstr(starts[i], "renamed") != NULL);
        unload(&file);
    }
}

TEST(pictures_are_sought_from_the_library_and_then_the_model) {
    scratch_picture("library/near.png", 1, 1, (const uint8_t[]){1, 1, 1, 255});
    scratch_picture("near.png", 1, 1, (const uint8_t[]){2, 2, 2, 255});
    scratch_picture("maps/far.png", 1, 1, (const uint8_t[]){3, 3, 3, 255});
    scratch_text("library/all.mtl", "newmtl a\nmap_Kd near.png\nmap_Ke maps\\far.png\n");
    loaded file = load_text("mtllib library\\all.mtl\nusemtl a\n" TRIANGLE "f 1 2 3\n");
    assert_int_equal(file.source->materials.items->maps[MAP_BASE_COLOR].image->bytes[0], 1);
    assert_int_equal(file.source->materials.items->maps[MAP_EMISSIVE].image->bytes[0], 3);
    unload(&file);
}

TEST(what_is_missing_is_warned_about_once) {
    static const char *const cases[][2] = {
        {"mtllib gone.mtl\nusemtl a\n" TRIANGLE "f 1 2 3\n", "gone.mtl: cannot read"},
        {"mtllib empty.mtl\nusemtl a\n" TRIANGLE "f 1 2 3\n", "line 2: no library defines the material \"a\""},
        {TRIANGLE "vn -nan(ind) -1.#IND00 NaN\nvt inf 1.#QNAN\nf 1/1/1 2/1/1 3/1/1\n",
         "line 4: a number that is not finite"},
        {TRIANGLE "surf 0 1\nsurf 0 1\nf 1 2 3\n", "line 4: \"surf\" is not a supported statement"},
    };
    scratch_text("empty.mtl", "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load_text(cases[i][0]);
        assert_int_equal(file.warnings, 1);
        ASSERT_CONTAINS(file.message, cases[i][1]);
        unload(&file);
    }
}

TEST(bad_files_are_refused_with_line_and_cause) {
    static const char *const cases[][2] = {
        {"", "no faces, lines or points"},
        {TRIANGLE "vt 0 0\n", "vertices but no faces"},
        {"\x89PNG\r\n\x01\x02\x03\n", "line 2: this is binary data"},
        {"\r\n\r\nv 0,5 1 2\n", "line 3: \"0,5\" has a decimal comma"},
        {"v\xc2\xa0-1 0 0\n" TRIANGLE "f 1 2 3\n", "line 1: a no-break space"},
        {"v 0\xa0-1 0\n", "line 1: a no-break space"},
        {"mtllib filter.mtl\n" TRIANGLE "f 1 2 3\n", "filter.mtl: line 2: \"0,5\" has a decimal comma"},
        {"v 0 nan 0\n", "line 1: \"nan\" is not a finite number"},
        {"v 0 0 1.#INF\n", "\"1.#INF\" is not a finite number"},
        {"v 0 1e39 0\n", "\"1e39\" is not a finite number"},
        {"v 0 1\nv 1 1 1\n", "line 1: a number is missing"},
        {TRIANGLE "f 1 2 4\nf 1 2 3\n", "line 4: index 4 is out of range"},
        {TRIANGLE "f 1 2 -4\n", "line 4: index -4 is out of range"},
        {TRIANGLE "f 1 2 99999999999999999999999\n", "is out of range"},
        {TRIANGLE "f 0 1 2\n", "indices start at 1"},
        {TRIANGLE "f 1 2 3\nf 1 2", "line 5: the file may be cut short"},
        {TRIANGLE "f 1 2 3\nv 1 2", "cut short"},
        {TRIANGLE "f 1 2 3\nusem", "cut short"},
        {TRIANGLE "f 1 2 3 \\", "cut short"},
        {TRIANGLE "vn 0 0 1\nf 1//1 2//1 3", "cut short"},
        {"mtllib comma.mtl\n" TRIANGLE "f 1 2 3\n", "comma.mtl: line 2: \"0,8\" has a decimal comma"},
    };
    scratch_text("filter.mtl", "newmtl a\nTf 0,5 0,5 0,5\n");
    scratch_text("comma.mtl", "newmtl a\nKd 0,8 0,8 0,8\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) assert_refused(scratch_text("m.obj", cases[i][0]), cases[i][1]);
}

RUN_TESTS(cmocka_unit_test(pictures_are_sought_from_the_library_and_then_the_model),
          cmocka_unit_test(each_exporter_has_its_own_meanings),
          cmocka_unit_test(a_material_is_found_however_it_is_named),
          cmocka_unit_test(every_spelling_gives_the_same_triangle), cmocka_unit_test(numbers_read_back_exactly),
          cmocka_unit_test(smoothing_groups_decide_which_faces_share_normals),
          cmocka_unit_test(lines_carry_vertex_colours_in_each_form), cmocka_unit_test(mtl_values_become_physical_ones),
          cmocka_unit_test(map_options_stand_on_either_side_of_the_name),
          cmocka_unit_test(heights_become_normals_and_normals_stay),
          cmocka_unit_test(what_is_missing_is_warned_about_once),
          cmocka_unit_test(bad_files_are_refused_with_line_and_cause))
