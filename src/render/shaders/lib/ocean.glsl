// The shape of an ocean, from the pictures of src/nature/ocean.h.
#include "lib/vertex.glsl"

uniform vec3 u_sea;        // Patches for each metre, texels along one, and 0 if it is to lie flat.
uniform vec3 u_sea_motion; // The wind's direction, and the significant wave height.

VARYING vec2 v_rest; // Where this water lies when the sea is flat.

#ifdef VERTEX
uniform sampler2D u_sea_displacement;
uniform vec4 u_sea_grid; // An ocean_grid of src/render/water_surface.c.

void vertex_main() {
    float size = a_rows[0].x, cells = u_sea_grid.x, reach = u_sea_grid.y;
    float distance = u_sea_grid.z > 0.0 ? u_sea_grid.z : length(place_point(a_position));
    // Odd vertices slide onto even ones, so that the grid has become its parent's where the two meet.
    float fold = saturate((distance / size - reach - 1.45) / (reach - 1.45));
    vec3 position = place_point(a_position - fract(a_position * cells / 2.0) * 2.0 / cells * fold);
    v_rest = position.xz + u_eye.xz;
    // Waves shorter than the grid's cells would only make it boil. The level depends on the place alone, or it would crack.
    float cell = (u_sea_grid.z > 0.0 ? u_sea_grid.z : length(position)) / (1.5 * reach * cells);
    vec2 uv = v_rest * u_sea.x;
    float standing = u_sea.z * saturate(3.6 - 4.0 * length(position) / u_sea_grid.w);
    emit_position(position + textureLod(u_sea_displacement, uv, log2(cell * u_sea.x * u_sea.y)).xyz * standing);
}
#endif

#ifdef FRAGMENT
uniform sampler2D u_sea_surface;

// Slopes along X and Z, foam, and height.
vec4 sea_surface() { return texture(u_sea_surface, v_rest * u_sea.x) * u_sea.z; }

// A second, larger copy at an angle, and slow swings in strength, hide the repeat from afar.
vec4 varied_sea_surface(float far) {
    const mat2 TURN = mat2(0.92, 0.39, -0.39, 0.92);
    vec2 at = v_rest * u_sea.x;
    vec4 other = texture(u_sea_surface, TURN * at * 0.413) * u_sea.z;
    other.xy = other.xy * TURN;
    float swing = 0.5 + 0.5 * sin(2.3 * at.x + 1.9 * sin(1.7 * at.y)) * sin(1.9 * at.y + 1.1 * at.x);
    return sea_surface() * (1.0 - far * swing * 0.8) + other * vec4(1.0, 1.0, 0.3, 0.0) * far * (0.4 + 0.6 * swing);
}
#endif
