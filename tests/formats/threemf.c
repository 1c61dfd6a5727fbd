#include "formats/models.h"

#include "base/file.h"
#include "mesh/normals.h"

#include <zip.h>

#define MODEL(attributes, resources, items) \
    "<model " attributes "><resources>" resources "</resources><build>" items "</build></model>"
// A right triangle that stands upright and faces the front: 1 unit along x, and 2 along z.
#define OBJECT(attributes, triangle)                                                                \
    "<object " attributes "><mesh><vertices><vertex x='0' y='0' z='0'/><vertex x='1' y='0' z='0'/>" \
    "<vertex x='0' y='0' z='2'/></vertices><triangles><triangle v1='0' v2='1' v3='2' " triangle     \
    "/></triangles></mesh></object>"
#define ITEM "<item objectid='1'/>"
#define ROOT "3D/3dmodel.model"

typedef struct entry {
    const char *name, *bytes;
    size_t size; ///< 0 for text.
} entry;

static const char *write_archive(const entry *entries, size_t count) {
    const char *path = scratch_path("m.3mf");
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (const entry *each = entries; each < entries + count; each++) {
        zip_source_t *source =
            zip_source_buffer(archive, each->bytes, each->size ? each->size : strlen(each->bytes), false);
        assert_true(zip_file_add(archive, each->name, source, 0) >= 0);
    }
    assert_int_equal(zip_close(archive), 0);
    return path;
}

static const char *write_model(const char *xml) { return write_archive(&(entry){ROOT, xml, 0}, 1); }

TEST(it_stands_upright_in_metres) {
    static const struct {
        const char *attribute;
        float metres;
    } units[] = {{"", 1e-3f}, {"unit='micron'", 1e-6f}, {"unit='inch'", 0.0254f}, {"unit='meter'", 1}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        loaded file = load(write_model(text_of(MODEL("%s", OBJECT("id='1'", ""), ITEM), units[i].attribute)));
        assert_int_equal(file.warnings, 0);
        ASSERT_NEAR3(scale3(measure_bounds(file.pose).max, 1 / units[i].metres), f3(1, 2, 0), 1e-5);
        const posed_part *part = file.pose->parts.items;
        ASSERT_NEAR3(normalize3(transform_direction(&part->transform, mesh_face_normal(part->mesh, 0))), f3(0, 0, 1),
                     1e-5);
        unload(&file);
    }
}

TEST(components_come_from_other_parts_as_slicers_write_them) {
    const entry entries[] = {
        {"_rels/.rels",
         "<Relationships><Relationship Target='/Metadata/a.png' Type='x/thumbnail'/>"
         "<Relationship Target='/3D/Main%20part.model' Type='x/3dmodel'/></Relationships>",
         0},
        {"3D/main part.model",
         MODEL("unit='meter' xmlns:p='x/production/2015/06' requiredextensions='p'",
               "<object id='1'><components>"
               "<component p:path='/3D/Objects/a.model' objectid='1' transform='0 0 1 0 1 0 -1 0 0 0 0 0'/>"
               "<component p:path='/3D/Objects/a.model' objectid='2'/></components></object>",
               ITEM "<item objectid='1' transform='1 0 0 0 1 0 0 0 1 10 20 30'/>"),
         0},
        {"3D/Objects/a.model", MODEL("unit='meter'", OBJECT("id='1'", "") OBJECT("id='2' type='other'", ""), ITEM), 0},
    };
    loaded file = load(write_archive(entries, COUNT_OF(entries)));
    REQUIRE(file.warnings == 0 && count_triangles(file.pose) == 2, "%s", file.message);
    assert_ptr_equal(file.pose->parts.items[0].mesh, file.pose->parts.items[1].mesh);
    ASSERT_NEAR3(measure_bounds(file.pose).min, f3(-2, 0, -20), 1e-5);
    ASSERT_NEAR3(measure_bounds(file.pose).max, f3(10, 31, 0), 1e-5);
    unload(&file);
}

#define GROUPS                                                                                                       \
    "<basematerials id='2'><base displaycolor='#FF0000'/><base displaycolor='#0000ffFF'/></basematerials>"           \
    "<m:colorgroup id='3'><m:color color='#00ff00'/><m:color color='#ff800000'/></m:colorgroup>"                     \
    "<m:compositematerials id='4' matid='2' matindices='0 1'><m:composite values='0.4 0.4'/></m:compositematerials>" \
    "<m:multiproperties id='5' pids='2 3'><m:multi pindices='1 1'/><m:multi pindices='1'/></m:multiproperties>"

TEST(colours_come_from_objects_triangles_and_corners) {
    static const struct {
        const char *object, *triangle;
        float3 first, last;
    } cases[] = {
        {"pid='2' pindex='1'", "", {{0, 0, 1}}, {{0, 0, 1}}},
        {"pid='2' pindex='1'", "p1='0'", {{1, 0, 0}}, {{1, 0, 0}}},
        {"", "pid='3' p1='0' p2='0' p3='1'", {{0, 1, 0}}, {{1, 0.2159f, 0}}},
        {"pid='4' pindex='0'", "", {{0.214f, 0, 0.214f}}, {{0.214f, 0, 0.214f}}},
        {"", "pid='5' p1='0' p2='0' p3='1'", {{0, 0, 1}}, {{0, 1, 0}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load(write_model(
            text_of(MODEL("", GROUPS OBJECT("id='1' %s", "%s"), ITEM), cases[i].object, cases[i].triangle)));
        const posed_part *part = file.pose->parts.items;
        REQUIRE(file.warnings == 0 && part->mesh->colors && part->material->alpha_mode == ALPHA_OPAQUE, "case %zu", i);
        ASSERT_NEAR3(mul3(part->material->base_color, part->mesh->colors[0].xyz), cases[i].first, 1e-3);
        ASSERT_NEAR3(mul3(part->material->base_color, part->mesh->colors[2].xyz), cases[i].last, 1e-3);
        unload(&file);
    }
}

static const char TEXTURED[] =
    MODEL("",
          "<m:texture2d id='2' path='/3D/t.png' tilestyleu='clamp'/><m:texture2dgroup id='3' texid='2'>"
          "<m:tex2coord u='0' v='0'/><m:tex2coord u='1' v='0'/><m:tex2coord u='0' v='1'/></m:texture2dgroup>" OBJECT(
              "id='1'", "pid='3' p1='0' p2='1' p3='2'"),
          ITEM);

TEST(a_texture_comes_only_from_the_archive) {
    const uint8_t green[] = {0, 255, 0, 255, 0, 255, 0, 255};
    scratch_picture("3D/t.png", 2, 1, green);
    file_data png;
    assert_true(file_open(&any_file, scratch_path("3D/t.png"), &png, &(report){0}));
    loaded file =
        load(write_archive((entry[]){{ROOT, TEXTURED, 0}, {"3D/t.png", (const char *)png.bytes, png.size}}, 2));
    const material_map *map = &file.pose->parts.items->material->maps[MAP_BASE_COLOR];
    assert_memory_equal(map->image->bytes, green, 4);
    assert_true(map->wrap[0] == WRAP_CLAMP && map->wrap[1] == WRAP_REPEAT);
    ASSERT_NEAR(file.pose->parts.items->mesh->uvs[0][2].y, 0, 0);
    unload(&file);
    file_close(&png);
    file = load(write_model(TEXTURED));
    ASSERT_CONTAINS(file.message, "/3D/t.png: it is not in the archive");
    unload(&file);
}

TEST(what_is_left_out_is_a_warning) {
    static const char *const cases[][2] = {
        {MODEL("", OBJECT("id='1' pid='9' pindex='0'", ""), ITEM), "a colour or material that is not there"},
        {MODEL("", OBJECT("id='1'", "paint_color='8'"), ITEM), "painted in a slicer"},
        {MODEL("xmlns:b='x/booleanoperations' requiredextensions='b'", OBJECT("id='1'", ""), ITEM),
         "x/booleanoperations is not supported"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load(write_model(cases[i][0]));
        assert_true(file.warnings == 1 && count_triangles(file.pose) == 1);
        ASSERT_CONTAINS(file.message, cases[i][1]);
        unload(&file);
    }
}

TEST(bad_files_are_refused_with_place_and_cause) {
    static const char *const cases[][2] = {
        {"<model>\n<resources></model>", ROOT ": line 2: mismatched tag"},
        {"<!DOCTYPE model []><model/>", "does not allow a DOCTYPE"},
        {MODEL("unit='yard'", "", ""), "\"yard\" is not a unit"},
        {MODEL("", "", ITEM), "no object has the id 1"},
        {MODEL("", OBJECT("id='1'", ""), ""), "its build has no triangles"},
        {MODEL("", "<object id='1'><triangle v1='0' v2='1' v3='2'/></object>", ITEM),
         "line 1: index 0 is out of range"},
        {MODEL("", "<object id='1'><vertex x='0,5' y='0' z='0'/></object>", ITEM), "decimal comma"},
        {MODEL("", "<object id='1'><component objectid='1'/></object>", ITEM), "object 1 holds itself"},
        {MODEL("", "", "<item objectid='1' p:path='/gone.model'/>"), "no part \"/gone.model\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) assert_refused(write_model(cases[i][0]), cases[i][1]);
    assert_refused(scratch_text("m.3mf", "solid a"), "is not 3MF");
    assert_refused(write_archive(&(entry){"a.txt", "a", 0}, 1), "holds no model");
}

TEST(components_that_multiply_stop_at_the_limit) {
    const char *objects = OBJECT("id='30'", "");
    for (int id = 1; id < 30; id++)
        objects = text_of("%s<object id='%d'><component objectid='%d'/><component objectid='%d'/></object>", objects,
                          id, id + 1, id + 1);
    assert_refused(write_model(text_of(MODEL("", "%s", ITEM), objects)), "more placed objects than the limit");
}

RUN_TESTS(cmocka_unit_test(it_stands_upright_in_metres),
          cmocka_unit_test(components_come_from_other_parts_as_slicers_write_them),
          cmocka_unit_test(colours_come_from_objects_triangles_and_corners),
          cmocka_unit_test(a_texture_comes_only_from_the_archive), cmocka_unit_test(what_is_left_out_is_a_warning),
          cmocka_unit_test(bad_files_are_refused_with_place_and_cause),
          cmocka_unit_test(components_that_multiply_stop_at_the_limit))
