// A driver that has OpenGL 3.3 and nothing more. Later versions forgive what that one does not.
#include "support/sight.h"

TEST(shadows_need_no_extension) {
    setenv("DIORAMA_DEVICE", "gl", 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3", 1);
    setenv("MESA_GLSL_VERSION_OVERRIDE", "330", 1);
    setenv("MESA_EXTENSION_OVERRIDE", "-GL_ARB_ES2_compatibility -GL_ARB_clip_control", 1);
    // The cube moves, so its shadow is drawn over a copy of the depth map.
    dio_scene *scene = scene_of(
        "{'camera': {'position': [0, 9, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], 'orthographic': 8}, 'objects': ["
        "{'type': 'sun', 'direction': [1, -1, 0], 'intensity': 3.14159},"
        "{'type': 'plane', 'size': 8, 'material': {'base_color': 1, 'specular': 0}},"
        "{'type': 'cube', 'position': {'keys': [[0, [0, 2, 0]], [1, [0, 3, 0]]]}}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 32, 32);
    ASSERT_NEAR(pixel_at(drawn, 24, 16).x, 0, 0.01);
    ASSERT_NEAR(pixel_at(drawn, 8, 16).x, sqrt(0.5), 0.01);
}

RUN_TESTS(cmocka_unit_test(shadows_need_no_extension))
