#include "image/studio.h"

#include "image/panorama.h"

typedef struct soft_box {
    float3 toward;
    float2 half_size; ///< As tangents of angles.
    float radiance;
} soft_box;

static const soft_box soft_boxes[] = {
    {{{-0.35f, 0.70f, 0.80f}}, {{0.42f, 0.32f}}, 8.0f},  // The key: high, and to the camera's left.
    {{{1.00f, 0.18f, 0.15f}}, {{0.35f, 0.50f}}, 2.0f},   // The fill.
    {{{-0.85f, 0.35f, -0.55f}}, {{0.12f, 0.60f}}, 6.0f}, // Two strips behind, which draw the outline.
    {{{0.35f, 0.45f, -0.90f}}, {{0.12f, 0.50f}}, 4.0f},
    {{{0.00f, 1.00f, -0.05f}}, {{0.50f, 0.50f}}, 1.2f}, // The top light.
};

static float lights_toward(float3 direction) {
    float radiance = mixf(0.22f, 0.42f, smoothstep(-0.35f, 0.25f, direction.y));
#pragma GCC unroll 8 // Each box's axes then become constants.
    for (size_t i = 0; i < COUNT_OF(soft_boxes); i++) {
        const soft_box *box = &soft_boxes[i];
        float3 axis = normalize3(box->toward), across = normalize3(cross3(axis, f3(0, 1, 0)));
        float depth = dot3(direction, axis);
        if (depth <= 0) continue;
        float x = fabsf(dot3(direction, across)) / (depth * box->half_size.x);
        float y = fabsf(dot3(direction, cross3(across, axis))) / (depth * box->half_size.y);
        radiance += box->radiance * smoothstep(1.1f, 0.75f, x) * smoothstep(1.1f, 0.75f, y);
    }
    return radiance;
}

static float backdrop_toward(float3 direction) { return mixf(0.40f, 0.66f, smoothstep(-0.75f, 0.05f, direction.y)); }

static image *paint(int width, int height, float (*radiance)(float3 direction), report *report) {
    image *panorama = image_create(width, height, IMAGE_RGBA32F, report);
    for (int y = 0; panorama && y < height; y++)
        for (int x = 0; x < width; x++) {
            float3 direction = panorama_direction(f2((x + 0.5f) / width, (y + 0.5f) / height));
            panorama->colors[y * width + x] = with_w(splat3(radiance(direction)), 1);
        }
    return panorama;
}

image *studio_lights(report *report) { return paint(256, 128, lights_toward, report); }

image *studio_backdrop(report *report) { return paint(1, 128, backdrop_toward, report); }
