// The shape of an FFT ocean, from the maps of nature/ocean.h.
#include "render/surfaces/mesh.glsl"

uniform Ocean {
    float patches_per_metre, resolution;
    float wave_scale; // 0 if it is to lie flat, else 1.
    float wave_height;
    vec2 wind_direction;
    float cells, split_distance, orthographic_distance, flat_beyond; // As `ocean_grid` in ocean.c.
} ocean;
uniform sampler2D ocean_displacement, ocean_surface;

VARYING vec2 v_rest; // Where this water lies when the sea is flat.

#ifdef VERTEX
float lod_distance(vec3 position) {
    return ocean.orthographic_distance > 0.0 ? ocean.orthographic_distance : length(position);
}

void main() {
    const float MORPH_START = 1.45; // In nodes' widths past the split distance: a little over a node's diagonal.
    float size = a_rows[0].x, cells = ocean.cells, split = ocean.split_distance;
    // Geomorphing: odd vertices slide onto even ones, so that the grid has become its parent's where the two meet.
    float morph =
        saturate((lod_distance(transform_point(a_position)) / size - split - MORPH_START) / (split - MORPH_START));
    vec3 position = transform_point(a_position - fract(a_position * cells / 2.0) * 2.0 / cells * morph);
    v_rest = position.xz + view.eye.xz;
    // Waves shorter than the grid's cells would only make it boil. The mip depends on the place alone, or it would
    // crack.
    float cell = lod_distance(position) / (1.5 * split * cells);
    float mip = log2(cell * ocean.patches_per_metre * ocean.resolution);
    float scale = ocean.wave_scale * saturate(3.6 - 4.0 * length(position) / ocean.flat_beyond);
    emit_position(position + textureLod(ocean_displacement, v_rest * ocean.patches_per_metre, mip).xyz * scale);
}
#else
// Slopes along X and Z, foam, and height.
vec4 sea_surface(vec2 uv) { return texture(ocean_surface, uv) * ocean.wave_scale; }

vec3 geometric_normal() {
    vec2 slope = sea_surface(v_rest * ocean.patches_per_metre).xy;
    return normalize(vec3(-slope.x, 1.0, -slope.y));
}

#ifdef WAVES
#include "render/surfaces/ripples.glsl"

// A second, larger copy at an angle, and slow swings in strength, hide the repeat from afar.
vec4 varied_sea_surface(float far) {
    const mat2 ROTATION = mat2(0.92, 0.39, -0.39, 0.92);
    vec2 at = v_rest * ocean.patches_per_metre;
    vec4 other = sea_surface(ROTATION * at * 0.413);
    other.xy = other.xy * ROTATION;
    float swing = 0.5 + 0.5 * sin(2.3 * at.x + 1.9 * sin(1.7 * at.y)) * sin(1.9 * at.y + 1.1 * at.x);
    return sea_surface(at) * (1.0 - far * swing * 0.8) + other * vec4(1.0, 1.0, 0.3, 0.0) * far * (0.4 + 0.6 * swing);
}

Waves describe_waves() {
    const float RIPPLE_SPEED = 0.35;
    vec4 sea = varied_sea_surface(smoothstep(0.15, 1.2, length(v_position) * ocean.patches_per_metre));
    vec2 ripple = ripples_at(v_rest - ocean.wind_direction * wind.time * RIPPLE_SPEED);
    float unresolved = smoothstep(-2.0, 6.0, log2(length(fwidth(v_rest)) * ocean.patches_per_metre * ocean.resolution));
    vec2 downwind = ocean.wind_direction == vec2(0.0) ? vec2(1.0, 0.0) : ocean.wind_direction;
    vec2 streaks = vec2(0.6 * dot(v_rest, downwind), dot(v_rest, vec2(-downwind.y, downwind.x)));
    return Waves(sea.xy + ripple * 0.3 * water.ripple_strength, 0.16 * unresolved, 0.8 * sea.z,
                 streaks, saturate(0.25 + sea.w / ocean.wave_height), 0.25 + 0.9 * ocean.wave_height, 0.0);
}
#endif
#endif
