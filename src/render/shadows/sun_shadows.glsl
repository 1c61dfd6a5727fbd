// Suns and their cascaded shadow maps. See cascades.h.
#include "render/shaders/view.glsl"
#include "render/shadows/cloud_shadows.glsl"
#include "render/shadows/tent_filter.glsl"

const int SHADOW_NONE = 0, SHADOW_HARD = 1, SHADOW_PCF = 2, SHADOW_PCSS = 3, MAX_CASCADES = 5;

// Its light space is relative to the eye, and has +Z toward the sun.
struct Sun {
    vec3 toward;
    float tan_radius;
    vec3 color;
    int shadow;
    vec3 x_axis;
    float search_radius; // For PCSS's blockers, in metres.
    vec3 y_axis;
    float first_layer;
    float depth_scale, depth_offset; // From light space's z.
    int cascade_count;
};

struct Cascade {
    vec2 center; // In light space.
    vec2 uv_offset;
    float half_size, uv_scale;
};

struct CrownSway {
    vec2 corner; // Of `suns_crowns`, in the first sun's light space.
    float texels_per_metre, time;
    float largest_shift; // In metres. Where a pixel is larger, nothing would be seen to move.
    vec2 wind_velocity, wind_direction;
};

uniform Suns {
    int count;
    bool has_pcf, has_pcss;
    float map_size, map_texel;
    int pcss_taps;
    CloudShadows clouds;
    CrownSway sway;
    Sun at[4];
    Cascade cascades[20]; // Five for each sun, widest first.
} suns;
uniform sampler2DArrayShadow suns_shadow_maps;
uniform sampler2DArray suns_depths; // The same maps, unfiltered.
uniform sampler2D suns_cloud_dome, suns_crowns;

// A point in a shadow map, and the slope of its surface there, in depth for each unit of uv.
struct Receiver {
    vec2 uv, slope;
    float layer, depth;
};

#include "render/shadows/crown_sway.glsl"

// Follows the surface where it climbs toward the sun, so that a wide filter does not see it shade itself.
float receiver_depth(Receiver r, vec2 offset) { return r.depth + max(dot(r.slope, offset), 0.0); }

float shadow_tap(Receiver r, vec2 offset) {
    return texture(suns_shadow_maps, vec4(r.uv + offset, r.layer, receiver_depth(r, offset)));
}

float filter_pcf(Receiver r) {
    return shadow_tent(suns_shadow_maps, vec4(r.uv, r.layer, r.depth), r.slope * suns.map_texel);
}

// Percentage-closer soft shadows (Fernando): the penumbra grows with the distance to the average blocker.
// `spread` is its radius in uv for each unit of depth between them.
float filter_pcss(Receiver r, float search_radius, float spread) {
    const float TENT_RADIUS = 2.0; // In texels.
    float noise = pixel_noise(), gap = 0.0, blockers = 0.0, stride = search_radius / float(suns.pcss_taps - 1);
    vec2 spoke = vec2(cos(2.0 * PI * noise), sin(2.0 * PI * noise));
    vec2 center = (fract(r.uv) + 1.0) * suns.map_size; // In texels. The map repeats, and its size is a power of two.
    for (int i = 0; i < suns.pcss_taps; i++) {
        // Dense near the centre, where a thin blocker close by would otherwise be missed.
        float distance = float(i) * stride;
        ivec2 texel = ivec2(center + spoke * (distance * suns.map_size)) & (int(suns.map_size) - 1);
        float depth = texelFetch(suns_depths, ivec3(texel, r.layer), 0).x;
        // Only what stands within the cone from here to the sun's disc can hide any of it.
        bool in_cone = (depth - r.depth) * (spread * 2.0) + 2.0 * suns.map_texel > distance;
        if (depth > receiver_depth(r, spoke * distance) && in_cone) {
            gap += depth - r.depth;
            blockers += 1.0;
        }
        spoke = GOLDEN_ROTATION * spoke;
    }
    float radius = min(gap / max(blockers, 1.0) * spread, search_radius), lit = 0.0;
    if (radius <= TENT_RADIUS * suns.map_texel) return filter_pcf(r);
    spoke *= radius * inversesqrt(float(suns.pcss_taps));
    for (int i = 0; i < suns.pcss_taps; i++) {
        lit += shadow_tap(r, spoke * sqrt(float(i) + 0.5));
        spoke = GOLDEN_ROTATION * spoke;
    }
    return lit / float(suns.pcss_taps);
}

float sun_visibility(int index, vec3 position, vec3 normal, bool is_filtered) {
    const float MIN_COSINE = 0.15, MAX_SEARCH_UV = 0.05;
    Sun sun = suns.at[index];
    if (!bound(suns_shadow_maps) || sun.shadow == SHADOW_NONE) return 1.0;
    mat3 axes = mat3(sun.x_axis, sun.y_axis, sun.toward);
    vec3 p = position * axes, n = normal * axes;
    vec2 uv_offset = vec2(0.0);
    float level = -1.0, uv_scale = 1.0;
    for (int i = 0; i < sun.cascade_count; i++) {
        Cascade cascade = suns.cascades[MAX_CASCADES * index + i];
        if (max(abs(p.x - cascade.center.x), abs(p.y - cascade.center.y)) < cascade.half_size) {
            uv_offset = cascade.uv_offset;
            uv_scale = cascade.uv_scale;
            level = float(i);
        }
    }
    if (level < 0.0) return 1.0;
    // The normal offset clears the surface's own texels, and the gap between its LOD here and in the map.
    n = n.z < 0.0 ? -n : n;
    float size = 1.0 / uv_scale, lod_gap = view.lod_error * pixel_size_at(view_depth(position));
    p += n * (size * suns.map_texel * (0.7 + length(n.xy)) + 0.7 * lod_gap);
    vec2 slope = n.xy * (-sun.depth_scale * size / max(n.z, MIN_COSINE));
    Receiver r = Receiver(p.xy * uv_scale + uv_offset, slope, sun.first_layer + level,
                          p.z * sun.depth_scale + sun.depth_offset);
    bool shows_sway = is_filtered && pixel_size_at(view_depth(position)) < suns.sway.largest_shift;
    if (bound(suns_crowns) && index == 0 && shows_sway) r = swayed(r, sun, position, p.xy, uv_scale);
    if (suns.has_pcf && is_filtered && sun.shadow == SHADOW_PCF) return filter_pcf(r);
    if (suns.has_pcss && is_filtered && sun.shadow == SHADOW_PCSS)
        return filter_pcss(r, clamp(sun.search_radius * uv_scale, 2.0 * suns.map_texel, MAX_SEARCH_UV),
                           uv_scale * (sun.tan_radius / sun.depth_scale));
    return shadow_tap(r, vec2(0.0));
}

// How much of a sun's disc shows past the clouds, which follow the first.
float sun_unclouded(int index, vec3 position) {
    return bound(suns_cloud_dome) && index == 0 ? sun_disc_shown(suns.clouds, suns_cloud_dome, position) : 1.0;
}
