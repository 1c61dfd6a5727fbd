// Smooths edges after Lottes's FXAA: follow an edge to its nearer end, and blend across it by where the pixel lies on that step.
#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform sampler2D u_source, u_source_texels; // The same picture, filtered and not. The second is three times as cheap.
out vec4 o_color;

float brightness(vec4 c) {
    float y = dot(c.rgb, vec3(0.3, 0.55, 0.15));
#ifdef LINEAR
    y = sqrt(y / (1.0 + y));
#endif
#ifdef TRANSPARENT
    y += c.a; // So that black against nothing is an edge too.
#endif
    return y;
}

float brightness_at(vec2 pixels) { return brightness(textureLod(u_source, v_uv + pixels * u_pixel, 0.0)); }

float brightness_of(vec2 neighbour) { return brightness(textureLod(u_source_texels, v_uv + neighbour * u_pixel, 0.0)); }

// How far along `along` the edge through `start` runs each way, and whether it ends by getting brighter.
void follow_edge(vec2 start, vec2 along, float level, float tolerance, bool is_edge, out vec2 reach, out vec2 change) {
    reach = vec2(0.0);
    change = vec2(is_edge ? 0.0 : 1e3);
    float stride = 1.0;
    bvec2 open = bvec2(is_edge);
    do {
        reach += vec2(open) * stride;
        vec2 seen = vec2(brightness_at(start - along * reach.x), brightness_at(start + along * reach.y)) - level;
        change = mix(change, seen, open);
        open = lessThan(abs(change), vec2(tolerance));
        stride *= 1.5;
    } while (any(open) && stride < 10.0);
}

void main() {
    float center = brightness_of(vec2(0.0));
    float left = brightness_of(vec2(-1.0, 0.0)), right = brightness_of(vec2(1.0, 0.0));
    float below = brightness_of(vec2(0.0, -1.0)), above = brightness_of(vec2(0.0, 1.0));
    float brightest = max(max(center, max(left, right)), max(below, above));
    float contrast = brightest - min(min(center, min(left, right)), min(below, above));
    bool is_edge = contrast > max(0.04, 0.125 * brightest);

    // At the corner of a stair both second differences are large. A diagonal neighbour tells whether the edge runs on upright.
    vec2 diagonal = vec2(abs(right - center) > abs(left - center) ? 1.0 : -1.0, abs(above - center) > abs(below - center) ? -1.0 : 1.0);
    float upright = 0.5 * abs(brightness_of(diagonal) - center) - 0.25 * contrast;
    bool level = abs(below + above - 2.0 * center) >= abs(left + right - 2.0 * center) + upright;
    vec2 along = level ? vec2(1.0, 0.0) : vec2(0.0, 1.0), sides = level ? vec2(below, above) : vec2(left, right);
    bool toward_second = abs(sides.y - center) > abs(sides.x - center);
    float other = toward_second ? sides.y : sides.x;
    vec2 across = toward_second ? along.yx : -along.yx, reach, change;
    follow_edge(0.5 * across, along, 0.5 * (center + other), 0.25 * abs(other - center), is_edge, reach, change);

    float nearer_change = reach.x < reach.y ? change.x : change.y;
    bool on_the_step = (nearer_change < 0.0) == (other < center);
    float blend = on_the_step ? 0.5 - (min(reach.x, reach.y) - 0.5) / max(reach.x + reach.y - 1.0, 1.0) : 0.0;
    // A speck has no edge to follow.
    float speck = saturate(abs(0.25 * (left + right + below + above) - center) / max(contrast, 1e-4));
    blend = is_edge ? max(blend, 0.35 * speck * speck) : 0.0;
    o_color = textureLod(u_source, v_uv + across * blend * u_pixel, 0.0);
#if defined(TRANSPARENT) && !defined(LINEAR)
    o_color.rgb /= max(o_color.a, 1e-6);
#endif
}
#endif
