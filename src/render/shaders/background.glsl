// What is seen where there is nothing.
#include "lib/environment.glsl"
#include "lib/screen.glsl"

uniform vec4 u_background;

#ifdef FRAGMENT
uniform sampler2D u_panorama;
out vec4 o_radiance;

void main() {
    o_radiance = u_background;
#ifdef PANORAMA
    vec3 d = into_panorama(-toward_eye(position_at(v_on_picture, 1.0)));
    vec2 uv = 0.5 + vec2(atan(d.z, d.x) / (2.0 * PI), -atan(d.y, length(d.xz)) / PI);
    o_radiance.rgb *= textureLod(u_panorama, uv, 0.0).rgb;
#endif
}
#endif
