// Point and spot lights.
#include "render/lights/brdf.glsl"
#include "render/lights/light_grid.glsl"
#include "render/shadows/tent_filter.glsl"

float lamp_visibility(Surface s, Lamp lamp, vec3 from_lamp, float distance) {
    LampShadow shadow = lamp.shadow;
    // The normal offset clears the surface's own texels, and the gap between its LOD here and in the map.
    float texel = 2.0 * lamps.shadow_texel * distance / abs(shadow.zoom);
    float offset =
        texel * (1.2 + 1.5 * shadow.filter_radius) + 0.7 * view.lod_error * pixel_size_at(view_depth(s.position));
    vec4 at = lamp_shadow_coordinates(from_lamp - s.normal * (sign(dot(s.normal, from_lamp)) * offset), lamp.direction,
                                      shadow);
    if (shadow.filter_radius == 0.0) return texture(lamps_shadow_maps, at);
    if (shadow.filter_radius < 1.0) return shadow_tent(lamps_shadow_maps, at, vec2(0.0));
    vec4 a = vec4(shadow.filter_radius * lamps.shadow_texel * vec2(1.0, 0.6), 0.0, 0.0), b = vec4(-a.y, a.x, 0.0, 0.0);
    return (texture(lamps_shadow_maps, at + a) + texture(lamps_shadow_maps, at - a) +
            texture(lamps_shadow_maps, at + b) + texture(lamps_shadow_maps, at - b)) / 4.0;
}

vec3 one_lamp(Surface s, Shading p, Lamp lamp) {
    vec3 offset = lamp.position - s.position;
    float distance2 = max(dot(offset, offset), 1e-12), window = 1.0 - square(distance2 * lamp.inverse_range_squared);
    if (!(window > 0.0 && can_be_lit(s, offset))) return vec3(0.0);
    float nearness = inversesqrt(distance2), strength = square(window * nearness);
    vec3 to_light = offset * nearness;
    if (lamps.has_spots)
        strength *= square(saturate(lamp.cone_offset - dot(lamp.direction, to_light) * lamp.cone_scale));
    if (bound(lamps_shadow_maps) && lamp.shadow.first_layer >= 0.0 && strength > 0.0)
        strength *= lamp_visibility(s, lamp, -offset, distance2 * nearness);
    return strength > 0.0 ? response(s, p, to_light) * lamp.color * strength : vec3(0.0);
}

vec3 lamp_light(Surface s, Shading p) {
    vec3 sum = vec3(0.0);
    if (!lamps.has_lamps) return sum;
    int own = cell_at(s.position), cell;
    do {
        cell = group_min(own);
        ivec2 list = cell_list(cell);
        if (cell == own)
            for (int entry = list.x; entry < list.y; entry++) sum += one_lamp(s, p, lamp_record(cell_entry(entry)));
    } while (cell != own);
    return sum;
}
