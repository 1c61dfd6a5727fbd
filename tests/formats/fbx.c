// FBX's rules, on files written here, against values worked out from those rules.
#include "formats/models.h"
#include "support/program.h"

#include "base/file.h"
#include "base/random.h"

#include <libdeflate.h>

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are string literals, which join.
#define P(name, values) "P: \"" name "\", \"\", \"\", \"\", " values "\n"
#define PROPERTIES(list) "Properties70: {\n" list "}\n"
#define NUMBERS(name, count, values) name ": *" #count " {\na: " values "\n}\n"
#define OBJECT(class, id, subclass, body) class ": " #id ", \"" class "::n" #id "\", \"" subclass "\" {\n" body "}\n"
#define NODE(id, list) OBJECT("Model", id, "Mesh", PROPERTIES(list))
#define LINK(source, target) "C: \"OO\", " #source ", " #target "\n"
#define LINK_TO(source, target, property) "C: \"OP\", " #source ", " #target ", \"" property "\"\n"
#define LAYER(kind, name, mapping, body) \
    "LayerElement" kind ": 0 {\nName: \"" name "\"\nMappingInformationType: \"" mapping "\"\n" body "}\n"

/// Geometry 1 is the unit square at z = 0, and geometry 2 is the point (1, 0, 0).
#define SQUARE(layers) \
    OBJECT("Geometry", 1, "Mesh", NUMBERS("Vertices", 12, "0,0,0,1,0,0,1,1,0,0,1,0") \
           NUMBERS("PolygonVertexIndex", 4, "0,1,2,-4") layers)
#define POINT OBJECT("Geometry", 2, "Mesh", NUMBERS("Vertices", 3, "1,0,0") NUMBERS("PolygonVertexIndex", 1, "-1"))
#define PAINT(id, color) OBJECT("Material", id, "", PROPERTIES(P("DiffuseColor", color)))

/// Curve node 92 is in a take of 2 s. A curve has keys at 0, 1 and 2 s.
#define TAKE OBJECT("AnimationStack", 90, "", PROPERTIES(P("LocalStop", "92372316000"))) \
    OBJECT("AnimationLayer", 91, "", "") OBJECT("AnimationCurveNode", 92, "", "")
#define CURVE(id, values, rest) OBJECT("AnimationCurve", id, "", \
    NUMBERS("KeyTime", 3, "0,46186158000,92372316000") NUMBERS("KeyValueFloat", 3, values) rest)
#define KEYS(flags, data) NUMBERS("KeyAttrFlags", 1, flags) NUMBERS("KeyAttrDataFloat", 4, data) \
    NUMBERS("KeyAttrRefCount", 1, "3")
#define ANIMATE(target, property, axis) \
    LINK(91, 90) LINK(92, 91) LINK_TO(92, target, property) LINK_TO(93, 92, "d|" axis)

// In metres.
static const char *write_fbx(const char *objects, const char *connections) {
    return scratch_text("m.fbx", text_of("; FBX 7.4.0\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
                                         "GlobalSettings: {\n" PROPERTIES(P("UnitScaleFactor", "100")) "}\n"
                                         "Objects: {\n%s}\nConnections: {\n%s}\n", objects, connections));
}

static box3 bounds_at(const char *path, float seconds) {
    loaded file = load(path);
    REQUIRE(file.warnings == 0, "%s", file.message);
    pose_set_time(file.pose, seconds);
    box3 bounds = measure_bounds(file.pose);
    unload(&file);
    return bounds;
}

static const char *color_at(const char *path, float x) {
    loaded file = load(path);
    sight seen = look_at(file.pose, f2(x, 0.4f), 1);
    unload(&file);
    return seen.layers == 1 ? color_name(seen.color) : "none";
}

TEST(each_part_of_a_transform_counts_once) {
    static const struct {
        const char *properties;
        float3 place;
    } cases[] = {
        {P("Lcl Rotation", "90,0,90"), {{0, 1, 0}}},
        {P("Lcl Rotation", "90,0,90") P("RotationOrder", "5"), {{0, 0, 1}}},
        {P("PreRotation", "90,0,0") P("Lcl Rotation", "0,0,90"), {{0, 0, 1}}},
        {P("PreRotation", "0,0,90") P("RotationActive", "0"), {{1, 0, 0}}},
        {P("PostRotation", "0,0,90"), {{0, -1, 0}}},
        {P("RotationPivot", "2,0,0") P("Lcl Rotation", "0,0,90") P("RotationOffset", "0,0,5"), {{2, -1, 5}}},
        {P("ScalingPivot", "2,0,0") P("Lcl Scaling", "3,1,1") P("ScalingOffset", "0,1,0"), {{-1, 1, 0}}},
        {P("GeometricTranslation", "1,0,0") P("Lcl Scaling", "2,2,2"), {{4, 0, 0}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = write_fbx(text_of(POINT NODE(10, "%s"), cases[i].properties), LINK(10, 0) LINK(2, 10));
        ASSERT_NEAR3(bounds_at(path, 0).min, cases[i].place, 1e-5);
    }
}

TEST(a_child_inherits_scale_in_three_ways) {
    const float heights[] = {2, 3, 1};
    for (int type = 0; type < 3; type++) {
        const char *objects = text_of(
            POINT NODE(10, P("Lcl Scaling", "2,3,1") P("GeometricTranslation", "9,9,9"))
            NODE(11, P("InheritType", "%d") P("Lcl Translation", "1,0,0") P("Lcl Rotation", "0,0,90")), type);
        ASSERT_NEAR3(bounds_at(write_fbx(objects, LINK(10, 0) LINK(11, 10) LINK(2, 11)), 0).min,
                     f3(2, heights[type], 0), 1e-5);
    }
}

TEST(keys_step_slide_and_curve) {
    static const struct {
        const char *keys;
        float seconds, value;
    } cases[] = {
        {KEYS("4", "0,0,0,0"), 0.25f, 1},
        {KEYS("2", "0,0,0,0"), 0.999f, 0},
        {KEYS("2", "0,0,0,0"), 1, 4},
        {KEYS("258", "0,0,0,0"), 0, 0},
        {KEYS("258", "0,0,0,0"), 0.001f, 4},
        {KEYS("1032", "0,0,0,0"), 0.25f, 4 * 0.15625f},          // Flat tangents give a smoothstep.
        {KEYS("1032", "1090519040,0,0,0"), 0.5f, 3},             // The bits of a slope of 8.
        {KEYS("50332680", "0,0,655304463,0"), 0.4375f, 0.625f},  // Both weights are 1, so t = 1/4 is at 7/16.
        {KEYS("8456", "0,0,0,0"), 0.5f, 2 + (4 - 3) / 8.0f},     // Automatic slopes of 4 and 3.
        {KEYS("24840", "0,0,0,0"), 0.5f, 2 - 3 / 8.0f},          // Clamped, the first is flat.
        {KEYS("520", "1065353216,0,0,0"), 0.25f, 4 * 0.15625f},  // A tension of 1 is flat.
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = write_fbx(text_of(POINT NODE(10, "") TAKE CURVE(93, "0,4,6", "%s"), cases[i].keys),
                                     LINK(10, 0) LINK(2, 10) ANIMATE(10, "Lcl Translation", "Y"));
        ASSERT_NEAR3(bounds_at(path, cases[i].seconds).min, f3(1, cases[i].value, 0), 3e-3);
    }
}

TEST(whole_turns_about_a_pivot_follow_their_arc) {
    const char *path = write_fbx(POINT NODE(10, P("RotationPivot", "3,0,0")) TAKE CURVE(93, "0,720,1440", ""),
                                 LINK(10, 0) LINK(2, 10) ANIMATE(10, "Lcl Rotation", "Z"));
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 20; i++) {
        float seconds = random_below(&random, 2000) / 1000.0f, angle = 4 * PI * seconds;
        ASSERT_NEAR3(bounds_at(path, seconds).min, f3(3 - 2 * cosf(angle), -2 * sinf(angle), 0), 5e-3);
    }
}

TEST(layers_add_or_override_by_their_weight) {
    const float heights[] = {4 + 10 * 0.25f, 4 + (10 - 4) * 0.25f};
    for (int mode = 0; mode < 2; mode++) {
        const char *path = write_fbx(
            text_of(POINT NODE(10, "") TAKE CURVE(93, "0,4,6", "") OBJECT("AnimationCurveNode", 95, "", PROPERTIES(P("d|Y", "10")))
                    OBJECT("AnimationLayer", 94, "", PROPERTIES(P("Weight", "25") P("BlendMode", "%d"))), 2 * mode),
            LINK(10, 0) LINK(2, 10) ANIMATE(10, "Lcl Translation", "Y") LINK(94, 90) LINK(95, 94)
            LINK_TO(95, 10, "Lcl Translation"));
        ASSERT_NEAR(bounds_at(path, 1).min.y, heights[mode], 1e-5);
    }
}

TEST(an_animated_joint_keeps_its_orientation_and_leaves_other_vertices) {
    const char *path = write_fbx(
        SQUARE("") NODE(10, "") NODE(11, P("PreRotation", "0,0,90")) OBJECT("Deformer", 20, "Skin", "")
        OBJECT("Deformer", 21, "Cluster", NUMBERS("Indexes", 2, "2,3") NUMBERS("Weights", 2, "0.5,1")
               NUMBERS("Transform", 16, "0,-1,0,0,1,0,0,0,0,0,1,0,0,0,0,1")) TAKE CURVE(93, "0,90,90", ""),
        LINK(10, 0) LINK(11, 0) LINK(1, 10) LINK(20, 1) LINK(21, 20) LINK(11, 21) ANIMATE(11, "Lcl Rotation", "Z"));
    ASSERT_NEAR3(bounds_at(path, 0).min, f3(0, 0, 0), 1e-5);
    ASSERT_NEAR3(bounds_at(path, 1).min, f3(-1, 0, 0), 1e-5);
    ASSERT_NEAR3(bounds_at(path, 1).max, f3(1, 1, 0), 1e-5);
}

#define SHAPE(id, offset) OBJECT("Geometry", id, "Shape", NUMBERS("Indexes", 1, "2") NUMBERS("Vertices", 3, offset))

TEST(a_blend_shape_passes_through_its_in_betweens) {
    const char *path = write_fbx(
        SQUARE("") NODE(10, "") OBJECT("Deformer", 20, "BlendShape", "") SHAPE(22, "0,0,4") SHAPE(23, "2,0,0")
        OBJECT("Deformer", 21, "BlendShapeChannel", NUMBERS("FullWeights", 2, "50,100")) TAKE CURVE(93, "0,50,100", ""),
        LINK(10, 0) LINK(1, 10) LINK(20, 1) LINK(21, 20) LINK(22, 21) LINK(23, 21)
        ANIMATE(21, "DeformPercent", "DeformPercent"));
    ASSERT_NEAR3(bounds_at(path, 0.5f).max, f3(1, 1, 2), 1e-3);
    ASSERT_NEAR3(bounds_at(path, 1.5f).max, f3(2, 1, 2), 1e-3);
    ASSERT_NEAR3(bounds_at(path, 2).max, f3(3, 1, 0), 1e-3);
}

#define TWO_SQUARES(parent, second) SQUARE("") NODE(10, "") NODE(11, P("Lcl Translation", "1,0,0") second) parent \
    PAINT(30, "1,0,0") PAINT(31, "0,0,1")
#define PAINTED LINK(1, 10) LINK(1, 11) LINK(30, 10) LINK(31, 11) LINK(12, 0)

TEST(instances_have_their_own_materials) {
    const char *path = write_fbx(TWO_SQUARES("", ""), PAINTED LINK(10, 0) LINK(11, 0));
    assert_string_equal(color_at(path, 0.3f), "red");
    assert_string_equal(color_at(path, 1.3f), "blue");
}

TEST(hidden_nodes_and_lower_lods_are_not_drawn) {
    const char *under_parent = PAINTED LINK(10, 0) LINK(11, 12);
    ASSERT_NEAR(bounds_at(write_fbx(TWO_SQUARES(NODE(12, ""), P("Visibility", "0")), under_parent), 0).max.x, 1, 0);
    ASSERT_NEAR(bounds_at(write_fbx(TWO_SQUARES(NODE(12, P("Visibility", "0")), ""), under_parent), 0).max.x, 1, 0);
    const char *path = write_fbx(TWO_SQUARES(NODE(12, P("Visibility", "0")), P("Visibility Inheritance", "0")), under_parent);
    ASSERT_NEAR(bounds_at(path, 0).max.x, 2, 0);
    path = write_fbx(TWO_SQUARES(OBJECT("Model", 12, "LodGroup", ""), ""), PAINTED LINK(11, 12) LINK(10, 12));
    ASSERT_NEAR(bounds_at(path, 0).min.x, 1, 0);
    path = write_fbx(TWO_SQUARES(NODE(12, ""), "") TAKE CURVE(93, "1,0,1", KEYS("2", "0,0,0,0")),
                     PAINTED LINK(10, 0) LINK(11, 12) ANIMATE(12, "Visibility", "Visibility"));
    ASSERT_NEAR(bounds_at(path, 0.9f).max.x, 2, 0);
    ASSERT_NEAR(bounds_at(path, 1.1f).max.x, 1, 0);
}

TEST(a_colour_set_counts_once_it_is_painted) {
    const char *links = LINK(10, 0) LINK(1, 10) LINK(30, 10);
#define COLORED(color) SQUARE(LAYER("Color", "", "AllSame", NUMBERS("Colors", 4, color))) NODE(10, "") PAINT(30, "1,0.3,0.3")
    assert_string_equal(color_at(write_fbx(COLORED("0,0,0,1"), links), 0.3f), "red");
    assert_string_equal(color_at(write_fbx(COLORED("0,1,0,1"), links), 0.3f), "green");
}

TEST(a_texture_uses_the_uv_set_that_it_names) {
    scratch_picture("t.png", 2, 1, (const uint8_t[]){0, 255, 0, 255, 0, 0, 255, 255});
    static const char *const cases[][2] = {
        {"", "green"},
        {P("UVSet", "\"right\""), "blue"},
        {P("Translation", "-0.5,0,0"), "blue"},
        {P("Translation", "-0.5,0,0") P("WrapModeU", "1"), "green"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *objects = text_of(
            SQUARE(LAYER("UV", "left", "AllSame", NUMBERS("UV", 2, "0.25,0.5"))
                   LAYER("UV", "right", "ByPolygon", NUMBERS("UV", 4, "0,0,0.75,0.5") NUMBERS("UVIndex", 1, "1")))
            NODE(10, "") PAINT(30, "1,0,0") OBJECT("Texture", 40, "", "RelativeFilename: \"t.png\"\n" PROPERTIES("%s")),
            cases[i][0]);
        const char *path = write_fbx(objects, LINK(10, 0) LINK(1, 10) LINK(30, 10) LINK_TO(40, 30, "DiffuseColor"));
        assert_string_equal(color_at(path, 0.3f), cases[i][1]);
    }
}

TEST(a_flaw_is_a_warning_and_strictly_an_error) {
    static const char *const cases[][2] = {
        {SQUARE(LAYER("Normal", "", "AllSame", NUMBERS("Normals", 3, "-1.#IND,nan,0"))), "not finite"},
        {SQUARE(LAYER("Color", "", "ByVertice", NUMBERS("Colors", 4, "1,1,1,1"))), "is missing"},
        {SQUARE("") OBJECT("Geometry", 2, "NurbsSurface", "") NODE(11, ""), "NURBS"},
        {SQUARE("") OBJECT("NodeAttribute", 2, "Light", "") OBJECT("NodeAttribute", 3, "Light", ""), "lights"},
        {SQUARE("") OBJECT("Constraint", 3, "Aim", ""), "constraints"},
        {SQUARE("") OBJECT("Deformer", 3, "VertexCacheDeformer", ""), "geometry caches"},
        {SQUARE("") OBJECT("Deformer", 3, "Skin", "SkinningType: \"DualQuaternion\"\n"), "dual quaternion"},
        {SQUARE("") OBJECT("LayeredTexture", 11, "", "") OBJECT("Texture", 2, "", "") OBJECT("Texture", 3, "", ""),
         "layered texture"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = write_fbx(text_of("%s" NODE(10, ""), cases[i][0]),
                                     LINK(10, 0) LINK(1, 10) LINK(2, 11) LINK(3, 11));
        loaded file = load(path);
        assert_true(file.warnings == 1 && count_triangles(file.pose) == 2);
        ASSERT_CONTAINS(file.message, cases[i][1]);
        unload(&file);
        ASSERT_STATUS(DIORAMA("info", path, "--strict"), 1);
    }
}

TEST(what_would_not_change_the_picture_is_left_out_without_a_warning) {
    const char *path = write_fbx(SQUARE("") NODE(10, "") OBJECT("NodeAttribute", 2, "Camera", "")
                                 OBJECT("NodeAttribute", 3, "Light", PROPERTIES(P("CastLightOnObject", "0")))
                                 OBJECT("Constraint", 4, "Aim", PROPERTIES(P("Active", "0"))), LINK(10, 0) LINK(1, 10));
    ASSERT_STATUS(DIORAMA("info", path, "--strict"), 0);
    ASSERT_STATUS(DIORAMA("info", path, "--camera", "0"), 1);
}

TEST(bad_files_are_refused_with_the_place_and_the_cause) {
    static const char *const geometries[][2] = {
        {NUMBERS("Vertices", 3, "0,0,0") NUMBERS("PolygonVertexIndex", 1, "-2"), "line 11: index 1 is out of range"},
        {NUMBERS("Vertices", 3, "0,inf,0") NUMBERS("PolygonVertexIndex", 1, "-1"), "its position is not a finite"},
        {NUMBERS("Vertices", 3, "0,0"), "line 14: number 3 of the array's 3 is missing"},
        {NUMBERS("Vertices", 4000000000, "0,0"), "no room for its 4000000000 numbers"},
        {"", "there are no faces"},
    };
    for (size_t i = 0; i < COUNT_OF(geometries); i++)
        assert_refused(write_fbx(text_of(OBJECT("Geometry", 1, "Mesh", "%s") NODE(10, ""), geometries[i][0]), LINK(1, 10)),
                       geometries[i][1]);
    assert_refused(scratch_text("m.fbx", "FBXHeaderExtension: {\nFBXVersion: 6100\n}\n"), "FBX Converter");
    assert_refused(scratch_text("m.fbx", "Objects: {\nModel: 1 {\n"), "cut short");
    text_builder deep = {0};
    for (int i = 0; i < 100; i++) text_append(&deep, "a: {");
    assert_refused(scratch_text("m.fbx", deep.items), "deeper than the limit of 64");
    free(deep.items);
}
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

typedef struct binary_writer {
    byte_array bytes;
    size_t width; ///< Of a record's offsets.
} binary_writer;

static void put(binary_writer *out, const void *bytes, size_t size) {
    assert_true(bytes_append(&out->bytes, bytes, size, &(report){0}));
}

static void put_number(binary_writer *out, uint64_t number, size_t size) { put(out, &number, size); }

// Returns the record's place, for end_record. `values` is emptied.
static size_t start_record(binary_writer *out, const char *name, size_t value_count, binary_writer *values) {
    size_t place = out->bytes.count;
    put_number(out, 0, out->width);
    put_number(out, value_count, out->width);
    put_number(out, values->bytes.count, out->width);
    put_number(out, strlen(name), 1);
    put(out, name, strlen(name));
    put(out, values->bytes.items, values->bytes.count);
    values->bytes.count = 0;
    return place;
}

static void end_record(binary_writer *out, size_t place) {
    memcpy(out->bytes.items + place, &out->bytes.count, out->width);
}

static void put_text(binary_writer *values, const char *text) {
    put(values, "S", 1);
    put_number(values, strlen(text), 4);
    put(values, text, strlen(text));
}

static void put_id(binary_writer *values, uint64_t id) {
    put(values, "L", 1);
    put_number(values, id, 8);
}

static void put_deflated(binary_writer *values, const char *type, size_t count, const void *numbers) {
    uint8_t packed[128];
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(6);
    size_t size = libdeflate_zlib_compress(deflater, numbers, 4 * count, packed, sizeof packed);
    libdeflate_free_compressor(deflater);
    put(values, type, 1);
    put(values, (const uint32_t[]){(uint32_t)count, 1, (uint32_t)size}, 12);
    put(values, packed, size);
}

// One triangle, in centimetres. The ids differ only beyond a double's precision.
static byte_array binary_triangle(int version) {
    const uint64_t geometry = (1ULL << 60) + 1, node = geometry + 1;
    binary_writer out = {.width = version >= 7500 ? 8 : 4}, values = {0};
    put(&out, "Kaydara FBX Binary  \0\x1a", 23);
    put_number(&out, (uint64_t)version, 4);
    size_t section = start_record(&out, "Objects", 0, &values);
    put_id(&values, node);
    end_record(&out, start_record(&out, "Model", 1, &values));
    put_id(&values, geometry);
    put_text(&values, "");
    put_text(&values, "Mesh");
    size_t object = start_record(&out, "Geometry", 3, &values);
    put_deflated(&values, "f", 9, (const float[]){0, 0, 0, 100, 0, 0, 0, 200, 0});
    end_record(&out, start_record(&out, "Vertices", 1, &values));
    put_deflated(&values, "i", 3, (const int32_t[]){0, 1, -3});
    end_record(&out, start_record(&out, "PolygonVertexIndex", 1, &values));
    end_record(&out, object);
    end_record(&out, section);
    section = start_record(&out, "Connections", 0, &values);
    put_text(&values, "OO");
    put_id(&values, geometry);
    put_id(&values, node);
    end_record(&out, start_record(&out, "C", 3, &values));
    end_record(&out, section);
    free(values.bytes.items);
    return out.bytes;
}

TEST(binary_files_are_read_whole_or_refused) {
    for (int version = 7400; version <= 7500; version += 100) {
        byte_array file = binary_triangle(version);
        ASSERT_NEAR3(bounds_at(scratch_bytes("m.fbx", file.items, file.count), 0).max, f3(1, 2, 0), 1e-6);
        for (size_t size = 0; size < file.count; size += 3)
            assert_refused(scratch_bytes(text_of("%zu.fbx", size), file.items, size), "");
        free(file.items);
    }
}

RUN_TESTS(cmocka_unit_test(each_part_of_a_transform_counts_once),
          cmocka_unit_test(a_child_inherits_scale_in_three_ways), cmocka_unit_test(keys_step_slide_and_curve),
          cmocka_unit_test(whole_turns_about_a_pivot_follow_their_arc),
          cmocka_unit_test(layers_add_or_override_by_their_weight),
          cmocka_unit_test(an_animated_joint_keeps_its_orientation_and_leaves_other_vertices),
          cmocka_unit_test(a_blend_shape_passes_through_its_in_betweens),
          cmocka_unit_test(instances_have_their_own_materials),
          cmocka_unit_test(hidden_nodes_and_lower_lods_are_not_drawn),
          cmocka_unit_test(a_colour_set_counts_once_it_is_painted),
          cmocka_unit_test(a_texture_uses_the_uv_set_that_it_names),
          cmocka_unit_test(a_flaw_is_a_warning_and_strictly_an_error),
          cmocka_unit_test(what_would_not_change_the_picture_is_left_out_without_a_warning),
          cmocka_unit_test(bad_files_are_refused_with_the_place_and_the_cause),
          cmocka_unit_test(binary_files_are_read_whole_or_refused))
