#pragma shader lookups

uniform Lookup {
    int kind; // As samplers.c numbers them.
} lookup;
uniform sampler2D lookup_places; // u, v, a mip, and a layer.
uniform sampler2D lookup_plain;
uniform sampler2DArray lookup_layered;
uniform sampler2DArrayShadow lookup_shadow;
uniform samplerBuffer lookup_list;

out vec4 o_result;

float shadow_tent(sampler2DArrayShadow maps, vec4 at, vec2 slope) { return -1.0; } // A kernel takes its place.

void main() {
    vec4 at = texelFetch(lookup_places, ivec2(gl_FragCoord.xy), 0);
    vec2 texel = 1.0 / vec2(textureSize(lookup_plain, 0));
    if (lookup.kind == 0) o_result = textureLod(lookup_plain, at.xy, 0.0);
    if (lookup.kind == 1) o_result = textureLod(lookup_plain, at.xy, at.z);
    if (lookup.kind == 2) o_result = textureGrad(lookup_plain, at.xy, vec2(0.0), vec2(exp2(at.z) * texel.x, 0.0));
    if (lookup.kind == 3) o_result = texture(lookup_plain, gl_FragCoord.xy * texel * 2.0, at.z - 1.0);
    if (lookup.kind == 4) o_result = texelFetch(lookup_plain, ivec2(at.xy / texel), 0);
    if (lookup.kind == 5) o_result = textureLod(lookup_layered, at.xyw, at.z);
    if (lookup.kind == 6) o_result = vec4(texture(lookup_shadow, vec4(at.xyw, at.z / 4.0)));
    if (lookup.kind == 7) o_result = vec4(shadow_tent(lookup_shadow, vec4(at.xyw, at.z / 4.0), vec2(0.1, -0.05)));
    if (lookup.kind == 8) o_result = texelFetch(lookup_list, int(at.x * 8.0));
    if (lookup.kind == 9) o_result = vec4(textureSize(lookup_layered, 0), textureSize(lookup_list));
}
