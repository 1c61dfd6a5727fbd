// The light that haze scatters toward the eye from one lamp: single scattering, summed along each pixel's ray.
#include "lib/area.glsl"
#include "lib/gbuffer.glsl"
#include "lib/haze.glsl"
#include "lib/lamp_shadow.glsl"

uniform vec4 u_beam[4];    // A record of src/render/lamps.h.
uniform vec4 u_beam_reach; // A sphere round the beam.
uniform float u_beam_cosine;

#ifdef FRAGMENT
out vec4 o_radiance;

// Narrows `span` to where the ray, from `start` relative to the lamp, is inside the cone.
vec2 within_cone(vec3 start, vec3 ray, vec2 span) {
    float along = dot(ray, u_beam[2].xyz), ahead = dot(start, u_beam[2].xyz), cosine2 = square(u_beam_cosine);
    float a = square(along) - cosine2, b = along * ahead - cosine2 * dot(ray, start), c = square(ahead) - cosine2 * dot(start, start);
    float root = sqrt(max(b * b - a * c, 0.0));
    vec2 crossings = (-b + vec2(root, -root)) / (abs(a) > 1e-6 ? a : -1e-6);
    vec2 inside = a < 0.0 ? crossings : along > 0.0 ? vec2(crossings.x, 1e9) : vec2(-1e9, crossings.y);
    return u_beam_cosine > 0.0 ? vec2(max(span.x, inside.x), min(span.y, inside.y)) : span;
}

void main() {
    vec3 on_picture = u_picture_plane * vec3(v_uv, 1.0), origin = position_at(on_picture, 0.0), step = position_at(on_picture, 1.0) - origin;
    vec3 ray = normalize(step), start = origin - u_beam[0].xyz, to_sphere = u_beam_reach.xyz - origin;
    float depth = gbuffer_depth(v_uv), middle = dot(to_sphere, ray);
    float half_chord = sqrt(max(square(u_beam_reach.w) - dot(to_sphere, to_sphere) + square(middle), 0.0));
    vec2 span = within_cone(start, ray, vec2(max(middle - half_chord, 0.0), min(middle + half_chord, depth > 0.0 ? depth * length(step) : 1e9)));

    // Equal steps of angle as the lamp sees them cancel the inverse square (Kulla and Fajardo), so few are needed.
    float closest = -dot(start, ray), gap = sqrt(max(dot(start, start) - square(closest), 0.0) + 0.01);
    vec2 angles = atan((span - closest) / gap);
    float stride = (angles.y - angles.x) / float(STEPS), turn = tan(stride), sum = 0.0;
    float slope = tan(angles.x + stride * (0.25 + 0.5 * pixel_noise()));
    int i = 0;
    do {
        vec3 p = start + ray * (closest + gap * slope);
        float distance2 = dot(p, p) + 1e-9, cosine = -dot(p, ray) * inversesqrt(distance2);
        float cone = saturate(u_beam[1].w + dot(u_beam[2].xyz, p) * inversesqrt(distance2) * u_beam[2].w);
        float light = square(cone * saturate(1.0 - square(distance2 * u_beam[0].w))) * haze_phase(cosine);
        light *= u_beam[3].x < 0.0 ? 1.0 : texture(u_lamp_shadows, lamp_shadow_place(p, u_beam[2].xyz, u_beam[3]));
        sum += light;
        slope = (slope + turn) / (1.0 - slope * turn); // The tangent of a sum.
    } while (++i < STEPS && span.x < span.y);
    o_radiance = vec4(u_beam[1].rgb * (span.x < span.y ? sum * stride / gap : 0.0), 0.0);
}
#endif
