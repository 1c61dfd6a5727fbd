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

// Slopes along X and Z, and the order in which foam appears, less a half. See src/nature/ripples.h.
vec3 ripples_at(vec2 place) { return (texture(u_ripples, place * u_water_finish.w, -1.0).xyz - 128.0 / 255.0) * vec3(2.0, 2.0, 1.0); }

struct Waves {
    vec2 slope;
    float unseen;      // The slope of what is too small to see.
    float foam, lace;  // The share of the water that foam covers, and the order in which it does so.
    float crest;
    float surf, swash; // The depth to which foam reaches out from the shore, and to which the edge has drawn back.
};
#endif

#ifdef OCEAN
#include "lib/ocean.glsl"

#ifdef FRAGMENT
Waves describe_waves() {
    float distance = length(v_position), far = smoothstep(0.15, 1.2, distance * u_sea.x);
    vec4 sea = varied_sea_surface(far);
    vec3 ripple = ripples_at(v_rest - u_sea_motion.xy * u_wind.z * 0.35);
    float unseen = smoothstep(-2.0, 6.0, log2(length(fwidth(v_rest)) * u_sea.x * u_sea.y));
    return Waves(sea.xy + ripple.xy * 0.3 * u_water_finish.z, 0.16 * unseen, 0.8 * sea.z, ripple.z + 0.5,
                 saturate(0.25 + sea.w / u_sea_motion.z), 0.25 + 0.9 * u_sea_motion.z, 0.0);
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
    vec4 map = texture(u_flow_map, v_uv);
    vec2 flow = map.xy * (255.0 / 127.0) - 128.0 / 127.0, place = v_position.xz + u_eye.xz;
    vec2 drift = u_flow.xy * flow.x + vec2(-u_flow.y, u_flow.x) * flow.y;
    float delay = map.z - 0.5, phase = fract(u_flow.z + delay), second = abs(2.0 * phase - 1.0);
    place += drift * (delay + 0.5); // The noise moves the moment of the restart. It must not smear the ripples too.
    vec3 a = ripples_at(place - drift * phase), b = ripples_at(place - drift * fract(phase + 0.5) + 0.37 / u_water_finish.w);
    vec3 ripple = mix(a, b, second) * inversesqrt(square(second) + square(1.0 - second));
    float ruffle = u_water_finish.z * (0.09 + 0.12 * map.w), far = saturate(length(fwidth(v_position.xz)) * u_water_finish.w * 6.0);
    float swash = 0.5 + 0.5 * sin(1.1 * u_wind.z + 7.0 * map.z);
    return Waves(ripple.xy * ruffle, ruffle * square(map.w) * far, 0.0, ripple.z + 0.5, 0.0, 0.3, 0.025 * swash * min(u_water_finish.z, 1.0));
}
#endif
#endif

#if defined(FRAGMENT) && defined(PASS_FORWARD)
// What lies behind the surface at a place on the screen.
struct Bed {
    vec2 uv;
    float gap; // Along the line of sight. Negative for what stands in front.
    float steepness, green;
};

Bed bed_at(vec2 uv, vec3 to_eye) {
    Surface there = read_gbuffer(uv, vec3(0.0));
    float depth = dot(there.position, u_forward), stretch = 1.0 / max(-dot(to_eye, u_forward), 0.1);
    return Bed(uv, depth > 0.0 ? (depth - dot(v_position, u_forward)) * stretch : 1e6, 1.0 - square(there.normal.y), there.base_color.g);
}

vec3 light_from_bed(Bed bed, vec3 to_eye, Waves waves) {
    vec3 light = textureLod(u_behind_water, bed.uv, 0.0).rgb;
#if SUN_COUNT > 0 && !defined(OCEAN)
    // Ripples gather sunlight into a net. The bed is in the sun where it is as bright as the sun alone would make it.
    float gap = clamp(bed.gap, 0.0, 30.0), sunlit = smoothstep(0.8, 1.2, light.g * PI / (bed.green * u_suns[1].g * max(u_suns[0].y, 0.3) + 1e-6));
    vec2 place = v_position.xz + u_eye.xz - to_eye.xz * gap + waves.slope * 0.5 + sin(u_wind.z * vec2(0.2, 0.3)) * 0.4;
    float net = texture(u_ripples, place * u_water_finish.w, -0.5).a - 0.25;
    light *= 1.0 + 1.6 * net * sunlit * saturate(4.0 * gap * to_eye.y) * min(u_water_finish.z, 1.0);
#endif
    return light;
}

// The share of the water that is white. `shore` runs from 0 in the open to 1 at the water's edge.
float foam_cover(Waves waves, float shore) {
    float rollers = 0.5 + 0.5 * sin(11.0 * shore - 1.1 * u_wind.z + 1.5 * waves.lace);
    return min((waves.foam + square(shore) * mix(0.15 + 0.75 * square(rollers), 1.2, square(square(shore)))) * u_water_finish.y, 1.0);
}

Surface describe_surface() {
    Waves waves = describe_waves();
    vec3 to_eye = toward_eye(v_position);
    // Of ripples too small to see, those that lean toward the eye fill most of a low view.
    vec2 lean = to_eye.xz * waves.unseen * 0.7 - waves.slope;
    vec3 normal = normalize(vec3(lean.x, 1.0, lean.y)) * (gl_FrontFacing ? 1.0 : -1.0);
    // The far side of a ripple cannot be seen, so it is turned just into view.
    Surface s = plain_surface(v_position, normalize(normal + to_eye * max(0.04 - dot(normal, to_eye), 0.0)));

    vec2 uv = gl_FragCoord.xy * u_pixel, bend = (u_projection * vec4(-waves.slope.x, 0.0, -waves.slope.y, 0.0)).xy;
    Bed straight = bed_at(uv, to_eye);
    Bed bed = bed_at(uv + bend * 0.25 * min(straight.gap, 1.5) / (u_projection * vec4(v_position, 1.0)).w, to_eye);
    if (bed.gap <= 0.0) bed = straight;
    // Light goes down to the bed and back up a ray that refraction has steepened. Red is absorbed first.
    float below = max(bed.gap, 0.0) * (0.85 * abs(to_eye.y) + 0.15);
    vec3 hue = u_water_color.rgb / max(largest(u_water_color.rgb), 1e-6);
    vec3 through = exp(-below * u_water_color.a * (2.6 - 1.8 * hue));

    float to_land = straight.gap * (abs(to_eye.y) + 0.04 + 0.5 * straight.steepness), afloat = to_land - waves.swash;
    float edge = saturate(afloat * 40.0), shore = 1.0 - saturate(afloat / waves.surf);
    // Far away, the lace blurs into an even grey.
    float cover = foam_cover(waves, shore), blur = 0.2 + 5.0 * waves.unseen;
    float foam = saturate((cover * (1.0 + blur) - waves.lace) / blur) * min(0.35 + cover, 1.0) * saturate(cover * 8.0) * edge;

    s.reflectance = vec3(0.02);
    s.specular = mix(0.4 * saturate(to_land * 60.0), 1.0, edge) * (1.0 - foam); // What the water has just left is wet.
    s.roughness = min(u_water_finish.x + waves.unseen + 0.5 * foam, 1.0);
    // Bubbles under the foam make the water pale.
    s.base_color = mix((u_water_color.rgb + hue * 0.2 * cover) * (1.0 - through), vec3(0.85), foam);
    float grazing = 1.0 - saturate(dot(s.normal, to_eye)), reflected = s.specular * (0.02 + 0.98 * square(square(grazing)) * grazing);
    vec3 bed_light = light_from_bed(bed, to_eye, waves);
    s.emissive = largest(through) > 1e-4 ? bed_light * through * (1.0 - foam) * (1.0 - reflected) : vec3(0.0);
#if SUN_COUNT > 0 && defined(OCEAN)
    // Sunlight that enters the back of a crest and leaves by its face.
    float toward_sun = saturate(0.5 - 0.5 * dot(to_eye, u_suns[0].xyz)), face = saturate(dot(waves.slope, -to_eye.xz) * 3.0 + 0.25);
    s.emissive += u_suns[1].rgb * hue * vec3(0.5, 1.0, 0.6) * ((0.012 + 0.05 * square(square(toward_sun))) * square(waves.crest) * face * (1.0 - foam) * (1.0 - shore));
#endif
#ifdef REFLECTED
    // A face that leans toward the eye looks up and away from it, over the land and into the sky.
    float rise = dot(lean, to_eye.xz), shift = edge * min(1.0, 40.0 / dot(v_position, u_forward) + 0.25);
    s.mirrored = reflection_at(uv + vec2(bend.x * 0.06, dot(waves.slope, to_eye.xz) * 0.2) * shift) * (1.0 - smoothstep(0.02, 0.3, rise));
#endif
    return s;
}
#elif defined(FRAGMENT) && defined(OCEAN)
Surface describe_surface() { return plain_surface(v_position, normalize(vec3(-sea_surface().x, 1.0, -sea_surface().y))); }
#elif defined(FRAGMENT)
Surface describe_surface() { return plain_surface(v_position, normalize(v_normal)); }
#endif

#include "lib/passes.glsl"
