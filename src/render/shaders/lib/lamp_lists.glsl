// The lists of src/render/light_grid.h, and the records of lamps.h that they point to.
#include "lib/view.glsl"

uniform vec3 u_grid_size;
uniform vec3 u_grid_scale; // Tiles for each pixel; the slices' scale and offset.

#ifdef FRAGMENT
uniform samplerBuffer u_lamps;
uniform usamplerBuffer u_lamp_cells;

// The first entry of this pixel's list at that position, and the one past its last.
ivec2 lamp_list(vec3 position) {
    float depth = dot(position, u_forward);
#ifndef ORTHOGRAPHIC
    depth = log2(depth);
#endif
    vec3 place = floor(vec3(gl_FragCoord.xy * u_grid_scale.x, depth * u_grid_scale.y + u_grid_scale.z));
    place = clamp(place, vec3(0.0), u_grid_size - 1.0);
    int cell = int((place.z * u_grid_size.y + place.y) * u_grid_size.x + place.x);
    return ivec2(texelFetch(u_lamp_cells, cell).x, texelFetch(u_lamp_cells, cell + 1).x);
}

int listed_lamp(int entry) { return int(texelFetch(u_lamp_cells, entry).x); }

vec4 lamp_field(int lamp, const int index) { return texelFetch(u_lamps, 4 * lamp + index); }
#endif
