// The clustered lists of light_grid.h, and the lamp records of lamps.c that they point to.
#include "render/shaders/view.glsl"
#include "render/shadows/lamp_shadows.glsl"

uniform Lamps {
    vec3 grid_size;
    float tiles_per_pixel, slice_scale, slice_offset;
    bool has_lamps, has_spots;
    float shadow_texel;
} lamps;
uniform samplerBuffer lamps_records;
uniform usamplerBuffer lamps_cells;
uniform sampler2DArrayShadow lamps_shadow_maps;

struct Lamp {
    vec3 position;
    float inverse_range_squared;
    vec3 color;
    float cone_offset;
    vec3 direction;
    float cone_scale; // 0 for a point light.
    LampShadow shadow;
};

Lamp lamp_record(int index) {
    vec4 a = texelFetch(lamps_records, 4 * index), b = texelFetch(lamps_records, 4 * index + 1);
    vec4 c = texelFetch(lamps_records, 4 * index + 2), d = texelFetch(lamps_records, 4 * index + 3);
    return Lamp(a.xyz, a.w, b.xyz, b.w, c.xyz, c.w, LampShadow(d.x, d.y, d.z, d.w));
}

int cell_entry(int index) { return int(texelFetch(lamps_cells, index).x); }

// The first entry of a cell's list, and the one past its last. Pixels that are shaded together take their cells in
// turn, through group_min, so that on the CPU all of them read the same lamp.
ivec2 cell_list(int cell) { return ivec2(cell_entry(cell), cell_entry(cell + 1)); }

// Of this pixel, at that position.
int cell_at(vec3 position) {
    float depth = view.orthographic ? view_depth(position) : log2(view_depth(position));
    vec3 place = floor(vec3(gl_FragCoord.xy * lamps.tiles_per_pixel, depth * lamps.slice_scale + lamps.slice_offset));
    place = clamp(place, vec3(0.0), lamps.grid_size - 1.0);
    return int((place.z * lamps.grid_size.y + place.y) * lamps.grid_size.x + place.x);
}
