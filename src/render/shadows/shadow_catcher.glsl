// The three steps of shadow_catcher.h: sum the outlines, blur the sum, and show it to the camera.
#pragma shader catcher_sum SUM
#pragma shader catcher_blur BLUR
#pragma shader catcher_show SHOW
#include "render/shaders/maths.glsl"

out vec4 o_shade;

#ifdef SUM
uniform CatcherSum {
    int directions;
} catcher_sum;
uniform sampler2DArray catcher_sum_outlines;

// The fraction of the light that is blocked, and that times the blockers' mean height over the subject's.
void main() {
    vec2 sum = vec2(0.0);
    for (int layer = 0; layer < catcher_sum.directions; layer++) {
        float depth = texelFetch(catcher_sum_outlines, ivec3(gl_FragCoord.xy, layer), 0).x;
        sum += depth > 0.0 ? vec2(1.0, 2.0 * depth - 1.0) : vec2(0.0);
    }
    o_shade = vec4(sum / float(catcher_sum.directions), 0.0, 0.0);
}
#endif

#ifdef BLUR
uniform CatcherBlur {
    vec2 subject_height; // In the floor's u and v.
    float directions, texel;
} catcher_blur;
uniform sampler2D catcher_blur_sum;

// Joins the separate outlines, which lie farther apart the higher their blocker is.
void main() {
    const int TAPS = 48;
    vec2 uv = gl_FragCoord.xy * catcher_blur.texel, here = textureLod(catcher_blur_sum, uv, 0.0).xy,
         spoke = vec2(1.0, 0.0);
    float height = here.x > 0.0 ? here.y / here.x : 1.0, sum = 0.0;
    vec2 spacing = catcher_blur.subject_height * height * (1.0 - here.x) * inversesqrt(catcher_blur.directions);
    vec2 radius = 1.5 * (spacing + catcher_blur.texel);
    for (int i = 0; i < TAPS; i++) {
        sum += textureLod(catcher_blur_sum, uv + spoke * radius * sqrt((float(i) + 0.5) / float(TAPS)), 0.0).x;
        spoke = GOLDEN_ROTATION * spoke;
    }
    vec2 inside = smoothstep(0.0, 0.2, min(uv, 1.0 - uv) / min(2.0 * catcher_blur.subject_height + 0.05, 1.0));
    o_shade = vec4(sum / float(TAPS) * inside.x * inside.y);
}
#endif

#ifdef SHOW
#include "render/shaders/view.glsl"

uniform Catcher {
    vec3 corner, size;
    float darkness;
} catcher;
uniform sampler2D catcher_shadow;

void main() {
    vec3 start = position_at(screen_uv(), 0.0), along = position_at(screen_uv(), 1.0) - start;
    float depth = (catcher.corner.y - start.y) / min(along.y, -1e-9);
    vec2 uv = (start + along * depth - catcher.corner).xz / catcher.size.xz;
    bool on_floor = depth > 0.0 && uv == clamp(uv, 0.0, 1.0);
    o_shade = vec4(0.0, 0.0, 0.0, on_floor ? catcher.darkness * textureLod(catcher_shadow, uv, 0.0).x : 0.0);
}
#endif
