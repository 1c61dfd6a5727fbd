// The three steps of src/render/ground_shadow.h: SUM, BLUR, and the shadow as the camera sees it.
#include "lib/screen.glsl"

uniform float u_directions, u_darkness;
uniform vec2 u_blur_reach; // The subject's height, in the floor's u and v.
uniform vec3 u_floor_corner, u_floor_size;

#ifdef FRAGMENT
out vec4 o_shade;

#if defined(SUM)
uniform sampler2DArray u_source;

// The share of the light that is blocked, and that times the blockers' mean height as a share of the subject's.
void main() {
    vec2 sum = vec2(0.0);
    for (float layer = 0.0; layer < u_directions; layer++) {
        float depth = textureLod(u_source, vec3(v_uv, layer), 0.0).x;
        sum += depth > 0.0 ? vec2(1.0, 2.0 * depth - 1.0) : vec2(0.0);
    }
    o_shade = vec4(sum / u_directions, 0.0, 0.0);
}

#elif defined(BLUR)
uniform sampler2D u_source;

// Joins the separate outlines, which lie farther apart the higher their blocker is.
void main() {
    const int TAPS = 48;
    vec2 here = textureLod(u_source, v_uv, 0.0).xy, spoke = vec2(1.0, 0.0);
    float height = here.x > 0.0 ? here.y / here.x : 1.0, sum = 0.0;
    vec2 reach = u_blur_reach * height * (1.0 - here.x) * 1.5 * inversesqrt(u_directions) + 1.5 * dFdx(v_uv.x);
    for (int i = 0; i < TAPS; i++) {
        sum += textureLod(u_source, v_uv + spoke * reach * sqrt((float(i) + 0.5) / float(TAPS)), 0.0).x;
        spoke = GOLDEN_TURN * spoke;
    }
    vec2 inside = smoothstep(0.0, 0.2, min(v_uv, 1.0 - v_uv) / min(2.0 * u_blur_reach + 0.05, 1.0));
    o_shade = vec4(sum / float(TAPS) * inside.x * inside.y);
}

#else
uniform sampler2D u_source;

void main() {
    vec3 start = position_at(v_on_picture, 0.0), along = position_at(v_on_picture, 1.0) - start;
    float depth = (u_floor_corner.y - start.y) / min(along.y, -1e-9);
    vec2 uv = (start + along * depth - u_floor_corner).xz / u_floor_size.xz;
    bool on_floor = depth > 0.0 && uv == clamp(uv, 0.0, 1.0);
    o_shade = vec4(0.0, 0.0, 0.0, on_floor ? u_darkness * textureLod(u_source, uv, 0.0).x : 0.0);
}
#endif
#endif
