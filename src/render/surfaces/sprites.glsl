// A particle: a soft disc that faces the camera, ragged if it is a flame or a puff.
#pragma shader sprite
#include "render/shaders/view.glsl"

uniform Sprites {
    float min_radius; // In pixels.
} sprites;
uniform sampler2D sprites_noise;

VARYING vec2 v_corner;
flat VARYING vec4 v_color;
flat VARYING float v_raggedness, v_core;
flat VARYING vec2 v_noise_center;
flat VARYING vec2 v_fade; // The depth behind which it is gone, and one over the depth over which it fades.

#ifdef VERTEX
#include "render/environment/environment.glsl"

// As `sprite_instance` in sprites.c.
layout(location = 8) in vec4 a_position_and_radius;
layout(location = 9) in vec4 a_color;
layout(location = 10) in vec4 a_stretch_and_rotation;
layout(location = 11) in vec3 a_shape_variant_and_depth;

const float GLOW = 0.0, FLAME = 1.0, HALO = 3.0;

void main() {
    vec3 center = a_position_and_radius.xyz;
    float true_radius = a_position_and_radius.w, rotation = a_stretch_and_rotation.w;
    float shape = a_shape_variant_and_depth.x, variant = a_shape_variant_and_depth.y,
          depth = a_shape_variant_and_depth.z;
    v_corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    // A speck is drawn a few pixels wide and that much dimmer, or it would twinkle as it crossed the pixels.
    float radius = max(true_radius, sprites.min_radius * pixel_size_at(depth));
    vec3 right = normalize(view.image_right), up = normalize(view.image_up);
    vec2 stretch = 0.5 * vec2(dot(a_stretch_and_rotation.xyz, right), dot(a_stretch_and_rotation.xyz, up));
    float extra = length(stretch);
    vec2 along = extra > 0.0 ? stretch / extra : vec2(-sin(rotation), cos(rotation));
    vec2 offset = along * v_corner.y * (radius + extra) + vec2(along.y, -along.x) * v_corner.x * radius;
    set_clip_position(center + right * offset.x + up * offset.y);

    v_color = a_color * (true_radius / radius) * ((true_radius + extra) / (radius + extra)) * fog_transmittance(center);
    if (environment.is_submerged) v_color *= exp(-environment.murk.extinction * length(center)).rgbg;
    if (!view.orthographic) v_color *= smoothstep(0.5, 2.0, depth / true_radius); // It fades before it fills the view.
    bool glows = shape == GLOW || shape == HALO;
    // A glow gathers its light into a core, as far as the pixels can show one. The gain keeps its sum the same.
    float core = clamp(square(radius / pixel_size_at(depth)) / 5.0, 0.6, shape == HALO ? 6.0 : 16.0);
    if (glows)
        v_color *= core * core * core / (3.0 * (core * core + 2.0 * core - 2.0 * (core + 1.0) * log(1.0 + core)));
    v_raggedness = glows ? 0.0 : shape == FLAME ? 1.5 : 0.9;
    v_core = glows ? core : 0.0;
    v_noise_center = 0.2 + 0.6 * fract(variant * vec2(7.31, 13.7));
    v_fade = vec2(depth - (shape == HALO ? true_radius : 0.0), 1.0 / true_radius); // A halo shows in front of its lamp.
}
#else
#include "render/shaders/gbuffer.glsl"

out vec4 o_radiance;

void main() {
    float distance2 = dot(v_corner, v_corner), body = saturate(1.0 - distance2);
    if (v_raggedness > 0.0) {
        float noise = textureLod(sprites_noise, v_noise_center + v_corner * 0.17, 0.0).r;
        body = saturate(body + v_raggedness * (noise - 0.6) * min(2.0 * body, 1.0));
    }
    float behind = gbuffer_depth(ivec2(gl_FragCoord.xy));
    float soft_edge = behind > 0.0 ? saturate((behind - v_fade.x) * v_fade.y) : 1.0;
    o_radiance = v_color * (square(body / (1.0 + v_core * distance2)) * soft_edge);
}
#endif
