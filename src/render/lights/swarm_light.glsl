// Sums the far parts of a swarm's lamps, for one pixel of each block. See swarm_light.h.
#pragma shader swarm_light
#include "render/lights/light_grid.glsl"
#include "render/shaders/gbuffer.glsl"

uniform Swarm {
    float block_size;      // In pixels.
    float near_part_scale; // The whole range over the near part's, to the fourth power.
} swarm;

layout(location = 0) out vec4 o_vector_and_depth;
layout(location = 1) out vec4 o_hue;

void main() {
    Surface s = gbuffer_surface(ivec2(min(gl_FragCoord.xy * swarm.block_size, gbuffer.size - 1.0)));
    float depth = view_depth(s.position);
    ivec2 list = depth > 0.0 ? cell_list(cell_at(s.position)) : ivec2(0);
    vec3 vector = vec3(0.0), hue = vec3(0.0);
    for (int entry = list.x; entry < list.y; entry++) {
        Lamp lamp = lamp_record(cell_entry(entry));
        vec3 offset = lamp.position - s.position;
        float distance2 = max(dot(offset, offset), 1e-12), facing = dot(offset, s.normal);
        float falloff = square(distance2 * lamp.inverse_range_squared);
        float far_part = square(max(1.0 - falloff, 0.0)) - square(max(1.0 - falloff * swarm.near_part_scale, 0.0));
        // Light from behind counts, turned round, as far as the surface lets it through.
        float side = facing > 0.0 ? 1.0 : -0.6 * s.translucency;
        vec3 color = lamp.color * (far_part * side / (distance2 * sqrt(distance2)));
        vector += offset * (color.r + color.g + color.b);
        hue += color * facing;
    }
    float total = hue.r + hue.g + hue.b;
    o_vector_and_depth = vec4(vector, depth);
    o_hue = total > 0.0 ? vec4(hue / total, 1.0) : vec4(0.0);
}
