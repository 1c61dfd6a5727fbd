// Averages a pixel's samples. The target already holds the pixels whose samples agree.
#pragma shader msaa_resolve
#include "render/shaders/maths.glsl"

uniform Resolve {
    float exposure;
} resolve;
uniform sampler2DMS resolve_source;

out vec4 o_radiance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (!samples_may_differ(resolve_source, pixel)) discard;
    vec4 weighted = vec4(0.0);
    float alpha = 0.0;
    for (int i = 0; i < 4; i++) {
        vec4 radiance = max(texelFetch(resolve_source, pixel, i), 0.0); // SSR subtracts from all samples alike.
        weighted += radiance / (1.0 + resolve.exposure * max_component(radiance.rgb) / max(radiance.a, 1e-3));
        alpha += 0.25 * radiance.a;
    }
    o_radiance = vec4(weighted.rgb * (weighted.a > 0.0 ? alpha / weighted.a : 0.25), alpha);
}
