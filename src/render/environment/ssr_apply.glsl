// Adds the difference between a screen-space reflection and the IBL's, which the pixel already has.
#pragma shader ssr_apply
#include "render/environment/ibl.glsl"
#include "render/environment/ssr.glsl"

uniform Ssr {
    vec2 texel;
} ssr;
uniform sampler2D ssr_reflections;

out vec4 o_difference;

void main() {
    const float NEGLIGIBLE = 0.01;
    Surface s = gbuffer_surface(ivec2(gl_FragCoord.xy));
    vec4 found = vec4(0.0);
    if (glossiness(s) > 0.0)
        found = textureLod(ssr_reflections, (0.5 * gl_FragCoord.xy + 0.25) * ssr.texel, 0.0) * glossiness(s);
    if (!(found.a > NEGLIGIBLE && gbuffer_depth(ivec2(gl_FragCoord.xy)) > 0.0)) discard;
    Shading p = prepare_shading(s);
    vec3 before =
        lobe_radiance(s, ibl_source(s, p.to_eye), p.base, p.to_eye, s.roughness) * screen_space_visibility(s).x;
    o_difference = vec4(
        (found.rgb - before * found.a) * p.base.single_albedo * (s.occlusion * fog_transmittance(s.position)), 0.0);
}
