// The environment's filtered light, in the atlases that src/image/ibl/atlas.h describes.
#include "lib/maths.glsl"

uniform vec2 u_environment_turn; // Cosine and sine.

vec3 turned_back(vec3 d, vec2 turn) { return vec3(turn.x * d.x - turn.y * d.z, d.y, turn.y * d.x + turn.x * d.z); }

vec3 into_panorama(vec3 d) { return turned_back(d, u_environment_turn); }

#if defined(FRAGMENT) && defined(HAS_ATLAS)
uniform sampler2DArray u_radiance_atlas;

vec3 atlas_level(vec2 uv, float level, float layer) {
    float side = level < 0.5 ? 512.0 : level < 1.5 ? 128.0 : level < 2.5 ? 64.0 : 32.0;
    vec2 corner = vec2(level < 1.5 ? 0.0 : level < 2.5 ? 128.0 : 96.0 + 32.0 * level, level < 0.5 ? 0.0 : 512.0);
    return textureLod(u_radiance_atlas, vec3((uv * (side - 1.0) + corner + 0.5) / vec2(512.0, 640.0), layer), 0.0).rgb;
}
#endif
