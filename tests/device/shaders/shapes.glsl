#pragma shader shapes

uniform Shape {
    vec4 clip_plane;
    float point_size;
    float cutoff; // Fragments whose value is below it are discarded.
} shape;

VARYING float v_value;
flat VARYING int v_vertex;

#ifdef VERTEX
layout(location = 0) in vec4 a_position; // In clip space.
layout(location = 1) in float a_value;
layout(location = 8) in vec4 a_shift;

void main() {
    gl_Position = a_position + a_shift;
    gl_ClipDistance[0] = dot(shape.clip_plane, a_position);
    gl_PointSize = shape.point_size;
    v_value = a_value + a_shift.z;
    v_vertex = gl_VertexID;
}
#endif

#ifdef FRAGMENT
layout(location = 0) out vec4 o_values;
layout(location = 1) out vec4 o_facts;

void main() {
    if (v_value < shape.cutoff) discard;
    o_values = vec4(v_value, dFdx(v_value), dFdy(v_value), 1.0);
    o_facts = vec4(v_vertex, gl_FrontFacing, shape.point_size > 0.0 ? gl_PointCoord : vec2(0.0));
}
#endif
