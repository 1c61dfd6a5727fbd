// The current view. Positions are in world axes, relative to the eye.
#include "lib/maths.glsl"

uniform mat4 u_projection;
uniform mat3 u_picture_plane; // From (u, v, 1) on the screen to a point of the picture, across the view's axis.
uniform vec3 u_eye;
uniform vec3 u_forward;
uniform vec2 u_pixel;       // One pixel in screen uv.
uniform vec2 u_pixel_size;  // In metres: at distance 0, and for each metre farther.
uniform vec4 u_clip_plane;
uniform float u_handedness; // -1 in a mirror, else 1.
uniform float u_noise_shift; // Differs between the samples of a supersampled picture.

#ifdef ORTHOGRAPHIC
vec3 position_at(vec3 on_picture, float depth) { return on_picture + u_forward * depth; }
vec3 toward_eye(vec3 position) { return -u_forward; }
#else
vec3 position_at(vec3 on_picture, float depth) { return (on_picture + u_forward) * depth; }
vec3 toward_eye(vec3 position) { return normalize(-position); }
#endif

float pixel_size_at(float distance) { return u_pixel_size.x + u_pixel_size.y * distance; }

#ifdef FRAGMENT
// Jimenez's interleaved gradient noise, in 0..1: neighbours differ a lot, so a few taps average out well.
float pixel_noise() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))) + u_noise_shift);
}

// Nine even steps of 0..1 in a 3x3 tile, which a blur of that size averages exactly.
float tile_noise() { return (dot(mod(floor(gl_FragCoord.xy), 3.0), vec2(3.0, 1.0)) + fract(0.5 + u_noise_shift)) / 9.0; }
#endif
