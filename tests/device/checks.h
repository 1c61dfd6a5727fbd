// The CPU device's checks. They do without cmocka, so that they can be cross-compiled.
//
// Their inputs come from plain arithmetic, never from libm, so that every processor is given the same bits.
#pragma once

#include "base/memory.h"
#include "base/random.h"
#include "device/device.h"
#include "device/shaders/shaders.h"

#include <stdio.h>

#define CHECK(condition, ...)                               \
    do {                                                    \
        if (!(condition)) {                                 \
            fprintf(stderr, "%s:%d: ", __FILE__, __LINE__); \
            fprintf(stderr, __VA_ARGS__);                   \
            fputc('\n', stderr);                            \
            abort();                                        \
        }                                                   \
    } while (0)

/// Bottom row first, and valid until the check ends. Whatever is read joins the check's hash.
const void *read_area(const texture *texture, rectangle area);
static inline const void *read_all(const texture *texture) { return read_area(texture, whole_texture(texture)); }

/// Freed when the check ends.
const texture *new_texture(device *device, texture_spec spec);
static inline const texture *new_target(device *device, texture_format format, int width, int height) {
    return new_texture(device, (texture_spec){format, width, height, .usage = USAGE_TARGET});
}

static inline float4 random4(random_stream *random, float low, float high) {
    float4 made;
    for (int i = 0; i < 4; i++) made.at[i] = random_range(random, low, high);
    return made;
}

// translator.c
void scalar_functions_match_c(device *device);
void vector_functions_match_c(device *device);
void branches_and_loops_match_c(device *device);
void derivatives_match_finite_differences(device *device);
// samplers.c
void filters_match_a_plain_sampler(device *device);
void other_lookups_match(device *device);
void wild_coordinates_stay_in_the_texture(device *device);
// rasteriser.c
void triangles_match_ray_casting(device *device);
void samples_match_ray_casting(device *device);
void shared_edges_cover_each_pixel_once(device *device);
void closed_meshes_round_the_eye_leave_no_hole(device *device);
void points_are_squares(device *device);
void lines_cover_one_pixel_of_each_step(device *device);
// extremes.c
void wild_draws_stay_in_their_scissor(device *device);
void a_million_triangles_fit_in_one_tile(device *device);
void the_largest_target_is_exact_in_its_corners(device *device);
