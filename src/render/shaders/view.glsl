// The current view. Positions are in world axes, relative to the eye.
#include "render/shaders/maths.glsl"

uniform View {
    mat4 projection;
    vec4 clip_plane;
    vec3 image_right, image_up, image_corner; // The image plane: its two sides, and its point at uv (0, 0).
    vec3 eye, forward;
    vec2 texel;                     // One pixel, in screen uv.
    float pixel_size, pixel_spread; // In metres: at distance 0, and for each metre farther.
    float handedness;               // -1 in a mirror, else 1.
    float noise_shift;              // Differs between the samples of a supersampled picture.
    float min_roughness;            // With which a lamp or a sun is reflected.
    float lod_error;                // In pixels.
    bool orthographic;
} view;

// The point that is seen at `uv`, at that depth along the view's axis.
vec3 position_at(vec2 uv, float depth) {
    vec3 across = view.image_right * uv.x + (view.image_up * uv.y + view.image_corner);
    return view.orthographic ? across + view.forward * depth : (across + view.forward) * depth;
}

vec3 toward_eye(vec3 position) { return view.orthographic ? -view.forward : normalize(-position); }
float view_depth(vec3 position) { return dot(position, view.forward); }
float pixel_size_at(float distance) { return view.pixel_size + view.pixel_spread * distance; }

#ifdef VERTEX
invariant gl_Position; // A surface that is drawn in two passes gets the same depth in both.

void set_clip_position(vec3 position) {
    gl_Position = view.projection * vec4(position, 1.0);
    gl_ClipDistance[0] = dot(view.clip_plane, vec4(position, 1.0));
}
#else
vec2 screen_uv() { return gl_FragCoord.xy * view.texel; }

// Jimenez's interleaved gradient noise, in 0..1: neighbours differ a lot, so a few taps average out well.
float pixel_noise() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))) + view.noise_shift);
}

// Nine even steps of 0..1 in a 3x3 tile, which a blur of that size averages exactly.
float tile_noise() {
    return (dot(floor(mod(gl_FragCoord.xy, 3.0)), vec2(3.0, 1.0)) + fract(0.5 + view.noise_shift)) / 9.0;
}
#endif
