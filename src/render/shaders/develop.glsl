// Exposes and tone maps the radiance, and encodes it for the screen.
#include "lib/screen.glsl"

uniform float u_exposure;
uniform float u_weight; // This sample's share of the picture.

#ifdef FRAGMENT
#include "lib/tonemap.glsl"

uniform sampler2D u_source;
out vec4 o_color;

// Three square roots come within a tenth of an 8-bit step of the 1 / 2.4 power, for less than pow costs.
vec3 srgb_encoded(vec3 c) {
    vec3 a = sqrt(c), b = sqrt(a), d = sqrt(b);
    return mix(0.645062 * a + 0.709077 * b - 0.335618 * d - 0.018522 * c, 12.92 * c, lessThan(c, vec3(0.0031308)));
}

void main() {
    vec4 source = textureLod(u_source, v_uv, 0.0);
#ifdef TRANSPARENT
    float alpha = source.a;
    source.rgb /= max(alpha, 1e-6);
#else
    const float alpha = 1.0;
#endif
#ifdef RADIANCE
    vec3 color = source.rgb;
#else
    vec3 color = clamp(tonemap(clamp(source.rgb * u_exposure, 0.0, 1e15)), 0.0, 1.0);
#endif
#ifdef ENCODE_SRGB
    color = srgb_encoded(color);
#endif
#ifdef PREMULTIPLY
    color *= alpha;
#endif
    o_color = vec4(color, alpha) * u_weight;
}
#endif
