// Public files against other programs' pictures and answers.
#include "support/sight.h"

#include <glob.h>

// Returns its distance from the other program's picture. On OpenGL, it must also be near the CPU device's.
static double draw_reference_scene(const char *name) {
    picture expected = read_picture(data_path(text_of("reference/%s.png", name)), DIO_CHANNEL_COLOR);
    dio_scene *scene = scene_from(data_path(text_of("reference/%s.json", name)), NULL);
    picture drawn = picture_of(scene, DIO_CHANNEL_COLOR, expected.width, expected.height);
    double from_cpu = distance_from_cpu(scene, drawn);
    if (from_cpu > 0) print_message("%s is %.2f from the CPU device's picture\n", name, from_cpu);
    REQUIRE(from_cpu <= 3, "the devices disagree about %s", name);
    return picture_distance(drawn, expected);
}

// Between them, every feature of glTF that is supported. Filament lies a median of 4.2 from the same pictures.
TEST(reference_scenes_look_like_their_pictures) {
    static const char *const names[] = {"AlphaBlendModeTest",
                                        "AnisotropyStrengthTest",
                                        "AttenuationTest",
                                        "IridescenceSuzanne",
                                        "SheenChair",
                                        "TransmissionTest",
                                        "BoxVertexColors",
                                        "CesiumMan",
                                        "ClearCoatTest",
                                        "Duck",
                                        "EmissiveStrengthTest",
                                        "MorphPrimitivesTest",
                                        "MultiUVTest",
                                        "NegativeScaleTest",
                                        "NormalTangentMirrorTest",
                                        "NormalTangentTest",
                                        "SpecularTest",
                                        "Suzanne",
                                        "TextureSettingsTest",
                                        "TextureTransformTest",
                                        "UnlitTest"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        double distance = draw_reference_scene(names[i]);
        REQUIRE(distance < 8, "%s is %g from its picture", names[i], distance);
    }
}

// The other scenes add no feature and take long on a software driver, so they are drawn only when asked for.
TEST(the_devices_agree_on_every_reference_scene) {
    if (!getenv("DIORAMA_TEST_EVERY_SCENE")) skip();
    glob_t found;
    assert_int_equal(glob(text_of("%s/*.png", data_path("reference")), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *file = strrchr(found.gl_pathv[i], '/') + 1;
        draw_reference_scene(text_of("%.*s", (int)(strlen(file) - strlen(".png")), file));
    }
    globfree(&found);
}

TEST(a_variant_changes_the_materials) {
    const char *chair = data_path("gltf/SheenChair/glTF/SheenChair.gltf");
    float4 means[2];
    for (int i = 0; i < 2; i++) {
        dio_scene *scene =
            scene_of("{'environment': {'color': 1, 'background': false}, 'objects': [{'file': '%s', 'variant': '%s'}]}",
                     chair, i ? "Peacock Velvet" : "Mango Velvet");
        means[i] = mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 32, 32));
    }
    REQUIRE(means[0].x > 2 * means[0].z && means[1].x < means[1].z, "the chair is not first orange and then teal");
    ASSERT_CONTAINS(scene_error("{'objects': [{'file': '%s', 'variant': 'Mango'}]}", chair),
                    "did you mean \"Mango Velvet\"");
}

// Its opacity of 0.7 takes much of the map below the cutoff. Counting the map's texels gives the fraction that is left.
TEST(a_mask_cuts_as_much_from_afar) {
    dio_scene *scene = scene_of(
        "{'environment': {'background': 'transparent'},"
        "'camera': {'position': [0, 0, 1], 'target': [0, 0, 0], 'orthographic': 1}, 'objects': [{'file': '%s'}]}",
        data_path("generator/Material_AlphaMask/Material_AlphaMask_06.gltf"));
    for (int side = 256; side >= 64; side /= 4)
        ASSERT_NEAR(mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, side, side)).w, 0.5406, 0.03);
}

static const char *strongest_colour(float4 color) {
    return color.x > 2 * maxf(color.y, color.z)   ? "red"
           : color.y > 2 * maxf(color.x, color.z) ? "green"
           : color.z > 2 * maxf(color.x, color.y) ? "blue"
                                                  : "mixed";
}

TEST(files_that_others_misread_show_the_right_colours_and_area) {
    report report = {0};
    json_object *cases = json_read(&any_file, data_path("ordinary/expected.json"), &report);
    REQUIRE(cases, "%s", report.error);
    json_object_object_foreach(cases, name, expected) {
        json_object *colours = json_member(expected, "colours"), *area = json_member(expected, "area");
        if (!colours && !area) continue;
        dio_scene *scene = scene_of("{'environment': {'color': 1, 'background': 'transparent'},"
                                    "'camera': {'position': [0.5, 0.5, 2], 'target': [0.5, 0.5, 0], 'orthographic': 1},"
                                    "'objects': [{'type': 'model', 'file': '%s/%s'}]}",
                                    data_path("ordinary"), name);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 64, 64);
        if (area) ASSERT_NEAR(mean_pixel(drawn).w, json_object_get_double(area), 0.02);
        for (size_t half = 0; half < json_count(colours); half++)
            assert_string_equal(strongest_colour(pixel_at(drawn, half ? 48 : 16, 32)),
                                json_text(json_object_array_get_idx(colours, half)));
    }
    json_object_put(cases);
}

RUN_TESTS(cmocka_unit_test(the_devices_agree_on_every_reference_scene),
          cmocka_unit_test(a_variant_changes_the_materials),
          cmocka_unit_test(reference_scenes_look_like_their_pictures), cmocka_unit_test(a_mask_cuts_as_much_from_afar),
          cmocka_unit_test(files_that_others_misread_show_the_right_colours_and_area))
