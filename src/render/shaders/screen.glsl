// Makes something to look at from a picture or from the ground truth.
#include "lib/screen.glsl"

uniform float u_focus; // The distance that is shown as mid-grey.

#ifdef FRAGMENT
uniform sampler2D u_source, u_edges;
uniform usampler2D u_ids;
out vec4 o_color;

const vec3 BACKDROP = vec3(0.09, 0.1, 0.11);

vec3 shown(vec4 source) {
#if defined(PLAIN)
    return source.rgb;
#elif defined(CHEQUERED)
    vec2 square = floor(v_uv / u_pixel * u_pixel.y * 36.0);
    return mix(vec3(0.2 + 0.04 * mod(square.x + square.y, 2.0)), source.rgb, source.a);
#else
    if (source.w == 0.0) return BACKDROP;
#if defined(DEPTH)
    return vec3(1.0 / (1.0 + abs(source.w) / u_focus));
#elif defined(NORMAL)
    return source.xyz * 0.5 + 0.5;
#elif defined(ID)
    // Steps of the golden ratio round the colour wheel keep neighbouring ids apart.
    float hue = fract(float(textureLod(u_ids, v_uv, 0.0).x & 0xffffu) * 0.618034);
    return 0.58 + 0.36 * cos(6.283185 * (hue + vec3(0.0, 1.0, 2.0) / 3.0));
#else
    return vec3(0.2, 0.22, 0.26) * (0.7 + 0.6 * abs(dot(source.xyz, u_forward)) + 0.2 * source.y);
#endif
#endif
}

void main() {
    o_color = vec4(shown(textureLod(u_source, v_uv, 0.0)), 1.0);
#ifdef EDGES
    if (textureLod(u_edges, v_uv, 0.0).w != 0.0) o_color.rgb = mix(o_color.rgb, vec3(0.75, 0.9, 1.0), 0.7);
#endif
}
#endif
