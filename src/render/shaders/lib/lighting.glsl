// All the light that leaves a surface toward the eye.
#include "lib/fog.glsl"
#include "lib/lamps.glsl"
#include "lib/suns.glsl"
#include "lib/surroundings.glsl"

#ifdef FRAGMENT
vec3 shade(Surface s) {
    Shading p = prepare_shading(s);
    vec3 sum = surrounding_light(s, p) + sun_light(p);
#ifdef LAMPS
    sum += lamp_light(p);
#endif
#ifdef CLEARCOAT
    return sum + s.emissive * p.under_coat;
#else
    return sum + s.emissive;
#endif
}
#endif
