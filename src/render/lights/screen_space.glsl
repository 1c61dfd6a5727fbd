// What was worked out from the G-buffer. For a surface that is not in it, only the bounced light's samples are bound.
#include "render/bounce/bounce_upsample.glsl"
#include "render/bounce/irradiance_volume.glsl"
#include "render/post/ssao_upsample.glsl"
#include "render/shaders/surface.glsl"

uniform ScreenSpace {
    float swarm_blocks_per_pixel, bounce_block_size;
    vec2 swarm_texel, bounce_texel;
} screen_space;
uniform sampler2D screen_space_ssao, screen_space_swarm_vectors, screen_space_swarm_hues;
uniform sampler2D screen_space_bounce_light, screen_space_flat_blocks;
uniform usampler2D screen_space_bounce_samples;

// The fractions of the ambient light, and of the first sun's, that SSAO and contact shadows leave.
vec2 screen_space_visibility(Surface s) {
    return bound(screen_space_ssao) ? upsample_ssao(screen_space_ssao, view_depth(s.position)) : vec2(1.0);
}

// The cheapest way that serves. Each costs several times the one before.
Bounce bounce_at(Surface s, vec3 to_eye) {
    Bounce bounce = Bounce(vec3(0.0), 1.0, vec3(0.0));
    if (s.is_water || !environment.has_bounces) return bounce;
    bool is_sampled = false;
    if (bound(screen_space_bounce_samples)) {
        vec2 at = (gl_FragCoord.xy - 0.5) * (1.0 / screen_space.bounce_block_size);
        vec4 block = texelFetch(screen_space_flat_blocks, ivec2(at), 0);
        float depth = view_depth(s.position);
        is_sampled = dot(block.xyz, s.normal) > FLAT_COSINE && abs(block.w - depth) < FLAT_DEPTH_RANGE * depth;
        if (is_sampled) {
            vec4 light = textureLod(screen_space_bounce_light, (at + 0.5) * screen_space.bounce_texel, 0.0);
            bounce = Bounce(light.rgb, light.a, vec3(0.0));
        } else {
            is_sampled = upsample_bounce(screen_space_bounce_samples, at, screen_space.bounce_block_size, depth,
                                         s.normal, to_eye, bounce);
        }
    }
    if (!is_sampled) bounce = volume_light(s.position, s.normal);
    return bounce;
}
