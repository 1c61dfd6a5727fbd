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
layout(location = 0) out vec4 o_normal_and_depth;
layout(location = 1) out uint o_id;

void main() {
    Surface s = describe_surface();
    o_normal_and_depth = vec4(s.normal, view_depth(s.position));
    o_id = v_id;
}
#endif

#ifdef PASS_SHADOW
void main() { describe_surface(); } // A shadow needs only its `discard`.
#endif
