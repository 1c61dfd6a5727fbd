// What glTF's cameras, samplers and extensions do to the picture.
#include "formats/gltf_quad.h"
#include "support/sight.h"

#define FROM_THE_FRONT "'camera': {'position': [0, 0, 5], 'target': [0, 0, 0], 'orthographic': 2}"
#define UNLIT_QUAD(factors) \
    QUAD_MESH ",'materials':[{'pbrMetallicRoughness':{" factors "},'extensions':{'KHR_materials_unlit':{}}}]"

TEST(a_narrow_picture_shows_a_cameras_whole_frame) {
    // The square is at the right edge of a frame that is 8 m by 4 m.
    static const char *const lenses[] = {"'orthographic','orthographic':{'xmag':4,'ymag':2,'znear':1,'zfar':9}",
                                         "'perspective','perspective':{'yfov':1.5707963,'aspectRatio':2,'znear':1}"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        quad_file quad = quad_start();
        quad_finish(
            &quad, "lens.gltf",
            text_of(UNLIT_QUAD("") ",'cameras':[{'type':%s}],'nodes':[{'mesh':0,'translation':[3,0,-2]},{'camera':0}]",
                    lenses[i]));
        dio_scene *scene = scene_of("{'camera': {'use': '0'}, 'objects': [{'type': 'model', 'file': 'lens.gltf'}]}");
        for (int width = 16; width <= 64; width *= 4) {
            const picture drawn = picture_of(scene, DIO_CHANNEL_ID, width, 16);
            int covered = 0;
            EACH_PIXEL(x, y, drawn) covered += pixel_at(drawn, x, y).x > 0;
            assert_int_equal(covered, width == 16 ? 4 * 4 : 8 * 8);
        }
    }
}

static picture stripes_under(int minify, int side) {
    enum { SIZE = 40 };
    uint8_t texels[SIZE * SIZE][4];
    for (int i = 0; i < SIZE * SIZE; i++) memcpy(texels[i], i % 2 ? "\0\377\0\377" : "\377\0\0\377", 4);
    scratch_picture("stripes.png", (picture){SIZE, SIZE, DIO_CHANNEL_COLOR, texels});
    quad_file quad = quad_start();
    quad_finish(
        &quad, "stripes.gltf",
        text_of(UNLIT_QUAD("'baseColorTexture':{'index':0}") ",'nodes':[{'mesh':0}],'images':[{'uri':'stripes.png'}],"
                                                             "'textures':[{'source':0,'sampler':0}],'samplers':[{'"
                                                             "magFilter':9728,'minFilter':%d}]",
                minify));
    return picture_of(scene_of("{" FROM_THE_FRONT ", 'objects': [{'type': 'model', 'file': 'stripes.gltf'}]}"),
                      DIO_CHANNEL_RADIANCE, side, side);
}

TEST(nearest_filters_never_blend_texels_but_still_use_mip_levels) {
    static const int filters[] = {9728, 9984, 9986};
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        for (int side = 32; side <= 64; side *= 2) {
            const picture drawn = stripes_under(filters[i], side);
            EACH_PIXEL(x, y, drawn) ASSERT_NEAR(fabsf(pixel_at(drawn, x, y).x - pixel_at(drawn, x, y).y), 1, 0.01);
        }
        if (i > 0) ASSERT_NEAR3(centre_pixel(stripes_under(filters[i], 9)).xyz, f3(0.5f, 0.5f, 0), 0.02);
    }
}

TEST(an_animated_material_shows_at_each_time) {
    quad_file quad = quad_start();
    const int colors = ACCESSOR(&quad, 4, 1, 0, 0, 1, 0, 0, 1, 1);
    quad_finish(&quad, "fade.gltf",
                text_of(UNLIT_QUAD("") ",'nodes':[{'mesh':0}],%s",
                        pointer_clip("/materials/0/pbrMetallicRoughness/baseColorFactor", colors)));
    dio_scene *scene = scene_of("{" FROM_THE_FRONT ", 'objects': [{'type': 'model', 'file': 'fade.gltf'}]}");
    for (int i = 0; i < 4; i++) {
        const float time = 0.25f * (float)i;
        ASSERT_NEAR3(centre_pixel(picture_of(at_time(scene, time), DIO_CHANNEL_RADIANCE, 4, 4)).xyz,
                     f3(1 - time, 0, time), 0.01);
    }
}

// How far, for each colour, a pane at 45 degrees shifts the edge of a white card behind it.
static float3 shifts_through(float dispersion) {
    quad_file quad = quad_start();
    quad_finish(
        &quad, "pane.gltf",
        text_of(QUAD_MESH
                ",'nodes':[{'mesh':0,'scale':[2,2,2],'rotation':[0,0.3826834,0,0.9238795]}],'materials':[{"
                "'pbrMetallicRoughness':{'metallicFactor':0,'roughnessFactor':0},'extensions':{"
                "'KHR_materials_transmission':{'transmissionFactor':1},'KHR_materials_specular':{'specularFactor':0},"
                "'KHR_materials_volume':{'thicknessFactor':0.5},'KHR_materials_dispersion':{'dispersion':%g}}}]",
                dispersion));
    dio_scene *scene = scene_of(
        "{" FROM_THE_FRONT ", 'environment': {'color': 0}, 'objects': [{'type': 'model', 'file': 'pane.gltf'},"
        "{'type': 'cube', 'scale': [4, 8, 1], 'position': [2, 0, -4], 'material': {'unlit': true, 'base_color': 1}}]}");
    assert_true(dio_scene_export(scene, scratch_path("again.glb"), NULL));
    const picture drawn =
        picture_of(scene_of("{" FROM_THE_FRONT
                            ", 'environment': {'color': 0}, 'objects': [{'type': 'model', 'file': 'again.glb'}]}"),
                   DIO_CHANNEL_RADIANCE, 128, 128);
    float3 shifts = splat3(1);
    for (int x = 0; x < 128; x++) shifts = add_scaled3(shifts, pixel_at(drawn, x, 64).xyz, -2.0f / 128);
    return shifts;
}

TEST(dispersion_bends_each_colour_by_snells_law_and_survives_export) {
    const float3 plain = shifts_through(0), split = shifts_through(16);
    for (int i = 0; i < 3; i++) {
        const float ior = 1.5f + 0.2f * (float)(i - 1);
        ASSERT_NEAR(plain.at[i], sinf(PI / 4 - asinf(sinf(PI / 4) / 1.5f)), 0.01);
        ASSERT_NEAR(split.at[i], sinf(PI / 4 - asinf(sinf(PI / 4) / ior)), 0.01);
    }
}

RUN_TESTS(cmocka_unit_test(a_narrow_picture_shows_a_cameras_whole_frame),
          cmocka_unit_test(nearest_filters_never_blend_texels_but_still_use_mip_levels),
          cmocka_unit_test(an_animated_material_shows_at_each_time),
          cmocka_unit_test(dispersion_bends_each_colour_by_snells_law_and_survives_export))
