// Triplanar mapping: textures projected along the axes of a space that is fixed to the surface.
#include "render/shaders/maths.glsl"

// A uv, and how it changes from pixel to pixel.
struct Uv {
    vec2 at, along_x, along_y;
};

vec4 texel_at(sampler2D map, Uv uv) { return textureGrad(map, uv.at, uv.along_x, uv.along_y); }

struct Triplanar {
    vec3 along_x, along_y;        // How the point changes from pixel to pixel.
    vec3 first_axis, second_axis; // Only the two best axes get any weight, and on most surfaces only one does.
    float second_weight;
};

// One of the axes as a unit vector.
vec3 best_axis(vec3 weights) {
    if (weights.y >= max(weights.x, weights.z)) return vec3(0.0, 1.0, 0.0);
    return weights.x >= weights.z ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0);
}

// Textures stand upright on walls, and run along x wherever they can.
vec2 flattened(vec3 v, vec3 axis) { return vec2(axis.x > 0.5 ? v.z : v.x, axis.y > 0.5 ? v.z : -v.y); }

// A normal map's tilt, as a vector of the projected space.
vec3 unflattened(vec2 texel, vec3 axis) {
    vec2 tilt = texel * 2.0 - 1.0;
    return (axis.x > 0.5 ? vec3(0.0, 0.0, tilt.x) : vec3(tilt.x, 0.0, 0.0)) +
           (axis.y > 0.5 ? vec3(0.0, 0.0, -tilt.y) : vec3(0.0, tilt.y, 0.0));
}

Uv projected_uv(vec3 at, vec3 axis) {
    return Uv(flattened(at, axis), flattened(dFdx(at), axis), flattened(dFdy(at), axis));
}

Triplanar triplanar_at(vec3 at, vec3 normal) {
    const float BLEND_START = 0.75, MIN_WEIGHT = 0.01;
    vec3 weights = max(abs(normal) / max_component(abs(normal)) - BLEND_START, 0.0);
    weights -= min_component(weights) * 0.999;
    weights *= step(MIN_WEIGHT, weights);
    vec3 first = best_axis(weights), others = weights * (1.0 - first);
    float second_weight = max_component(others) / max(weights.x + weights.y + weights.z, 1e-9);
    return Triplanar(dFdx(at), dFdy(at), first, best_axis(others), second_weight);
}

// Applies a tilt in the projected space, whichever way that space lies in the world.
vec3 tilted_normal(vec3 normal, vec3 position, Triplanar p, vec3 tilt) {
    vec3 across_x = cross(dFdy(position), normal), across_y = cross(normal, dFdx(position));
    vec3 world =
        (across_x * dot(tilt, p.along_x) + across_y * dot(tilt, p.along_y)) * sign(dot(dFdx(position), across_x));
    float upright = sqrt(max(1.0 - dot(tilt, tilt), 0.05));
    return normalize(normalize_or(world * 1e6, vec3(0.0)) * length(tilt) + normal * upright);
}
