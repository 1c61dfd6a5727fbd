// Averages the picture along its travel, at half resolution. The FIRST pass covers the gap between two taps of the
// second, so together they take TAPS x TAPS even steps, and need no noise.
#include "lib/screen.glsl"
#include "lib/travel.glsl"

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_radiance; // After the first pass, a negative alpha marks what stays sharp, so that it smears onto nothing.

void main() {
    vec3 position = position_seen(v_uv);
    vec2 stride = streak_of(position, v_uv) / float(TAPS);
#ifdef FIRST
    stride /= float(TAPS);
#endif
    vec4 sum = vec4(0.0), tap;
    float count = 0.0;
    for (int i = 0; i < TAPS; i++) {
        vec2 uv = v_uv + stride * (float(i) - 0.5 * float(TAPS - 1));
        tap = textureLod(u_source, uv, 0.0);
#ifdef FIRST
        float weight = stays_sharp(position_seen(uv)) ? 1e-6 : 1.0;
#else
        float weight = tap.a < 0.0 ? 1e-6 : 1.0;
#endif
        sum += abs(tap) * weight;
        count += weight;
    }
    o_radiance = sum / count;
#ifdef FIRST
    if (count < 0.5) o_radiance.a = -1.0;
#endif
}
#endif
