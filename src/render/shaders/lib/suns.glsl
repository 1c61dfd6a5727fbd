// Suns and their cascaded shadow maps. See src/render/cascades.h.
#include "lib/brdf.glsl"

#if SUN_COUNT > 0
// For each sun: toward it, and the tangent of its radius; its light, and its first layer; light space's x axis, and
// the blocker search's radius; the scale and offset from light space's z to depth, and the view's error in pixels.
uniform vec4 u_suns[4 * SUN_COUNT];
uniform vec3 u_cascade_squares[4 * SUN_COUNT]; // Centre and reach in light space, widest first.
uniform vec3 u_cascade_maps[4 * SUN_COUNT];    // Offset and scale from there to uv.

#ifdef FRAGMENT
uniform sampler2DArrayShadow u_sun_shadows;
uniform sampler2DArray u_sun_depths;

const int NO_SHADOW = 0, HARD = 1, PCF = 2;

// A point in a shadow map, and the slope of its surface there, in depth for each unit of uv.
struct Receiver {
    vec2 uv, slope;
    float layer, depth;
};

// Follows the surface where it climbs toward the sun, so that a wide filter does not see it shade itself.
float depth_aside(Receiver r, vec2 offset) { return r.depth + max(dot(r.slope, offset), 0.0); }

float lit_share(Receiver r, vec2 offset) {
    return texture(u_sun_shadows, vec4(r.uv + offset, r.layer, depth_aside(r, offset)));
}

// A tent four texels wide from four bilinear comparisons (Castano).
float filter_pcf(Receiver r) {
    vec2 texel = r.uv * SUN_MAP_SIZE, corner = floor(texel + 0.5), t = texel + 0.5 - corner;
    vec2 near_weight = 3.0 - 2.0 * t, far_weight = 1.0 + 2.0 * t;
    vec2 low = (corner - 2.5 + (2.0 - t) / near_weight + 1.0 - texel) / SUN_MAP_SIZE;
    vec2 high = (corner + 0.5 + t / far_weight - texel) / SUN_MAP_SIZE;
    return (near_weight.y * (near_weight.x * lit_share(r, low) + far_weight.x * lit_share(r, vec2(high.x, low.y))) +
            far_weight.y * (near_weight.x * lit_share(r, vec2(low.x, high.y)) + far_weight.x * lit_share(r, high))) / 16.0;
}

// Percentage-closer soft shadows (Fernando): the penumbra grows with the distance to the average blocker.
// `spread` is its radius in uv for each unit of depth between them.
float filter_pcss(Receiver r, float search_radius, float spread) {
    float noise = pixel_noise(), gap = 0.0, blockers = 0.0;
    vec2 spoke = vec2(cos(2.0 * PI * noise), sin(2.0 * PI * noise));
    for (int i = 0; i < SOFT_TAPS; i++) {
        // Dense near the centre, where a thin blocker close by would otherwise be missed.
        float reach = float(i) / float(SOFT_TAPS - 1) * search_radius;
        float depth = textureLod(u_sun_depths, vec3(r.uv + spoke * reach, r.layer), 0.0).x;
        // Only what stands within the cone from here to the sun's disc can hide any of it.
        bool blocks = depth > depth_aside(r, spoke * reach) && (depth - r.depth) * spread * 2.0 + 2.0 / SUN_MAP_SIZE > reach;
        gap += blocks ? depth - r.depth : 0.0;
        blockers += blocks ? 1.0 : 0.0;
        spoke = GOLDEN_TURN * spoke;
    }
    float radius = clamp(gap / max(blockers, 1.0) * spread, 1.0 / SUN_MAP_SIZE, search_radius), lit = 0.0;
    // A loop, unlike a branch, is cut short by the software driver.
    int taps = radius * SUN_MAP_SIZE > 2.0 ? SOFT_TAPS : blockers > 0.0 ? 4 : 1;
    if (taps == 1) radius = 0.0;
    for (int i = 0; i < taps; i++) {
        lit += lit_share(r, spoke * radius * sqrt((float(i) + 0.5) / float(taps)));
        spoke = GOLDEN_TURN * spoke;
    }
    return lit / float(taps);
}

float sun_visibility(const int sun, const int kind, vec3 position, vec3 normal) {
    vec3 z_axis = u_suns[4 * sun].xyz, x_axis = u_suns[4 * sun + 2].xyz;
    mat3 axes = mat3(x_axis, cross(z_axis, x_axis), z_axis);
    vec3 p = position * axes, n = normal * axes, map = u_cascade_maps[4 * sun], depth_map = u_suns[4 * sun + 3].xyz;
    float cascade = -1.0;
    for (int i = 0; i < 4; i++) {
        vec3 area = u_cascade_squares[4 * sun + i];
        bool inside = max(abs(p.x - area.x), abs(p.y - area.y)) < area.z;
        map = inside ? u_cascade_maps[4 * sun + i] : map;
        cascade = inside ? float(i) : cascade;
    }
    // Stepping off the surface clears its own texels, and the gap between its levels of detail here and in the map.
    n = n.z < 0.0 ? -n : n;
    float texel = 1.0 / (map.z * SUN_MAP_SIZE), simplified = depth_map.z * pixel_size_at(dot(position, u_forward));
    p += n * (texel * (0.7 + length(n.xy)) + 0.7 * simplified);
    vec2 slope = -n.xy / max(n.z, 0.15) * depth_map.x / map.z;
    Receiver r = Receiver(p.xy * map.z + map.xy, slope, u_suns[4 * sun + 1].w + cascade, p.z * depth_map.x + depth_map.y);

    #ifdef WATER
    const bool sharp = true; // Ripples blur a shadow anyway.
#else
    const bool sharp = false;
#endif
    float lit;
    if (kind == HARD || sharp) lit = lit_share(r, vec2(0.0));
    else if (kind == PCF) lit = filter_pcf(r);
    else lit = filter_pcss(r, clamp(u_suns[4 * sun + 2].w * map.z, 2.0 / SUN_MAP_SIZE, 0.05), u_suns[4 * sun].w * map.z / depth_map.x);
    return cascade < 0.0 ? 1.0 : lit;
}

// The light that arrives from a sun at a point.
vec3 sun_arriving(const int sun, const int kind, vec3 position, vec3 normal) {
    return u_suns[4 * sun + 1].rgb * (kind == NO_SHADOW ? 1.0 : sun_visibility(sun, kind, position, normal));
}

vec3 one_sun(Shading p, const int sun, const int kind) {
    return response(p, u_suns[4 * sun].xyz) * sun_arriving(sun, kind, p.position, p.base.normal);
}
#endif
#endif

#ifdef FRAGMENT
vec3 sun_light(Shading p) {
    vec3 sum = vec3(0.0);
#if SUN_COUNT > 0
    sum += one_sun(p, 0, SUN_0_FILTER);
#endif
#if SUN_COUNT > 1
    sum += one_sun(p, 1, SUN_1_FILTER);
#endif
#if SUN_COUNT > 2
    sum += one_sun(p, 2, SUN_2_FILTER);
#endif
#if SUN_COUNT > 3
    sum += one_sun(p, 3, SUN_3_FILTER);
#endif
    return sum;
}
#endif
