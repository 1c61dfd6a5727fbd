// A flat mirror. Where it has no picture of its own, deep among other mirrors or in a probe, it is polished metal.
#pragma shader mirror_gbuffer PASS_GBUFFER
#pragma shader mirror_forward PASS_FORWARD
#pragma shader mirror_hit PASS_HIT
#pragma shader mirror_truth PASS_TRUTH
#include "render/surfaces/mesh.glsl"

VARYING vec3 v_normal;

#ifdef VERTEX
void main() {
    emit_position(transform_point(a_position));
    v_normal = transform_normal(a_normal);
}
#else
#include "render/shaders/surface.glsl"
#include "render/surfaces/planar_reflection.glsl"

uniform Mirror {
    vec3 tint;
} mirror;

Surface describe_surface() {
    Surface s = plain_surface(v_position, normalize(v_normal));
    s.base_color = mirror.tint;
    s.metallic = 1.0;
    s.roughness = 0.0;
    s.is_lit = s.is_fogged = !bound(reflection_picture); // The picture has the fog of the whole way in it already.
#ifdef PASS_GBUFFER
    s.is_lit = false; // Which keeps SSR off it.
#endif
    if (bound(reflection_picture)) s.base_color *= reflection_at(screen_uv()).rgb;
    return s;
}

#include "render/surfaces/passes.glsl"
#endif
