// Water: an ocean, or a rectangle that flows. Its bed shows through, bent by the ripples and dimmed by depth.
#define WATER
#include "lib/gbuffer.glsl"
#include "lib/reflection.glsl"
#include "lib/vertex.glsl"
#ifdef PASS_FORWARD
#include "lib/suns.glsl"
#endif

uniform vec4 u_water_color;  // And one over its clarity.
uniform vec4 u_water_finish; // Roughness, foam, the ripples' strength, and how many of their tiles fit in a metre.
uniform vec3 u_wind;         // As in lib/foliage.glsl.

#ifdef FRAGMENT
uniform sampler2D u_ripples, u_behind_water, u_flow_map;

// Slopes along X and Z, and a height of 0..1.
vec3 ripples_at(vec2 place) {
    vec4 texel = texture(u_ripples, place * u_water_finish.w, -1.0);
    return vec3((0.5 - texel.x) * 2.0, (texel.y - 0.5) * 2.0, texel.a);
}

struct Waves {
    vec2 slope;
    float foam, crest, grain, roughness;
    float surf; // The depth to which foam reaches out from the shore.
};
#endif

#ifdef OCEAN
#include "lib/ocean.glsl"

#ifdef FRAGMENT
Waves describe_waves() {
    float distance = length(v_position), far = smoothstep(0.15, 1.2, distance * u_sea.x);
    vec4 sea = varied_sea_surface(far);
    vec3 ripple = ripples_at(v_rest - u_sea_motion.xy * u_wind.z * 0.35);
    // Slopes too small to see are not gone: they spread the reflection.
    float unseen = smoothstep(-1.0, 6.0, log2(length(fwidth(v_rest)) * u_sea.x * u_sea.y));
    return Waves(sea.xy + ripple.xy * 0.6 * u_water_finish.z, sea.z, saturate(0.25 + sea.w / u_sea_motion.z), ripple.z, 0.16 * unseen, 0.3 + 0.45 * u_sea_motion.z);
}
#endif
#else
uniform vec3 u_flow; // How far a flow of 1 along the rectangle's X drifts in a cycle, in the world's X and Z; and the phase.

VARYING vec2 v_uv;
VARYING vec3 v_normal;

#ifdef VERTEX
void vertex_main() {
    emit_position(place_point(a_position));
    v_uv = a_uv0;
    v_normal = place_normal(a_normal);
}
#endif

#ifdef FRAGMENT
// Vlachos's flow map: two layers drift half a cycle apart, and each starts again while the other is shown. Noise in
// the phase keeps the whole sheet from doing so at once, and the blend keeps its contrast, so nothing pulses.
Waves describe_waves() {
    vec3 map = texture(u_flow_map, v_uv).xyz;
    vec2 flow = map.xy * (255.0 / 127.0) - 128.0 / 127.0, place = v_position.xz + u_eye.xz;
    vec2 drift = u_flow.xy * flow.x + vec2(-u_flow.y, u_flow.x) * flow.y;
    float delay = map.z - 0.5, phase = fract(u_flow.z + delay), second = abs(2.0 * phase - 1.0);
    place += drift * (delay + 0.5); // The noise moves the moment of the restart. It must not smear the ripples too.
    vec3 a = ripples_at(place - drift * phase), b = ripples_at(place - drift * fract(phase + 0.5) + 0.37 / u_water_finish.w);
    vec3 ripple = (mix(a, b, second) - vec3(0.0, 0.0, 0.5)) * inversesqrt(square(second) + square(1.0 - second));
    return Waves(ripple.xy * 0.3 * u_water_finish.z, 0.0, 0.0, ripple.z + 0.5, 0.0, 0.35);
}
#endif
#endif

#if defined(FRAGMENT) && defined(PASS_FORWARD)
// How far behind the surface the bed lies at `uv`, along the view axis. Negative for what stands in front.
float gap_to_bed(vec2 uv, float depth) {
    float bed = gbuffer_depth(uv);
    return bed > 0.0 ? bed - depth : 1e6;
}

Surface describe_surface() {
    Waves waves = describe_waves();
    vec3 to_eye = toward_eye(v_position), normal = normalize(vec3(-waves.slope.x, 1.0, -waves.slope.y)) * (gl_FrontFacing ? 1.0 : -1.0);
    // The far side of a ripple cannot be seen, so it is turned just into view.
    Surface s = plain_surface(v_position, normalize(normal + to_eye * max(0.04 - dot(normal, to_eye), 0.0)));

    float depth = dot(v_position, u_forward), stretch = 1.0 / max(-dot(to_eye, u_forward), 0.1);
    vec2 uv = gl_FragCoord.xy * u_pixel;
    vec2 bend = (u_projection * vec4(-waves.slope.x, 0.0, -waves.slope.y, 0.0)).xy;
    float straight = gap_to_bed(uv, depth), shallows = straight * stretch * abs(to_eye.y);
    vec2 bent_uv = uv + bend * 0.25 * min(straight, 1.5) / (u_projection * vec4(v_position, 1.0)).w;
    float bent = gap_to_bed(bent_uv, depth);
    vec3 bed = textureLod(u_behind_water, bent > 0.0 ? bent_uv : uv, 0.0).rgb;
    // Light goes down to the bed and back up a ray that refraction has steepened. Red is absorbed first.
    float below = max(bent > 0.0 ? bent : straight, 0.0) * stretch * (0.85 * abs(to_eye.y) + 0.15);
    vec3 hue = u_water_color.rgb / max(largest(u_water_color.rgb), 1e-6);
    vec3 through = exp(-below * u_water_color.a * (2.6 - 1.8 * hue));

    float shore = 1.0 - saturate(shallows / waves.surf), lapping = 0.75 + 0.25 * sin(9.0 * shore - 1.5 * u_wind.z);
    float foam = smoothstep(0.0, 0.35, min((waves.foam + square(shore) * lapping) * u_water_finish.y, 1.0) * 1.1 - waves.grain - 0.15);
    float edge = saturate(shallows * 25.0); // The surface fades out where it meets the shore.
    foam *= edge;

    s.reflectance = vec3(0.02);
    s.specular = edge * (1.0 - foam);
    s.roughness = min(u_water_finish.x + waves.roughness + 0.5 * foam, 1.0);
    s.base_color = mix(u_water_color.rgb * (1.0 - through), vec3(0.75), foam);
    float grazing = 1.0 - saturate(dot(s.normal, to_eye)), reflected = s.specular * (0.02 + 0.98 * square(square(grazing)) * grazing);
    s.emissive = largest(through) > 1e-4 ? bed * through * (1.0 - foam) * (1.0 - reflected) : vec3(0.0);
#if SUN_COUNT > 0 && defined(OCEAN)
    // Sunlight that enters the back of a crest and leaves by its face.
    float toward_sun = saturate(0.5 - 0.5 * dot(to_eye, u_suns[0].xyz)), face = saturate(dot(waves.slope, -to_eye.xz) * 3.0 + 0.25);
    s.emissive += u_suns[1].rgb * hue * vec3(0.5, 1.0, 0.6) * (0.05 * square(square(toward_sun)) * square(waves.crest) * face * (1.0 - foam) * (1.0 - shore));
#endif
#ifdef REFLECTED
    s.mirrored = reflection_at(uv + bend * vec2(0.05, 0.12) * edge * min(1.0, 40.0 / depth + 0.25));
#endif
    return s;
}
#elif defined(FRAGMENT) && defined(OCEAN)
Surface describe_surface() { return plain_surface(v_position, normalize(vec3(-sea_surface().x, 1.0, -sea_surface().y))); }
#elif defined(FRAGMENT)
Surface describe_surface() { return plain_surface(v_position, normalize(v_normal)); }
#endif

#include "lib/passes.glsl"
