// Fog whose density falls exponentially with height.
#include "lib/environment.glsl"
#include "lib/view.glsl"

#ifdef FOG
uniform vec3 u_fog; // The density, how fast it falls with height, and the height at which it has that density.
uniform vec3 u_fog_color;

// The share of light that gets from `position` to the eye: the density integrated along the way, in closed form.
float fog_transmittance(vec3 position, float falloff) {
    float at_eye = min(-falloff * (u_eye.y - u_fog.z), 20.0), climb = falloff * position.y;
    float there = min(at_eye - climb, 20.0);
    float mean = abs(climb) > 1e-2 ? (exp(at_eye) - exp(there)) / climb : exp(at_eye);
    return exp(-u_fog.x * mean * length(position));
}

#ifdef FRAGMENT
vec3 fog_color(vec3 position) {
#ifdef FOG_FROM_PANORAMA
    vec3 toward = normalize(position);
    toward.y = max(toward.y, 0.03);
    return u_fog_color * atlas_level(octahedral(into_panorama(toward)), 2.0, 0.0);
#else
    return u_fog_color;
#endif
}

vec3 fogged(vec3 radiance, vec3 position) { return mix(fog_color(position), radiance, fog_transmittance(position, u_fog.y)); }
#endif
#else
vec3 fogged(vec3 radiance, vec3 position) { return radiance; }
#endif
