// The path that a graphics card takes. Under another name, Mesa's software driver is treated as a card.
#include "support/sight.h"
#include "support/spy.h"

#include "device/gl/state.h"

static device *card(void) {
    setenv("DIORAMA_DEVICE", "gl", 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("force_gl_renderer", "Test Card", 1);
    device *device = device_of(shared_renderer());
    assert_string_equal(device->info.name, "Test Card");
    assert_false(device->info.is_software);
    return device;
}

TEST(a_card_draws_a_world_as_its_reference_picture_shows_it) {
    assert_true(as_gl(card())->has_anisotropy);
    const picture reference = read_picture(SOURCE_FOLDER "/tests/render/worlds/lagoon.png", DIO_CHANNEL_COLOR);
    const picture drawn = picture_of(scene_from("lagoon", NULL), DIO_CHANNEL_COLOR, reference.width, reference.height);
    ASSERT_NEAR(picture_distance(drawn, reference), 0, 3);
}

static const device_backend *real;
static GLint lit_red_bits;

static void note_lit_format(device *device, const render_pass *pass) {
    real->begin_pass(device, pass);
    if (strcmp(pass->label, "opaque") == 0)
        glGetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                              GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, &lit_red_bits);
}

TEST(light_past_the_range_of_half_floats_is_white_and_harms_nothing) {
    static device_backend spy;
    card();
    real = spy_on(shared_renderer(), &spy);
    spy.begin_pass = note_lit_format;
    dio_scene *scene =
        scene_of("{'camera': {'position': [0, 0, 9], 'target': [0, 0, 0]}, 'environment': {'color': 0.2},"
                 "'post': {'bloom': 0.05}, 'objects': ["
                 "{'type': 'cube', 'material': {'emissive': 1e6}},"
                 "{'type': 'plane', 'size': 2, 'rotation': [90, 0, 0], 'position': [0, 0, 1],"
                 "'material': {'opacity': 0.5}}]}");
    const picture drawn = picture_of(scene, DIO_CHANNEL_COLOR, 33, 33);
    assert_int_equal(lit_red_bits, 16);
    ASSERT_NEAR3(centre_pixel(drawn).xyz, splat3(255), 2);
    EACH_PIXEL(x, y, drawn) assert_true(pixel_at(drawn, x, y).x > 64);
    ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 33, 33)).x, 5e5, 1e4);
    assert_int_equal(lit_red_bits, 32);
}

RUN_TESTS(cmocka_unit_test(a_card_draws_a_world_as_its_reference_picture_shows_it),
          cmocka_unit_test(light_past_the_range_of_half_floats_is_white_and_harms_nothing))
