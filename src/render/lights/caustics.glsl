// Light under water: the bed loses its highlights, and ripples gather sunlight into a net.
#include "render/environment/environment.glsl"
#include "render/shaders/surface.glsl"
#include "render/surfaces/ripple_mip.glsl"

struct Pool {
    vec3 x_row; // From X, Z and 1 to the rectangle's own axes, in which it reaches from -1 to 1. Zeros for an ocean.
    float level;
    vec3 z_row;
    float ripple_tiles_per_metre;
    float contrast, depth_scale; // The net has all that contrast from a depth of one over the scale.
};

uniform Caustics {
    int count;
    float time, sunlight; // The fraction of the first sun's light that is not reflected off the surface.
    Pool pools[4];
} caustics;
uniform sampler2D caustics_ripples;

float caustic_net(Pool pool, vec3 position, float rise) {
    const float MEAN = 0.216, FOCAL_DEPTH = 6.0;
    vec2 place = position.xz + view.eye.xz + 0.4 * sin(caustics.time * vec2(0.2, 0.3));
    vec2 uv = place * pool.ripple_tiles_per_metre;
    // From above, refraction makes the net dance.
    if (environment.is_submerged) uv += 0.015 * sin(uv.yx * vec2(13.0, 17.0) + caustics.time * vec2(1.9, 2.3));
    float net = textureLod(caustics_ripples, uv, ripple_mip(position, rise, pool.ripple_tiles_per_metre)).a - MEAN;
    float depth = pool.level - position.y;
    return 1.0 + net * pool.contrast * saturate(depth * pool.depth_scale) / (1.0 + square(depth / FOCAL_DEPTH));
}

// Only what is seen through a rectangle is under it. A room may lie below.
void submerge(inout Surface s) {
    for (int i = 0; i < caustics.count; i++) {
        Pool pool = caustics.pools[i];
        if (s.position.y < pool.level) {
            vec3 to_eye = toward_eye(s.position);
            float to_surface = environment.is_submerged ? 0.0 : (pool.level - s.position.y) / to_eye.y;
            vec3 entry = vec3(s.position.xz + to_eye.xz * to_surface, 1.0);
            if (max(abs(dot(entry, pool.x_row)), abs(dot(entry, pool.z_row))) < 1.0) {
                s.caustics = caustics.sunlight * caustic_net(pool, s.position, to_eye.y);
                s.glint = s.metallic; // Water and stone bend light too nearly alike for a highlight.
                s.is_water = !environment.is_submerged;
                s.ibl_level = floor(s.roughness * ROUGHEST_LEVEL + 0.5);
            }
        }
    }
}
