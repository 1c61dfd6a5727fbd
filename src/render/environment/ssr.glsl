// What the passes of ssr.h share.
#include "render/shaders/gbuffer.glsl"

// How far a surface takes screen-space reflections. One that is not lit, as a mirror is not, has an occlusion of 0.
float glossiness(Surface s) {
    return s.occlusion > 0.0 && s.specular + s.metallic > 0.0 ? saturate((0.5 - s.roughness) * 8.0) : 0.0;
}
