// Darkens the ground by the share of its sky that a level rectangle hides.
#include "lib/area.glsl"
#include "lib/fog.glsl"
#include "lib/gbuffer.glsl"

uniform vec4 u_into_underside[3];
uniform vec3 u_underside; // Its reach along X and Z, and how far beyond that the shade has faded.

#ifdef FRAGMENT
out vec4 o_shade;

void main() {
    float depth = gbuffer_depth(v_uv);
    vec4 position = vec4(position_at(u_picture_plane * vec3(v_uv, 1.0), depth), 1.0);
    vec2 aside = abs(vec2(dot(u_into_underside[0], position), dot(u_into_underside[2], position)));
    float below = -dot(u_into_underside[1], position), range = u_underside.z;
    // An endless strip hides half the difference of the sines to its edges. Two strips cross in the rectangle.
    vec2 near = aside - u_underside.xy, far = aside + u_underside.xy;
    vec2 strips = 0.5 * (far * inversesqrt(far * far + below * below) - near * inversesqrt(near * near + below * below + 1e-20));
    float fade = saturate(5.0 * below / range) * saturate(2.0 - below / range) * saturate(2.0 - 2.0 * max(near.x, near.y) / range);
#ifdef FOG
    fade *= fog_transmittance(position.xyz, u_fog.y);
#endif
    o_shade = vec4(0.0, 0.0, 0.0, depth > 0.0 ? strips.x * strips.y * fade : 0.0);
}
#endif
