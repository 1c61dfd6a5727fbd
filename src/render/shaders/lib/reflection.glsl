// The picture that src/render/reflections.c draws for a mirror or a sheet of water.

uniform vec4 u_reflection_window;

#if defined(FRAGMENT) && defined(REFLECTED)
uniform sampler2D u_reflection;

vec4 reflection_at(vec2 screen_uv) { return textureLod(u_reflection, screen_uv * u_reflection_window.xy + u_reflection_window.zw, 0.0); }
#endif
