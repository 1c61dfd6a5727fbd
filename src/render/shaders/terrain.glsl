// Terrain: up to four layers, blended by baked weights and by the heights in their own textures.
#include "lib/projection.glsl"
#include "lib/surface.glsl"
#include "lib/vertex.glsl"

uniform vec2 u_terrain_size;
uniform vec4 u_terrain_turn;   // The cosine and sine of its turn about Y, and how its scale steepens slopes along X and Z.
uniform vec3 u_terrain_finish; // The height below which it is wet, its specular strength, and how much its colour varies.
uniform vec4 u_layer_scales;
uniform vec4 u_far_grass_area;      // Its centre, and one over its size.
uniform float u_far_grass_thinning; // One over the size of a pixel at which the blades start to thin.

VARYING vec2 v_uv;
VARYING vec3 v_normal;

#ifdef VERTEX
void vertex_main() {
    emit_position(place_point(a_position));
    v_uv = a_position.xz / u_terrain_size + 0.5;
    v_normal = place_normal(a_normal);
}
#endif

#if defined(FRAGMENT) && defined(PASS_GBUFFER)
uniform sampler2D u_terrain_normals, u_terrain_weights, u_terrain_tint;
uniform sampler2DArray u_layer_colors, u_layer_surfaces;

vec3 ground_normal(vec3 texel) {
#ifdef FLAT_SHADED
    return normalize(cross(dFdx(v_position), dFdy(v_position))) * u_handedness;
#else
    vec3 n = (texel * 2.0 - 1.0) * vec3(u_terrain_turn.z, 1.0, u_terrain_turn.w);
    return normalize(vec3(u_terrain_turn.x * n.x - u_terrain_turn.y * n.z, n.y, u_terrain_turn.y * n.x + u_terrain_turn.x * n.z));
#endif
}

// A layer's colour, and its lean, roughness and height.
mat2x4 layer_texels(vec3 at, vec2 along_x, vec2 along_y) {
#ifdef TABLE_COLORS
    return mat2x4(table_texels(int(at.z), at.xy, along_x, along_y));
#else
    return mat2x4(textureGrad(u_layer_colors, at, along_x, along_y), textureGrad(u_layer_surfaces, at, along_x, along_y));
#endif
}

// Most pixels have one layer, and the loop then runs once. The higher of two texels wins, as stones stand out of sand.
void blend_layers(vec4 weights, vec3 world, vec3 axis, out vec3 color, out vec3 finish) {
    vec2 uv = flattened(world, axis), along_x = flattened(dFdx(v_position), axis), along_y = flattened(dFdy(v_position), axis);
    float total = 0.0;
    color = finish = vec3(0.0);
    do {
        float weight = max(largest(weights.xyz), weights.w);
        vec4 chosen = weights.x == weight ? vec4(1, 0, 0, 0) : weights.y == weight ? vec4(0, 1, 0, 0) : weights.z == weight ? vec4(0, 0, 1, 0) : vec4(0, 0, 0, 1);
        float scale = dot(chosen, u_layer_scales);
        mat2x4 texels = layer_texels(vec3(uv * scale, dot(chosen, vec4(0, 1, 2, 3))), along_x * scale, along_y * scale);
        float share = max(weight - 0.1, 0.002) * weight * square(square(0.4 + texels[1].a));
        color += texels[0].rgb * share;
        finish += texels[1].xyz * share;
        total += share;
        weights *= 1.0 - chosen;
    } while (max(largest(weights.xyz), weights.w) > 0.1);
    color /= total;
    finish /= total;
}

#ifdef FAR_GRASS
uniform sampler2D u_far_grass;

// As the blades thin out, the ground takes on their look.
void cover_with_grass(inout Surface s) {
    vec2 at = (v_position.xz - u_far_grass_area.xy) * u_far_grass_area.zw;
    vec4 grass = texture(u_far_grass, at + 0.5);
    float cover = grass.a * saturate(10.0 - 20.0 * max(abs(at.x), abs(at.y))) *
                  smoothstep(0.5, 3.5, pixel_size_at(length(v_position)) * u_far_grass_thinning);
    s.base_color = mix(s.base_color, grass.rgb, cover);
    s.specular *= 1.0 - 0.8 * cover;
    s.translucency = 0.5 * cover;
}
#endif

Surface describe_surface() {
    vec4 baked = texture(u_terrain_normals, v_uv);
    Surface s = plain_surface(v_position, ground_normal(baked.xyz));
#ifdef LAYERS
    vec4 weights = texture(u_terrain_weights, v_uv);
#else
    vec4 weights = vec4(1.0, 0.0, 0.0, 0.0);
#endif
    // Cliffs take their pictures from the side. Noise makes the seam ragged.
    vec3 world = v_position + u_eye, axis = best_axis(abs(s.normal) * vec3(1.0, 1.1 + 0.4 * baked.a, 1.0)), finish;
    blend_layers(weights, world, axis, s.base_color, finish);
    float wet = 1.0 - smoothstep(-0.15, 0.15, world.y - u_terrain_finish.x + 0.4 * (baked.a - 0.5));
    s.normal = normalize(s.normal + unflattened(finish.xy, axis) * (1.0 - 0.6 * wet));
    s.base_color *= mix(vec3(1.0), mix(vec3(0.68, 0.74, 0.76), vec3(1.3, 1.24, 1.12), baked.a), u_terrain_finish.z);
#ifdef TINT
    s.base_color *= texture(u_terrain_tint, v_uv).rgb;
#endif
    
    s.base_color *= 1.0 - 0.45 * wet;
    s.roughness = mix(finish.z, 0.4, wet);
    // Rough ground hides most of its own glints at a low angle.
    s.specular = u_terrain_finish.y * mix(1.0 - 0.8 * u_terrain_finish.z, 1.0, wet);
#ifdef FAR_GRASS
    cover_with_grass(s);
#endif
    return s;
}
#elif defined(FRAGMENT)
Surface describe_surface() { return plain_surface(v_position, normalize(v_normal)); }
#endif

#include "lib/passes.glsl"
