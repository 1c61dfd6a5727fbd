// Prefilters one level of an IBL atlas from a cube map, by filtered importance sampling (Krivanek and Colbert): each
// sample of the GGX lobe reads the mip whose texels are as large as the solid angle that it stands for.
#pragma shader probe_prefilter
#include "render/shaders/maths.glsl"

uniform Prefilter {
    vec2 corner;       // Of the level in the atlas, in texels.
    float side, alpha; // The level's; `alpha` is its roughness squared.
    int sample_count;
    float face_size;
} prefilter;
uniform sampler2D prefilter_faces; // Side by side, as probe_face_pose orders and turns them.

out vec4 o_radiance;

vec3 cube_radiance(vec3 direction, float mip) {
    vec3 size = abs(direction);
    bool along_x = size.x >= size.y && size.x >= size.z, along_y = !along_x && size.y >= size.z;
    vec3 axis = along_x ? vec3(1.0, 0.0, 0.0) : along_y ? vec3(0.0, 1.0, 0.0) : vec3(0.0, 0.0, 1.0);
    vec3 forward = axis * sign(direction), up = along_y ? vec3(0.0, 0.0, -forward.y) : vec3(0.0, 1.0, 0.0);
    float face = dot(axis, vec3(0.5, 2.5, 4.5)) + dot(forward, vec3(0.5, -0.5, -0.5));
    vec2 uv = 0.5 + 0.5 * vec2(dot(direction, cross(forward, up)), dot(direction, up)) / dot(direction, forward);
    float half_texel = 0.5 * exp2(mip) / prefilter.face_size; // The filter must not read the next face.
    uv = clamp(uv, half_texel, 1.0 - half_texel);
    vec4 weighted = textureLod(prefilter_faces, vec2((face + uv.x) / 6.0, uv.y), mip);
    return weighted.rgb / weighted.a;
}

vec3 convolved(vec3 normal) {
    const float MIP_BIAS = 0.25; // Samples overlap a little, so that a small lamp cannot slip between them.
    vec3 tangent = normalize_or(cross(normal, vec3(0.0, 1.0, 0.0)), vec3(1.0, 0.0, 0.0));
    vec3 bitangent = cross(normal, tangent);
    float alpha2 = square(prefilter.alpha), max_mip = log2(prefilter.face_size) - 1.0;
    float stride = 1.0 / ((1.0 + alpha2) * float(prefilter.sample_count)); // The rest of the lobe is below the horizon.
    float texel_solid_angle = 4.0 * PI / (6.0 * square(prefilter.face_size));
    vec2 turn = vec2(1.0, 0.0);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < prefilter.sample_count; i++) {
        float u = (float(i) + 0.5) * stride, spread = 1.0 + (alpha2 - 1.0) * u;
        float cosine = 2.0 * (1.0 - u) / spread - 1.0; // Of twice the half-vector's angle.
        float solid_angle = stride * 4.0 * PI * alpha2 / square(spread);
        float mip = clamp(floor(0.5 * log2(solid_angle / texel_solid_angle) + MIP_BIAS + 0.5), 0.0, max_mip);
        vec3 aside = (tangent * turn.x + bitangent * turn.y) * sqrt(max(1.0 - square(cosine), 0.0));
        sum += vec4(cube_radiance(normal * cosine + aside, mip), 1.0) * cosine;
        turn = GOLDEN_ROTATION * turn;
    }
    return sum.rgb / sum.a;
}

void main() {
    vec3 normal = from_octahedral((gl_FragCoord.xy - 0.5 - prefilter.corner) / (prefilter.side - 1.0));
    if (prefilter.sample_count > 0)
        o_radiance = vec4(convolved(normal), 1.0);
    else
        o_radiance = vec4(cube_radiance(normal, 0.0), 1.0);
}
