// A mesh's vertices and instances, as src/render/uploads.h and submit.c lay them out.
#include "lib/view.glsl"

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
layout(location = 8) in mat3x4 a_rows;
layout(location = 11) in vec4 a_instance; // The id; -1 if it mirrors, else 1; a random number; and the union in render/draw_list.h.

invariant gl_Position;

vec3 place_point(vec3 point) { return vec4(point, 1.0) * a_rows; }
vec3 place_direction(vec3 direction) { return vec4(direction, 0.0) * a_rows; }

// Through the cofactor matrix, which unlike the inverse survives a scale of zero.
vec3 place_normal(vec3 normal) {
    mat3 m = mat3(a_rows) / largest(abs(a_rows[0].xyz) + abs(a_rows[1].xyz) + abs(a_rows[2].xyz));
    return normalize(normal * mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]))) * a_instance.y;
}

void emit_position(vec3 position) {
    v_position = position;
    gl_Position = u_projection * vec4(position, 1.0);
    gl_ClipDistance[0] = dot(u_clip_plane, vec4(position, 1.0));
#ifdef PASS_TRUTH
    v_id = uint(a_instance.x);
#endif
}
#endif
