#include "support/support.h"

#include "base/random.h"
#include "image/panorama.h"

TEST(directions_and_places_correspond) {
    ASSERT_NEAR3(panorama_direction(f2(0.5f, 0.5f)), f3(1, 0, 0), 1e-6);
    ASSERT_NEAR3(panorama_direction(f2(0.75f, 0.5f)), f3(0, 0, 1), 1e-6);
    ASSERT_NEAR3(panorama_direction(f2(0.3f, 0)), f3(0, 1, 0), 1e-6);
    random_stream random = random_start(1, 0);
    for (int trial = 0; trial < 1000; trial++) {
        float3 direction = random_direction(&random);
        ASSERT_NEAR3(panorama_direction(panorama_uv(scale3(direction, 3))), direction, 1e-5);
    }
}

TEST(sampling_wraps_round) {
    image *panorama = image_create(4, 1, IMAGE_RGBA32F, &(report){0});
    panorama->colors[0].x = 8;
    ASSERT_NEAR(panorama_sample(panorama, panorama_direction(f2(0.0625f, 0.2f))).x, 6, 1e-4);
    ASSERT_NEAR(panorama_sample(panorama, panorama_direction(f2(0.9375f, 0.9f))).x, 2, 1e-4);
    image_release(panorama);
}

// Each face is a photograph from the centre, of a world whose colour is its direction.
TEST(six_photographs_join_up) {
    enum { SIDE = 32 };
    const float3 forward[6] = {f3(-1, 0, 0), f3(1, 0, 0), f3(0, 1, 0), f3(0, -1, 0), f3(0, 0, 1), f3(0, 0, -1)};
    image *faces[6];
    report report = {0};
    for (int face = 0; face < 6; face++) {
        float3 up = face == 2 ? f3(0, 0, -1) : face == 3 ? f3(0, 0, 1) : f3(0, 1, 0), right = cross3(forward[face], up);
        faces[face] = image_create(SIDE, SIDE, IMAGE_RGBA32F, &report);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++) {
                float3 point = add_scaled3(forward[face], right, (float)(2 * x + 1) / SIDE - 1);
                faces[face]->colors[y * SIDE + x].xyz =
                    normalize3(add_scaled3(point, up, 1 - (float)(2 * y + 1) / SIDE));
            }
    }
    image *panorama = panorama_from_faces(faces, NULL, &report);
    assert_int_equal(panorama->width, 4 * SIDE);
    random_stream random = random_start(2, 0);
    for (int trial = 0; trial < 2000; trial++) {
        float3 direction = random_direction(&random);
        ASSERT_NEAR3(panorama_sample(panorama, direction), direction, 0.025);
    }

    image_release(faces[3]);
    faces[3] = image_create(8, 8, IMAGE_RGBA32F, &report);
    assert_null(panorama_from_faces(faces, NULL, &report));
    ASSERT_CONTAINS(report.error, "face 4 is 8x8 pixels, but the first is 32x32");
    for (int face = 0; face < 6; face++) image_release(faces[face]);
    image_release(panorama);
}

RUN_TESTS(cmocka_unit_test(directions_and_places_correspond), cmocka_unit_test(sampling_wraps_round),
          cmocka_unit_test(six_photographs_join_up))
