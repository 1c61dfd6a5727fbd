// The G-buffer: what the lighting needs to know of the nearest plain surface at each pixel.
#include "lib/surface.glsl"
#include "lib/view.glsl"

#ifdef FRAGMENT
#ifdef PASS_GBUFFER
layout(location = 0) out vec4 o_color;
layout(location = 1) out vec4 o_normal;
layout(location = 2) out vec4 o_depth;

void write_gbuffer(Surface s) {
    o_color = vec4(s.base_color, s.metallic);
    o_normal = vec4(s.normal, s.roughness);
    o_depth = vec4(dot(s.position, u_forward), s.occlusion, s.specular, s.translucency);
}
#else
uniform sampler2D u_gbuffer_color, u_gbuffer_normal, u_gbuffer_depth;

Surface read_gbuffer(vec2 uv, vec3 on_picture) {
    vec4 color = textureLod(u_gbuffer_color, uv, 0.0);
    vec4 normal = textureLod(u_gbuffer_normal, uv, 0.0);
    vec4 depth = textureLod(u_gbuffer_depth, uv, 0.0);
    Surface s = plain_surface(position_at(on_picture, depth.x), normalize(normal.xyz));
    s.base_color = color.rgb;
    s.metallic = color.a;
    s.roughness = normal.w;
    s.occlusion = depth.y;
    s.specular = depth.z;
    s.translucency = depth.w;
    return s;
}
#endif
#endif
