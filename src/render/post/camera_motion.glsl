// How the picture moves while the shutter is open.
#include "render/shaders/gbuffer.glsl"

uniform Motion {
    vec3 travel;                        // Of the camera.
    vec3 sharp_center, sharp_half_size; // A box round what travels with it.
} motion;

vec3 position_seen(vec2 uv) {
    const float BACKGROUND_DEPTH = 1e4;
    float depth = gbuffer_depth(gbuffer_pixel(uv));
    return position_at(uv, depth > 0.0 ? depth : BACKGROUND_DEPTH);
}

bool stays_sharp(vec3 position) {
    return max_component(abs(position - motion.sharp_center) - motion.sharp_half_size) < 0.0;
}

// In uv.
vec2 motion_vector(vec3 position, vec2 uv) {
    const float MAX_LENGTH = 0.1;
    vec4 clip = view.projection * vec4(position + motion.travel, 1.0);
    vec2 vector = 0.5 + clip.xy * (0.5 / max(clip.w, 1e-6)) - uv;
    return vector * min(1.0, MAX_LENGTH / (length(vector) + 1e-9));
}
