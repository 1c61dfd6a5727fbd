// Looks up the bounced light for the first pixel of each block.
#pragma shader bounce_pass
#include "render/bounce/irradiance_volume.glsl"
#include "render/shaders/gbuffer.glsl"

uniform BouncePass {
    float block_size; // In pixels.
} bounce_pass;

layout(location = 0) out uvec4 o_sample;
layout(location = 1) out vec4 o_light;

void main() {
    ivec2 pixel = ivec2(min(floor(gl_FragCoord.xy) * bounce_pass.block_size, gbuffer.size - 1.0));
    Surface s = gbuffer_surface(pixel);
    float depth = gbuffer_depth(pixel);
    Bounce bounce = Bounce(vec3(0.0), 1.0, vec3(0.0));
    if (depth > 0.0) bounce = volume_light(s.position, s.normal);
    o_sample = pack_bounce(bounce, s.normal, depth);
    o_light = vec4(bounce.light, bounce.sky);
}
