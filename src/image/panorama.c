#include "image/panorama.h"

#include "image/bilinear.h"

#include <assert.h>

float3 panorama_direction(float2 uv) {
    float longitude = 2 * PI * (uv.x - 0.5f), radius = sinf(PI * uv.y);
    return f3(radius * cosf(longitude), cosf(PI * uv.y), radius * sinf(longitude));
}

float2 panorama_uv(float3 direction) {
    float radius = length2(f2(direction.x, direction.z));
    return f2(0.5f + atan2f(direction.z, direction.x) / (2 * PI), atan2f(radius, direction.y) / PI);
}

float3 panorama_sample(const image *panorama, float3 direction) {
    assert(panorama->format == IMAGE_RGBA32F);
    float2 uv = panorama_uv(direction);
    float width = (float)panorama->width, last = width - 1;
    float x = uv.x * width - 0.5f, y = uv.y * (float)panorama->height - 0.5f;
    if (x < 0) x += width;
    float3 color = sample_bilinear(panorama, x, y);
    return x > last ? mix3(color, sample_bilinear(panorama, 0, y), x - last) : color;
}

static float3 sample_faces(image *const faces[6], float3 direction) {
    // Each face's directions of growing column and growing row, from the OpenGL specification.
    static const float3 axes[6][2] = {
        {{{0, 0, -1}}, {{0, -1, 0}}}, {{{0, 0, 1}}, {{0, -1, 0}}}, {{{1, 0, 0}}, {{0, 0, 1}}},
        {{{1, 0, 0}}, {{0, 0, -1}}},  {{{1, 0, 0}}, {{0, -1, 0}}}, {{{-1, 0, 0}}, {{0, -1, 0}}},
    };
    direction.x = -direction.x;
    float3 size = abs3(direction);
    int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    int face = 2 * axis + (direction.at[axis] < 0);
    float half_side = 0.5f * (float)faces[face]->width;
    float3 point = scale3(direction, half_side / size.at[axis]);
    return sample_bilinear(faces[face], dot3(point, axes[face][0]) + half_side - 0.5f,
                           dot3(point, axes[face][1]) + half_side - 0.5f);
}

typedef struct unfolding {
    image *const *faces;
    image *panorama;
    float3 *horizon; ///< The direction of each half column, on the equator.
} unfolding;

/// Four samples for each texel: toward its corners a face is finer than the panorama, and one could miss a sun.
static void unfold_row(void *context, size_t y) {
    const unfolding *job = context;
    int width = job->panorama->width;
    float4 *row = job->panorama->colors + y * width;
    for (int half = 0; half < 2; half++) {
        float3 meridian =
            panorama_direction(f2(0.5f, ((float)y + 0.25f + 0.5f * (float)half) / (float)job->panorama->height));
        for (int x = 0; x < 2 * width; x++) {
            float3 direction = f3(job->horizon[x].x * meridian.x, meridian.y, job->horizon[x].z * meridian.x);
            row[x / 2] = add_scaled4(row[x / 2], with_w(sample_faces(job->faces, direction), 1), 0.25f);
        }
    }
}

static bool check_faces(image *const faces[6], report *report) {
    for (int face = 0; face < 6; face++) {
        int width = faces[face]->width, height = faces[face]->height, side = faces[0]->width;
        if (width != height) return FAIL(report, "face %d is %dx%d pixels, not square", face + 1, width, height);
        if (width != side)
            return FAIL(report, "face %d is %dx%d pixels, but the first is %dx%d", face + 1, width, height, side, side);
    }
    return true;
}

image *panorama_from_faces(image *const faces[6], workers *pool, report *report) {
    if (!check_faces(faces, report)) return NULL;
    int width = 4 * faces[0]->width, height = width / 2;
    image *panorama = image_create(width, height, IMAGE_RGBA32F, report);
    if (!panorama) return NULL;
    unfolding job = {faces, panorama, allocate(2 * width, sizeof(float3))};
    for (int x = 0; x < 2 * width; x++)
        job.horizon[x] = panorama_direction(f2(((float)x + 0.5f) / (float)(2 * width), 0.5f));
    workers_run(pool, height, unfold_row, &job);
    free(job.horizon);
    return panorama;
}
