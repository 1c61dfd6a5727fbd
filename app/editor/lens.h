// Between points in the world and points in the window.
#pragma once

#include <cglm/struct.h>
#include <diorama/diorama.h>

typedef struct lens {
    vec3s eye, right, up, forward;
    vec2s centre;     ///< Of the window.
    float pixel_size; ///< In metres: everywhere if it is orthographic, and otherwise 1 m from the eye.
    bool orthographic;
} lens;

typedef struct ray {
    vec3s origin, direction; ///< The direction is of unit length.
} ray;

lens lens_of(const dio_scene *scene, float width, float height);
ray lens_ray(const lens *view, vec2s pixel);
/// False if the point is behind the eye.
bool lens_project(const lens *view, vec3s point, vec2s *pixel);
/// The width in metres of a pixel that shows `point`.
float lens_pixel_size(const lens *view, vec3s point);

static inline vec3s along(vec3s from, vec3s direction, float distance) {
    return glms_vec3_add(from, glms_vec3_scale(direction, distance));
}
/// One column of a dio_object's transform: an axis, or for 3 its position.
static inline vec3s column_of(const float transform[16], int column) {
    return (vec3s){{transform[4 * column], transform[4 * column + 1], transform[4 * column + 2]}};
}
