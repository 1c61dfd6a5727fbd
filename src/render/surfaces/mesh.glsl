// A mesh's vertices and instances, as resources/uploads.c and draw/submit.c lay them out.
#include "render/shaders/view.glsl"

VARYING vec3 v_position;
#ifdef PASS_TRUTH
flat VARYING uint v_id;
#endif

#ifdef VERTEX
layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec4 a_tangent;
layout(location = 3) in vec2 a_uv0;
layout(location = 4) in vec2 a_uv1;
layout(location = 5) in vec4 a_color;
layout(location = 6) in vec4 a_anchor;
layout(location = 7) in float a_sway;
layout(location = 8) in mat3x4 a_rows; // Of the instance's transform.
layout(location = 11) in vec4 a_instance;

float instance_handedness() { return a_instance.y; } // -1 if it mirrors, else 1.
float instance_random() { return a_instance.z; }
float instance_parameter() { return a_instance.w; } // The union in draw/draw_list.h.

vec3 transform_point(vec3 point) { return vec4(point, 1.0) * a_rows; }
vec3 transform_direction(vec3 direction) { return vec4(direction, 0.0) * a_rows; }

vec3 instance_scale() {
    return sqrt(a_rows[0].xyz * a_rows[0].xyz + a_rows[1].xyz * a_rows[1].xyz + a_rows[2].xyz * a_rows[2].xyz);
}

// Through the cofactor matrix, which unlike the inverse survives a scale of zero.
vec3 transform_normal(vec3 normal) {
    mat3 m = mat3(a_rows) * (1.0 / max_component(abs(a_rows[0].xyz) + abs(a_rows[1].xyz) + abs(a_rows[2].xyz)));
    return normalize(normal * mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]))) * instance_handedness();
}

void emit_position(vec3 position) {
    v_position = position;
    set_clip_position(position);
#ifdef PASS_TRUTH
    v_id = uint(a_instance.x);
#endif
}
#else
// Of the triangle itself, on the side that is seen.
vec3 face_normal() {
    vec3 across = cross(normalize(dFdx(v_position)), normalize(dFdy(v_position)));
    return normalize_or(across * view.handedness, -view.forward);
}
#endif
