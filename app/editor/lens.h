// Between points in the world and points in the window.
#pragma once

#include <cglm/struct.h>
#include <diorama/diorama.h>

/// In pixels from the window's top left.
typedef struct pixel_box {
    vec2s min, max;
} pixel_box;

typedef struct lens {
    vec3s eye, right, up, forward;
    vec2s centre;     ///< Of the picture.
    float pixel_size; ///< In metres: everywhere if it is orthographic, and otherwise 1 m from the eye.
    bool orthographic;
} lens;

typedef struct ray {
    vec3s origin, direction; ///< The direction is of unit length.
} ray;

/// For a picture that fills that part of the window.
lens lens_of(dio_camera camera, pixel_box area);
ray lens_ray(const lens *view, vec2s pixel);
/// False if the point is behind the eye.
bool lens_project(const lens *view, vec3s point, vec2s *pixel);
/// The same for the part of a segment that is in front. False if there is none.
bool lens_project_segment(const lens *view, vec3s from, vec3s to, vec2s pixels[2]);
/// The width in metres of a pixel that shows `point`.
float lens_pixel_size(const lens *view, vec3s point);

static inline float aspect_of(pixel_box area) { return (area.max.x - area.min.x) / (area.max.y - area.min.y); }
static inline bool box_holds(pixel_box area, vec2s pixel) {
    return pixel.x >= area.min.x && pixel.x < area.max.x && pixel.y >= area.min.y && pixel.y < area.max.y;
}
static inline vec3s along(vec3s from, vec3s direction, float distance) {
    return glms_vec3_add(from, glms_vec3_scale(direction, distance));
}
/// One column of a transform: an axis, or for 3 its position.
static inline vec3s column_of(const float transform[16], int column) {
    return (vec3s){{transform[4 * column], transform[4 * column + 1], transform[4 * column + 2]}};
}
