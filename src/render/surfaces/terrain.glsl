// Terrain: up to four layers, blended by a splat map and by the heights in their own textures.
#pragma shader terrain_gbuffer PASS_GBUFFER TEXTURED
#pragma shader terrain_hit PASS_HIT TEXTURED
#pragma shader terrain_shadow PASS_SHADOW
#pragma shader terrain_truth PASS_TRUTH
#pragma shader terrain_albedo PASS_TRUTH TEXTURED
#include "render/surfaces/mesh.glsl"

#ifdef TEXTURED
uniform Terrain {
    vec2 uv_per_metre;
    vec2 rotation;    // About Y: a cosine and a sine.
    vec2 slope_scale; // How its scale steepens slopes along X and Z.
    float wet_height, specular, color_variation;
    vec4 layer_scales;
    bool is_flat_shaded;
    vec2 far_grass_center, far_grass_uv_per_metre;
    float far_grass_thinning; // One over the size of a pixel at which the blades start to thin.
    float tufts_per_metre; // Repeats of their texture.
} terrain;
uniform sampler2D terrain_normals, terrain_splat_map, terrain_tint, terrain_far_grass, terrain_tufts;
uniform sampler2DArray terrain_layer_colors, terrain_layer_surfaces;
#endif

VARYING vec2 v_uv;
VARYING vec3 v_normal;

#ifdef VERTEX
void main() {
    emit_position(transform_point(a_position));
    v_normal = transform_normal(a_normal);
#ifdef TEXTURED
    v_uv = a_position.xz * terrain.uv_per_metre + 0.5;
#endif
}
#else
#include "render/shaders/surface.glsl"

#ifdef TEXTURED
#include "render/surfaces/triplanar.glsl"

vec3 ground_normal(vec3 texel) {
    if (terrain.is_flat_shaded) return face_normal();
    vec3 normal = (texel * 2.0 - 1.0) * vec3(terrain.slope_scale.x, 1.0, terrain.slope_scale.y);
    return normalize(rotate_about_y(normal, terrain.rotation));
}

// Most pixels have one layer, and the loop then runs once. The higher of two texels wins, as stones stand out of sand.
// `finish` is the normal's tilt and the roughness.
void blend_layers(vec4 weights, vec3 world, vec3 axis, out vec3 color, out vec3 finish) {
    const float MIN_WEIGHT = 0.1;
    vec2 uv = flattened(world, axis);
    vec2 along_x = flattened(dFdx(v_position), axis), along_y = flattened(dFdy(v_position), axis);
    float total = 0.0, weight = max(max_component(weights.xyz), weights.w);
    color = finish = vec3(0.0);
    do {
        float layer = weights.x == weight ? 0.0 : weights.y == weight ? 1.0 : weights.z == weight ? 2.0 : 3.0;
        vec4 chosen = vec4(equal(vec4(layer), vec4(0.0, 1.0, 2.0, 3.0)));
        float scale = dot(chosen, terrain.layer_scales);
        vec3 at = vec3(uv * scale, layer);
        vec4 surface = textureGrad(terrain_layer_surfaces, at, along_x * scale, along_y * scale);
        float blend = max(weight - MIN_WEIGHT, 0.002) * weight * pow4(0.4 + surface.a);
        color += textureGrad(terrain_layer_colors, at, along_x * scale, along_y * scale).rgb * blend;
        finish += surface.xyz * blend;
        total += blend;
        weights *= 1.0 - chosen;
        weight = max(max_component(weights.xyz), weights.w);
    } while (weight > MIN_WEIGHT);
    color /= total;
    finish /= total;
}

// As the blades thin out, the ground takes on their look. It does so from above too, where they hide little of it.
void cover_with_grass(inout Surface s) {
    const float FROM_ABOVE = 0.6, LARGEST_TUFT = 0.1; // In the repeats of their texture.
    vec2 at = (v_position.xz - terrain.far_grass_center) * terrain.far_grass_uv_per_metre;
    vec2 along_x = dFdx(v_position.xz), along_y = dFdy(v_position.xz);
    float pixel = pixel_size_at(length(v_position));
    float cover = saturate(10.0 - 20.0 * max(abs(at.x), abs(at.y))) *
                  max(smoothstep(0.5, 3.0, pixel * terrain.far_grass_thinning),
                      FROM_ABOVE * smoothstep(0.45, 0.9, toward_eye(v_position).y));
    if (!(cover > 0.0)) return;
    vec4 grass = textureGrad(terrain_far_grass, at + 0.5, along_x * terrain.far_grass_uv_per_metre,
                             along_y * terrain.far_grass_uv_per_metre);
    cover *= grass.a;
    float scale = terrain.tufts_per_metre, relief = 0.0;
    if (cover > 0.0 && pixel * scale < LARGEST_TUFT)
        relief = textureGrad(terrain_tufts, (v_position.xz + view.eye.xz) * scale, along_x * (0.6 * scale),
                             along_y * (0.6 * scale)).r - 0.5;
    // The highest blades hide the ground first, and have the most light.
    cover = saturate(cover + 8.0 * relief * cover * (1.0 - cover));
    s.base_color = mix(s.base_color, grass.rgb * (1.0 + 1.5 * relief), cover);
    s.specular *= 1.0 - 0.8 * cover;
    s.translucency = 0.5 * cover;
}

Surface describe_surface() {
    const vec3 COOL_PATCH = vec3(0.68, 0.74, 0.76), WARM_PATCH = vec3(1.3, 1.24, 1.12);
    const float WET_BAND = 0.15, WET_DARKENING = 0.45, WET_ROUGHNESS = 0.4;
    vec4 baked = texture(terrain_normals, v_uv);
    float noise = baked.a;
    Surface s = plain_surface(v_position, ground_normal(baked.xyz));
    vec4 weights = bound(terrain_splat_map) ? texture(terrain_splat_map, v_uv) : vec4(1.0, 0.0, 0.0, 0.0);
    // Cliffs take their textures from the side. Noise makes the seam ragged.
    vec3 world = v_position + view.eye, axis = best_axis(abs(s.normal) * vec3(1.0, 1.1 + 0.4 * noise, 1.0)), finish;
    blend_layers(weights, world, axis, s.base_color, finish);
    float wet = 1.0 - smoothstep(-WET_BAND, WET_BAND, world.y - terrain.wet_height + 0.4 * (noise - 0.5));
    s.normal = normalize(s.normal + unflattened(finish.xy, axis) * (1.0 - 0.6 * wet));
    s.base_color *= mix(vec3(1.0), mix(COOL_PATCH, WARM_PATCH, noise), terrain.color_variation);
    if (bound(terrain_tint)) s.base_color *= texture(terrain_tint, v_uv).rgb;
    s.base_color *= 1.0 - WET_DARKENING * wet;
    s.roughness = mix(finish.z, WET_ROUGHNESS, wet);
    // Rough ground hides most of its own glints at a low angle.
    s.specular = terrain.specular * mix(1.0 - 0.8 * terrain.color_variation, 1.0, wet);
    if (bound(terrain_far_grass)) cover_with_grass(s);
#ifdef PASS_TRUTH
    s.normal = normalize(v_normal);
#endif
    return s;
}
#else
Surface describe_surface() { return plain_surface(v_position, normalize(v_normal)); }
#endif

#include "render/surfaces/passes.glsl"
#endif
