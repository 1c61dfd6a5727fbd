// Exposes and tone maps the radiance, and encodes it for the screen.
#include "lib/screen.glsl"

uniform float u_exposure;
uniform float u_weight; // This sample's share of the picture.
uniform vec2 u_bloom_scale;
uniform vec3 u_grade; // The bloom's share, the vignette and the saturation.

#ifdef FRAGMENT
#include "lib/tonemap.glsl"

uniform sampler2D u_source, u_bloom;
out vec4 o_color;

// Three square roots come within a tenth of an 8-bit step of the 1 / 2.4 power, for less than pow costs.
vec3 srgb_encoded(vec3 c) {
    vec3 a = sqrt(c), b = sqrt(a), d = sqrt(b);
    return mix(0.645062 * a + 0.709077 * b - 0.335618 * d - 0.018522 * c, 12.92 * c, lessThan(c, vec3(0.0031308)));
}

void main() {
    vec4 source = textureLod(u_source, v_uv, 0.0);
#ifdef BLOOM
    source.rgb = mix(source.rgb, textureLod(u_bloom, gl_FragCoord.xy * u_bloom_scale, 0.0).rgb, u_grade.x);
#endif
#ifdef TRANSPARENT
    float alpha = source.a;
    source.rgb /= max(alpha, 1e-6);
#else
    const float alpha = 1.0;
#endif
#ifdef RADIANCE
    vec3 color = source.rgb;
#else
#ifdef GRADE
    source.rgb *= 1.0 - u_grade.y * smoothstep(0.05, 0.55, dot(v_uv - 0.5, v_uv - 0.5));
    source.rgb = mix(vec3(dot(source.rgb, vec3(0.2126, 0.7152, 0.0722))), source.rgb, u_grade.z);
#endif
    vec3 color = clamp(tonemap(clamp(source.rgb * u_exposure, 0.0, 1e15)), 0.0, 1.0);
#endif
#ifdef ENCODE_SRGB
    color = srgb_encoded(color);
#endif
#ifdef DITHER
    color += (pixel_noise() - 0.5) / 255.0;
#endif
#ifdef PREMULTIPLY
    color *= alpha;
#endif
    o_color = vec4(color, alpha) * u_weight;
}
#endif
