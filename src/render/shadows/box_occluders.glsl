// Darkens the ground by the fraction of its sky that the bottom of a box hides.
#pragma shader box_occluder
#include "render/environment/environment.glsl"
#include "render/shaders/gbuffer.glsl"

uniform Occluder {
    vec4 x_plane, y_plane, z_plane; // They give a point's place relative to the middle of the box's bottom.
    vec2 half_size;
    float range; // How far from the box its shade has faded.
} occluder;

out vec4 o_shade;

void main() {
    float depth = gbuffer_depth(ivec2(gl_FragCoord.xy));
    vec4 position = vec4(position_at(screen_uv(), depth), 1.0);
    vec2 aside = abs(vec2(dot(occluder.x_plane, position), dot(occluder.z_plane, position)));
    float below = -dot(occluder.y_plane, position), range = occluder.range;
    // An endless strip hides half the difference of the sines to its edges. Two strips cross in the rectangle.
    vec2 near = aside - occluder.half_size, far = aside + occluder.half_size;
    vec2 strips =
        0.5 * (far * inversesqrt(far * far + below * below) - near * inversesqrt(near * near + below * below + 1e-20));
    float fade = saturate(5.0 * below / range) * saturate(2.0 - below / range) *
                 saturate(2.0 - 2.0 * max(near.x, near.y) / range);
    o_shade = vec4(0.0, 0.0, 0.0, depth > 0.0 ? strips.x * strips.y * fade * fog_transmittance(position.xyz) : 0.0);
}
