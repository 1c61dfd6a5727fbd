// How the picture moves while the shutter is open.
#include "lib/gbuffer.glsl"

uniform vec3 u_travel; // Of the camera.
uniform vec3 u_sharp_center; // A box round what travels with it.
uniform vec3 u_sharp_reach;

#ifdef FRAGMENT
vec3 position_seen(vec2 uv) {
    float depth = gbuffer_depth(uv);
    return position_at(u_picture_plane * vec3(uv, 1.0), depth > 0.0 ? depth : 1e4);
}

bool stays_sharp(vec3 position) { return largest(abs(position - u_sharp_center) - u_sharp_reach) < 0.0; }

vec2 streak_of(vec3 position, vec2 uv) {
    vec4 clip = u_projection * vec4(position + u_travel, 1.0);
    vec2 streak = 0.5 + 0.5 * clip.xy / max(clip.w, 1e-6) - uv;
    return streak * min(1.0, 0.1 / (length(streak) + 1e-9));
}
#endif
