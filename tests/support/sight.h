// Where each pixel looks, for comparing pictures with ray-traced answers.
#pragma once

#include "support/pictures.h"

/// Through a pixel's centre. `step` advances one metre along the view axis, so that distances along it are depths.
typedef struct sight {
    float3 origin, step;
} sight;

static inline sight sight_of(const dio_scene *scene, picture drawn, int x, int y) {
    camera lens = scene_camera(scene->contents, (float)drawn.width / (float)drawn.height);
    float pixel = (lens.orthographic > 0 ? lens.orthographic : 2 * tanf(lens.fov / 2)) / (float)drawn.height;
    float3 aside = scale3(f3((float)(2 * x + 1 - drawn.width), (float)(drawn.height - 2 * y - 1), 0), pixel / 2);
    float3 ahead = f3(0, 0, -1);
    if (lens.orthographic > 0)
        return (sight){transform_point(&lens.pose, aside), transform_direction(&lens.pose, ahead)};
    return (sight){lens.pose.column[3].xyz, transform_direction(&lens.pose, add3(aside, ahead))};
}

static inline float3 sight_at(sight line, float depth) { return add_scaled3(line.origin, line.step, depth); }

/// Where it meets the plane y = 0.
static inline float3 sight_on_ground(sight line) { return sight_at(line, -line.origin.y / line.step.y); }

/// How near the whole line comes to a point.
static inline float sight_distance(sight line, float3 point) {
    return length3(cross3(sub3(point, line.origin), normalize3(line.step)));
}

/// The point that a pixel of a depth picture shows.
static inline float3 point_seen(const dio_scene *scene, picture depth, int x, int y) {
    return sight_at(sight_of(scene, depth, x, y), pixel_at(depth, x, y).x);
}

/// A white material that is purely diffuse: it radiates its irradiance over pi.
#define CHALK "{'base_color': [1, 1, 1], 'specular': 0}"
/// A camera that looks straight down from 50 m on a square of the given side, with -Z at the top.
#define FROM_ABOVE(side) \
    "'camera': {'position': [0, 50, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], 'orthographic': " #side "}"
