// A flat mirror. Where it has no picture of its own, deep among other mirrors or in a probe, it is polished metal.
#include "lib/reflection.glsl"
#include "lib/surface.glsl"
#include "lib/vertex.glsl"

uniform vec3 u_mirror_tint;

VARYING vec3 v_normal;

#ifdef VERTEX
void vertex_main() {
    emit_position(place_point(a_position));
    v_normal = place_normal(a_normal);
}
#endif

#ifdef REFLECTED
#define UNLIT
#undef FOG // The picture has the fog of the whole way in it already.
#endif

#ifdef FRAGMENT
Surface describe_surface() {
    Surface s = plain_surface(v_position, normalize(v_normal));
    s.base_color = u_mirror_tint;
    s.metallic = 1.0;
    s.roughness = 0.0;
#ifdef REFLECTED
    s.base_color *= reflection_at(gl_FragCoord.xy * u_pixel).rgb;
#endif
    return s;
}
#endif

#include "lib/passes.glsl"
