// Point and spot lights, through the lists of src/render/light_grid.h and the records of lamps.c.
#include "lib/brdf.glsl"

#ifdef LAMPS
uniform vec3 u_grid_size;
uniform vec3 u_grid_scale; // Tiles for each pixel; the slices' scale and offset.
uniform float u_lamp_texel;

#ifdef FRAGMENT
uniform samplerBuffer u_lamps;
uniform usamplerBuffer u_lamp_cells;
uniform sampler2DArrayShadow u_lamp_shadows;

#ifdef LAMP_SHADOWS
// `shadow`: the first layer, or -1 for none; the zoom, negative if there is only one face; the near plane; the
// filter's radius in texels.
float lamp_visibility(vec3 from_lamp, vec3 normal, vec3 axis, vec4 shadow) {
    float zoom = abs(shadow.y), texel = 2.0 * u_lamp_texel * length(from_lamp) / zoom;
    from_lamp -= normal * (sign(dot(normal, from_lamp)) * texel * (1.2 + 1.5 * shadow.w));
    vec3 across = normalize(abs(axis.y) < 0.8125 ? vec3(axis.z, 0.0, -axis.x) : vec3(0.0, -axis.z, axis.y));
    vec3 p = from_lamp * mat3(axis, across, cross(axis, across)), size = abs(p);
    float major = shadow.y < 0.0 || size.x >= max(size.y, size.z) ? 0.0 : size.y >= size.z ? 1.0 : 2.0;
    p = major == 0.0 ? p : major == 1.0 ? p.yzx : p.zxy;
    float layer = shadow.x + 2.0 * major + (p.x < 0.0 ? 1.0 : 0.0), nearness = 1.0 / max(abs(p.x), 1e-12);
    vec4 at = vec4(p.yz * (0.5 * zoom * nearness) + 0.5, layer, shadow.z * nearness);
    vec4 a = vec4(shadow.w * u_lamp_texel * vec2(1.0, 0.6), 0.0, 0.0), b = vec4(-a.y, a.x, 0.0, 0.0);
    float lit = texture(u_lamp_shadows, at + a) + texture(u_lamp_shadows, at - a) +
                texture(u_lamp_shadows, at + b) + texture(u_lamp_shadows, at - b);
    return shadow.x < 0.0 ? 1.0 : lit / 4.0;
}
#endif

vec3 one_lamp(Shading p, int record) {
    vec4 place = texelFetch(u_lamps, record), light = texelFetch(u_lamps, record + 1);
    vec3 offset = place.xyz - p.position;
    float distance2 = max(dot(offset, offset), 1e-12), nearness = inversesqrt(distance2);
    vec3 to_light = offset * nearness;
    float strength = square(saturate(1.0 - square(distance2 * place.w)) * nearness);
#ifdef LAMP_CONES
    vec4 cone = texelFetch(u_lamps, record + 2);
    strength *= square(saturate(light.w - dot(cone.xyz, to_light) * cone.w));
#endif
#ifdef LAMP_SHADOWS
    strength *= lamp_visibility(-offset, p.base.normal, cone.xyz, texelFetch(u_lamps, record + 3));
#endif
    return response(p, to_light) * light.rgb * strength;
}

vec3 lamp_light(Shading p) {
    float depth = dot(p.position, u_forward);
#ifndef ORTHOGRAPHIC
    depth = log2(depth);
#endif
    vec3 place = floor(vec3(gl_FragCoord.xy * u_grid_scale.x, depth * u_grid_scale.y + u_grid_scale.z));
    place = clamp(place, vec3(0.0), u_grid_size - 1.0);
    int cell = int((place.z * u_grid_size.y + place.y) * u_grid_size.x + place.x);
    int end = int(texelFetch(u_lamp_cells, cell + 1).x);
    vec3 sum = vec3(0.0);
    // Tested at its end, the loop runs no extra body on the software driver.
    int entry = int(texelFetch(u_lamp_cells, cell).x);
    do {
        vec3 light = one_lamp(p, 4 * int(texelFetch(u_lamp_cells, entry).x));
        sum += entry < end ? light : vec3(0.0);
    } while (++entry < end);
    return sum;
}
#endif
#endif
