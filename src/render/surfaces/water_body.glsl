// Water as it is seen from above, but for what it reflects and what lies under it.
#include "render/shaders/surface.glsl"
#include "render/surfaces/foam.glsl"

const float WATER_F0 = 0.02;

struct WaterBody {
    Surface s;    // Its transmittance is the fraction of the bed's light that shows.
    float shore;  // From 0 in the open to 1 at the water's edge.
    float edge;   // 0 where the water has just drawn back.
    float foam;
};

// `gap` is how far the bed lies along the line of sight, and `to_land` how far in from the edge, in metres of depth.
WaterBody describe_water(Waves waves, vec3 normal, vec3 to_eye, float gap, float to_land) {
    const float FOAM_ALBEDO = 0.85;
    // Light goes down to the bed and back up a ray that refraction has steepened. Red is absorbed first.
    vec3 through = exp(-max(gap, 0.0) * (1.7 * abs(to_eye.y) + 0.3) * water.extinction);
    float afloat = to_land - waves.swash, shore = 1.0 - saturate(afloat / waves.surf), edge = saturate(afloat * 40.0);
    float cover = foam_cover(waves, shore) * smoothstep(0.0, 0.12 * waves.surf, afloat), foam = 0.0;
    if (cover > 0.01) foam = foam_opacity(waves, cover, v_position, to_eye.y);

    Surface s = plain_surface(v_position, normal);
    s.is_water = true;
    s.reflectance = vec3(WATER_F0);
    s.specular = mix(0.4 * saturate(to_land * 60.0), 1.0, edge) * (1.0 - foam); // What the water has just left is wet.
    s.roughness = min(water.roughness + waves.unresolved_slope + 0.5 * foam, 1.0);
    // Bubbles under the foam make the water pale.
    s.base_color = mix((water.color + water.hue * 0.15 * min(cover, 1.0)) * (1.0 - through), vec3(FOAM_ALBEDO), foam);
    s.layers.transmittance = through * (1.0 - foam);
    return WaterBody(s, shore, edge, foam);
}
