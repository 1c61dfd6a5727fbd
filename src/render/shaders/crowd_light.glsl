// Sums the far parts of a swarm's lamps, for one pixel of each block. See src/render/crowd_light.h.
#include "lib/gbuffer.glsl"
#include "lib/lamp_lists.glsl"
#include "lib/screen.glsl"

// A block's side in pixels, a texel of this target in uv, and the whole range over the near part's, to the fourth power.
uniform vec4 u_crowd_grid;

#ifdef FRAGMENT
layout(location = 0) out vec4 o_flow_and_depth;
layout(location = 1) out vec4 o_hue;

void main() {
    vec2 uv = (floor(gl_FragCoord.xy * u_crowd_grid.x) + 0.5) * u_pixel;
    Surface s = read_gbuffer(uv, u_picture_plane * vec3(uv, 1.0));
    float depth = dot(s.position, u_forward);
    ivec2 list = depth > 0.0 ? lamp_list(s.position) : ivec2(0);
    vec3 flow = vec3(0.0), hue = vec3(0.0);
    for (int entry = list.x; entry < list.y; entry++) {
        int lamp = listed_lamp(entry);
        vec4 place = lamp_field(lamp, 0);
        vec3 offset = place.xyz - s.position, color = lamp_field(lamp, 1).rgb;
        float distance2 = max(dot(offset, offset), 1e-12), along = square(distance2 * place.w), facing = dot(offset, s.normal);
        float far_part = square(saturate(1.0 - along)) - square(saturate(1.0 - along * u_crowd_grid.w));
        // Light from behind counts, turned round, as far as the surface lets it through.
        color *= far_part / distance2 * inversesqrt(distance2) * (facing > 0.0 ? 1.0 : -0.6 * s.translucency);
        flow += offset * (color.r + color.g + color.b);
        hue += color * facing;
    }
    float total = hue.r + hue.g + hue.b;
    o_flow_and_depth = vec4(flow, depth);
    o_hue = total > 0.0 ? vec4(hue / total, 1.0) : vec4(0.0);
}
#endif
