// The fragment stage of every surface. The file that includes this defines `Surface describe_surface()` first.
#include "lib/gbuffer.glsl"
#ifdef PASS_FORWARD
#include "lib/lighting.glsl"
#endif

#ifdef FRAGMENT
#if defined(PASS_GBUFFER)
void main() { write_gbuffer(describe_surface()); }

#elif defined(PASS_FORWARD)
out vec4 o_radiance;

void main() {
    Surface s = describe_surface();
#ifdef UNLIT
    o_radiance = vec4(fogged(s.base_color, s.position), 1.0) * s.opacity;
#else
    o_radiance = vec4(fogged(shade(s), s.position), 1.0) * s.opacity;
#endif
}

#elif defined(PASS_TRUTH)
layout(location = 0) out vec4 o_normal_and_depth;
layout(location = 1) out uint o_id;

void main() {
    Surface s = describe_surface();
    o_normal_and_depth = vec4(s.normal, dot(s.position, u_forward));
    o_id = v_id;
}

#else
void main() { describe_surface(); } // A shadow needs only its `discard`.
#endif
#endif
