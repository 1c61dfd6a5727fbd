// Smooths edges after Lottes's FXAA: follow an edge to its nearer end, and blend across it by where the pixel lies on
// that step.
#pragma shader fxaa
#include "render/shaders/maths.glsl"

uniform Fxaa {
    vec2 texel, last_texel;
    bool edges_only; // The target holds a copy of the source. Otherwise every pixel's alpha is made straight.
} fxaa;
uniform sampler2D fxaa_source, fxaa_luma;

out vec4 o_color;

vec4 color_at(vec2 pixels) { return textureLod(fxaa_source, (gl_FragCoord.xy + pixels) * fxaa.texel, 0.0); }

float neighbour_luma(vec2 offset) {
    return texelFetch(fxaa_luma, ivec2(clamp(gl_FragCoord.xy + offset, vec2(0.0), fxaa.last_texel)), 0).x;
}

// The mean of the two sides of an edge.
float edge_luma(vec2 offset, vec2 across) { return 0.5 * (neighbour_luma(offset) + neighbour_luma(offset + across)); }

// How far along `along` the edge runs each way, and whether it ends by getting brighter.
void follow_edge(vec2 across, vec2 along, float level, float tolerance, out vec2 extent, out vec2 change) {
    const float MAX_EXTENT = 16.0;
    extent = change = vec2(0.0);
    float distance = 1.0;
    bvec2 open = bvec2(true);
    do {
        extent = mix(extent, vec2(distance), open);
        if (open.x) change.x = edge_luma(-along * distance, across) - level;
        if (open.y) change.y = edge_luma(along * distance, across) - level;
        open = lessThan(abs(change), vec2(tolerance));
        distance *= 2.0;
    } while (any(open) && distance <= MAX_EXTENT);
}

// How far from its centre a pixel on an edge is read. `sides` are its neighbours: left, right, below and above.
vec2 edge_offset(float center, vec4 sides, float contrast) {
    // At the corner of a stair both second differences are large. A diagonal neighbour tells which way the edge runs
    // on.
    vec4 steps = abs(sides - center);
    vec2 diagonal = vec2(steps.y > steps.x ? 1.0 : -1.0, steps.w > steps.z ? -1.0 : 1.0);
    float upright = 0.5 * abs(neighbour_luma(diagonal) - center) - 0.25 * contrast;
    bool is_level = abs(sides.z + sides.w - 2.0 * center) >= abs(sides.x + sides.y - 2.0 * center) + upright;
    vec2 along = is_level ? vec2(1.0, 0.0) : vec2(0.0, 1.0), pair = is_level ? sides.zw : sides.xy;
    bool toward_second = abs(pair.y - center) > abs(pair.x - center);
    float other = toward_second ? pair.y : pair.x;
    vec2 across = toward_second ? along.yx : -along.yx, extent, change;
    follow_edge(across, along, 0.5 * (center + other), 0.25 * abs(other - center), extent, change);

    bool on_the_step = ((extent.x < extent.y ? change.x : change.y) < 0.0) == (other < center);
    float blend = on_the_step ? 0.5 - (min(extent.x, extent.y) - 0.5) / max(extent.x + extent.y - 1.0, 1.0) : 0.0;
    // A speck has no edge to follow.
    float speck = saturate(abs(dot(sides, vec4(0.25)) - center) / max(contrast, 1e-4));
    return across * max(blend, 0.35 * speck * speck);
}

void main() {
    const float MIN_CONTRAST = 0.05, MIN_RELATIVE_CONTRAST = 0.166;
    float center = neighbour_luma(vec2(0.0));
    vec4 sides = vec4(neighbour_luma(vec2(-1.0, 0.0)), neighbour_luma(vec2(1.0, 0.0)), neighbour_luma(vec2(0.0, -1.0)),
                      neighbour_luma(vec2(0.0, 1.0)));
    float brightest = max(max(center, sides.w), max_component(sides.xyz));
    float contrast = brightest - min(min(center, sides.w), min_component(sides.xyz));
    bool is_edge = contrast > max(MIN_CONTRAST, MIN_RELATIVE_CONTRAST * brightest);
    if (fxaa.edges_only && !is_edge) discard;
    o_color =
        is_edge ? color_at(edge_offset(center, sides, contrast)) : texelFetch(fxaa_source, ivec2(gl_FragCoord.xy), 0);
    if (!fxaa.edges_only) o_color.rgb /= max(o_color.a, 1e-6);
}
