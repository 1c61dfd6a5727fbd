// Deferred lighting: shades the G-buffer.
#pragma shader deferred
#include "render/lights/lighting.glsl"
#include "render/shaders/gbuffer.glsl"

out vec4 o_radiance;

void main() { o_radiance = surface_radiance(gbuffer_surface(ivec2(gl_FragCoord.xy))); }
