// A particle: a soft disc that faces the camera, ragged if it is a flame or a puff.
#include "lib/fog.glsl"
#include "lib/gbuffer.glsl"

VARYING vec2 v_corner;
flat VARYING vec4 v_color;
flat VARYING vec3 v_look; // How ragged it is, how sharp its core is, and its variant.
flat VARYING vec2 v_fade; // The depth behind which it is gone, and one over the depth over which it fades.

#ifdef VERTEX
uniform float u_least_radius; // In pixels.

layout(location = 0) in vec4 a_place; // And its radius.
layout(location = 1) in vec4 a_color;
layout(location = 2) in vec4 a_streak; // And its rotation.
layout(location = 3) in vec4 a_shape;  // Its kind, its variant and its depth.

void vertex_main() {
    v_corner = quad_corner(gl_VertexID) * 2.0 - 1.0;
    // A speck is drawn a few pixels wide and that much dimmer, or it would twinkle as it crossed the pixels.
    float depth = a_shape.z, radius = max(a_place.w, u_least_radius * pixel_size_at(depth));
    vec3 right = normalize(u_picture_plane[0]), up = normalize(u_picture_plane[1]);
    vec2 streak = 0.5 * vec2(dot(a_streak.xyz, right), dot(a_streak.xyz, up));
    float drawn_out = length(streak);
    vec2 along = drawn_out > 0.0 ? streak / drawn_out : vec2(-sin(a_streak.w), cos(a_streak.w));
    vec2 offset = along * v_corner.y * (radius + drawn_out) + vec2(along.y, -along.x) * v_corner.x * radius;
    vec3 position = a_place.xyz + right * offset.x + up * offset.y;
    gl_Position = u_projection * vec4(position, 1.0);
    gl_ClipDistance[0] = dot(u_clip_plane, vec4(position, 1.0));

    v_color = a_color * (a_place.w / radius) * ((a_place.w + drawn_out) / (radius + drawn_out));
    if (u_pixel_size.x == 0.0) v_color *= smoothstep(0.5, 2.0, depth / a_place.w); // It fades before it fills the view.
#ifdef FOG
    v_color *= fog_transmittance(a_place.xyz, u_fog.y);
#endif
    bool halo = a_shape.x == 3.0, glows = a_shape.x == 0.0 || halo;
    // A glow gathers its light into a core, as far as the pixels can show one. The gain keeps its sum the same.
    float core = clamp(square(radius / pixel_size_at(depth)) / 5.0, 0.6, halo ? 6.0 : 16.0);
    if (glows) v_color *= core * core * core / (3.0 * (core * core + 2.0 * core - 2.0 * (core + 1.0) * log(1.0 + core)));
    v_look = vec3(glows ? 0.0 : a_shape.x == 1.0 ? 1.5 : 0.9, glows ? core : 0.0, a_shape.y);
    v_fade = vec2(depth - (halo ? a_place.w : 0.0), 1.0 / a_place.w); // A halo shows in front of its own lamp.
}
#endif

#ifdef FRAGMENT
uniform sampler2D u_sprite_noise;
out vec4 o_radiance;

void main() {
    vec2 window = 0.2 + 0.6 * fract(v_look.z * vec2(7.31, 13.7));
    float noise = textureLod(u_sprite_noise, window + v_corner * 0.17, 0.0).r;
    float body = saturate(1.0 - dot(v_corner, v_corner));
    body = square(saturate(body + v_look.x * (noise - 0.6) * min(2.0 * body, 1.0)) / (1.0 + v_look.y * dot(v_corner, v_corner)));
    float behind = gbuffer_depth(gl_FragCoord.xy * u_pixel);
    o_radiance = v_color * body * (behind > 0.0 ? saturate((behind - v_fade.x) * v_fade.y) : 1.0);
}
#endif
