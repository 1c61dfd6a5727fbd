// The picture that is drawn for a mirror or a sheet of water. See planar_reflections.h.

uniform Reflection {
    vec2 uv_scale, uv_offset; // From the view's uv.
} reflection;
uniform sampler2D reflection_picture; // Not bound if only the environment is reflected.

vec4 reflection_at(vec2 uv) {
    return textureLod(reflection_picture, uv * reflection.uv_scale + reflection.uv_offset, 0.0);
}
