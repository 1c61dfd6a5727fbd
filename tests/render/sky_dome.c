// The fine clouds are baked only where views look, which no picture may show.
#include "support/pictures.h"

static picture sky_picture(dio_scene *scene, const dio_camera *lens) {
    return picture_with(
        scene,
        (dio_render_options){
            .width = 120, .height = 80, .quality = DIO_QUALITY_LOW, .channel = DIO_CHANNEL_RADIANCE, .camera = lens});
}

static dio_camera looking(float3 forward, float3 up, float fov) {
    dio_camera lens = {.fov = fov};
    const matrix pose = matrix_look_along(splat3(0), forward, up);
    memcpy(lens.pose, &pose, sizeof pose);
    return lens;
}

TEST(a_view_is_the_same_whatever_was_seen_before) {
    enum { VIEWS = 3 };
    dio_scene *scene = at_time(scene_of("{'environment': {'sky': {'clouds': 0.4}}}"), 100);
    dio_scene *other = scene_of("{'environment': {'sky': {'clouds': 0.4, 'haze': 9}}}");
    const dio_camera lenses[VIEWS] = {looking(f3(1, 0.1f, 0.4f), f3(0.3f, 1, 0), 50),
                                      looking(f3(-0.2f, 1, 0), f3(0, 0, 1), 5),
                                      looking(f3(0, -1, -0.5f), f3(0, 1, 0), 150)};
    // What a view fails to bake is left as the other sky had it, and is then baked by these two.
    const dio_camera all_round[] = {looking(f3(0, 1, 0), f3(0, 0, 1), 179), looking(f3(0, -1, 0), f3(0, 0, 1), 179)};
    sky_picture(other, &all_round[0]);
    picture first[VIEWS];
    for (int i = 0; i < VIEWS; i++) first[i] = sky_picture(scene, &lenses[i]);
    for (size_t i = 0; i < COUNT_OF(all_round); i++) sky_picture(scene, &all_round[i]);
    for (int i = 0; i < VIEWS; i++) {
        assert_true(same_pixels(first[i], sky_picture(scene, &lenses[i])));
        EACH_PIXEL(x, y, first[i]) assert_true(pixel_at(first[i], x, y).z > 0);
    }
}

RUN_TESTS(cmocka_unit_test(a_view_is_the_same_whatever_was_seen_before))
