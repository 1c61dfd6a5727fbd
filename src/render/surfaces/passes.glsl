// The fragment stage of every surface. The file that includes this defines `Surface describe_surface()` first.

#ifdef PASS_GBUFFER
#include "render/shaders/gbuffer.glsl"

out uvec4 o_gbuffer;

void main() { o_gbuffer = pack_gbuffer(describe_surface()); }
#endif

#ifdef PASS_FORWARD
#include "render/lights/lighting.glsl"

out vec4 o_radiance;

void main() { o_radiance = surface_radiance(describe_surface()); }
#endif

#ifdef PASS_TRUTH
layout(location = 0) out uvec4 o_id_and_more;
layout(location = 1) out vec4 o_depth_and_normal;

void main() {
    Surface s = describe_surface();
#ifdef MOTION
    vec3 more = v_shift;
#else
    vec3 more = s.base_color;
#endif
    o_id_and_more = uvec4(v_id, floatBitsToUint(more.x), floatBitsToUint(more.y), floatBitsToUint(more.z));
    o_depth_and_normal = vec4(view_depth(s.position), s.normal);
}
#endif

#ifdef PASS_HIT
#include "render/photo/hit_record.glsl"

layout(location = 0) out uvec4 o_first;
layout(location = 1) out uvec4 o_second;

void main() { pack_page(describe_surface(), gl_FragCoord.y, o_first, o_second); }
#endif

#ifdef PASS_SHADOW
void main() { describe_surface(); } // A shadow needs only its `discard`.
#endif
