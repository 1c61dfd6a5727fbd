// Point and spot lights.
#include "lib/brdf.glsl"
#include "lib/lamp_lists.glsl"
#include "lib/lamp_shadow.glsl"

#ifdef LAMPS
// How many lamps, listed first, have cones or shadows; a shadow map's texel; the view's error in pixels.
uniform vec3 u_lamp_detail;
uniform vec4 u_crowd_grid; // As in crowd_light.glsl.

#ifdef FRAGMENT
float lamp_visibility(Shading p, vec3 from_lamp, vec3 axis, vec4 shadow) {
    float texel = 2.0 * u_lamp_detail.y * length(from_lamp) / abs(shadow.y);
    float simplified = u_lamp_detail.z * pixel_size_at(dot(p.position, u_forward));
    from_lamp -= p.base.normal * (sign(dot(p.base.normal, from_lamp)) * (texel * (1.2 + 1.5 * shadow.w) + 0.7 * simplified));
    vec4 at = lamp_shadow_place(from_lamp, axis, shadow);
    vec4 a = vec4(shadow.w * u_lamp_detail.y * vec2(1.0, 0.6), 0.0, 0.0), b = vec4(-a.y, a.x, 0.0, 0.0);
    float lit = texture(u_lamp_shadows, at + a) + texture(u_lamp_shadows, at - a) +
                texture(u_lamp_shadows, at + b) + texture(u_lamp_shadows, at - b);
    return shadow.x < 0.0 ? 1.0 : lit / 4.0;
}

vec3 one_lamp(Shading p, int lamp, const bool elaborate) {
    vec4 place = lamp_field(lamp, 0), light = lamp_field(lamp, 1);
    vec3 offset = place.xyz - p.position;
    float distance2 = max(dot(offset, offset), 1e-12), nearness = inversesqrt(distance2);
    vec3 to_light = offset * nearness;
    float strength = square(saturate(1.0 - square(distance2 * place.w)) * nearness);
    if (elaborate) {
        vec4 cone = lamp_field(lamp, 2);
        strength *= square(saturate(light.w - dot(cone.xyz, to_light) * cone.w));
#ifdef LAMP_SHADOWS
        strength *= lamp_visibility(p, -offset, cone.xyz, lamp_field(lamp, 3));
#endif
    }
    return response(p, to_light) * light.rgb * strength;
}

#if defined(CROWD_LIGHT) && !defined(WATER) && !defined(BLENDED) && !defined(TRANSMISSION)
uniform sampler2D u_crowd_flow, u_crowd_hue;

// Bilinear, but from those of the four nearest samples that lie at about this depth.
vec3 crowd_light(Shading p) {
    vec2 at = (gl_FragCoord.xy - 0.5) / u_crowd_grid.x, corner = floor(at - 0.5), t = at - 0.5 - corner;
    float depth = dot(p.position, u_forward);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 side = vec2(i & 1, i >> 1), weights = mix(1.0 - t, t, side);
        vec4 texel = textureLod(u_crowd_flow, (corner + side + 0.5) * u_crowd_grid.yz, 0.0);
        sum += vec4(texel.xyz, 1.0) * (weights.x * weights.y + 1e-3) / (1.0 + square(square(20.0 * (texel.w / depth - 1.0))) + 1e-9);
    }
    vec4 hue = textureLod(u_crowd_hue, at * u_crowd_grid.yz, 0.0);
    return (p.diffuse + p.base.albedo) * hue.rgb / max(hue.a, 0.004) * (max(dot(sum.xyz, p.base.normal), 0.0) / (PI * sum.w + 1e-30));
}
#else
vec3 crowd_light(Shading p) { return vec3(0.0); }
#endif

// The software driver runs a loop's body at least once, and once more than needed if the test comes first.
vec3 lamp_light(Shading p) {
    ivec2 list = lamp_list(p.position);
    int entry = list.x, lamp = listed_lamp(entry);
    vec3 sum = crowd_light(p);
#ifdef ELABORATE_LAMPS
    int elaborate = int(u_lamp_detail.x);
    do {
        bool due = entry < list.y && lamp < elaborate;
        vec3 light = one_lamp(p, lamp, true);
        sum += due ? light : vec3(0.0);
        entry += int(due);
        lamp = listed_lamp(entry);
    } while (entry < list.y && lamp < elaborate);
#endif
#ifdef PLAIN_LAMPS
    do {
        vec3 light = one_lamp(p, lamp, false);
        sum += entry < list.y ? light : vec3(0.0);
        lamp = listed_lamp(++entry);
    } while (entry < list.y);
#endif
    return sum;
}
#endif
#endif
