// The water round a camera that is under it, which absorbs and scatters light by the Beer-Lambert law.
#include "render/shaders/maths.glsl"

// Heights are relative to the eye. That of a reflection lies above the surface.
struct Murk {
    vec3 extinction;
    float surface;
    vec3 color; // Of open water, looking level from just under the surface.
    float top;  // No wave reaches higher.
};

// The fraction of daylight that gets down to `position`.
vec3 murk_daylight(Murk murk, vec3 position) { return exp(-murk.extinction * max(murk.surface - position.y, 0.0)); }

// What is left of `radiance` at the eye, with the daylight that is scattered in on the way. That fades with depth, so
// the water is brighter above and darker below.
vec3 murky(Murk murk, vec3 radiance, vec3 position) {
    const float MAX_RISE = 0.99;
    float distance = length(position), rise = min(position.y / distance, MAX_RISE);
    if (murk.surface < 0.0) distance *= saturate(1.0 - murk.surface / min(position.y, murk.surface));
    vec3 scattered = (1.0 - exp(-murk.extinction * (distance * (1.0 - rise)))) / (1.0 - rise);
    return radiance * exp(-murk.extinction * distance) + murk.color * murk_daylight(murk, vec3(0.0)) * scattered;
}
