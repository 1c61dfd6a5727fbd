// The mip of nature/ripples.h for a level surface, where there are no derivatives to choose it.
#include "render/shaders/view.glsl"

// `rise` is the height of the unit vector toward the eye. The mip fits a square as large as the pixel's footprint.
float ripple_mip(vec3 position, float rise, float tiles_per_metre) {
    const float TEXELS = 256.0, MIN_RISE = 0.02;
    float texels = pixel_size_at(view_depth(position)) * tiles_per_metre * TEXELS;
    return 0.5 * log2(square(texels) / max(abs(rise), MIN_RISE));
}
