// Triplanar mapping: pictures projected along the axes of a space that is fixed to the surface.
#include "lib/texel_table.glsl"

#ifdef FRAGMENT
struct Projection {
    vec3 at, along_x, along_y; // The point, and how it changes from pixel to pixel.
    vec3 weights;
};

// Only the two best axes get a share, and on most surfaces only one does.
Projection project(vec3 at, vec3 normal) {
    vec3 weights = max(abs(normal) / largest(abs(normal)) - 0.75, 0.0);
    weights -= min(weights.x, min(weights.y, weights.z)) * 0.999;
    weights *= step(0.01, weights);
    return Projection(at, dFdx(at), dFdy(at), weights / max(weights.x + weights.y + weights.z, 1e-9));
}

// One of the axes as a unit vector.
vec3 best_axis(vec3 weights) {
    return weights.y >= max(weights.x, weights.z) ? vec3(0.0, 1.0, 0.0) : weights.x >= weights.z ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0);
}

// Pictures stand upright on walls, and run along x wherever they can.
vec2 flattened(vec3 v, vec3 axis) { return vec2(axis.x > 0.5 ? v.z : v.x, axis.y > 0.5 ? v.z : -v.y); }

// A normal map's lean, as a vector of the projected space.
vec3 unflattened(vec2 texel, vec3 axis) {
    vec2 lean = texel * 2.0 - 1.0;
    return (axis.x > 0.5 ? vec3(0.0, 0.0, lean.x) : vec3(lean.x, 0.0, 0.0)) + (axis.y > 0.5 ? vec3(0.0, 0.0, -lean.y) : vec3(0.0, lean.y, 0.0));
}

// A loop, because the software driver then skips the axes that are not needed.
vec4 projected_texel(sampler2D picture, Projection p, out vec3 lean) {
    vec4 sum = vec4(0.0);
    vec3 left = p.weights;
    lean = vec3(0.0);
    do {
        vec3 axis = best_axis(left);
        vec4 texel = textureGrad(picture, flattened(p.at, axis), flattened(p.along_x, axis), flattened(p.along_y, axis));
        sum += texel * dot(left, axis);
        lean += unflattened(texel.xy, axis) * dot(left, axis);
        left *= 1.0 - axis;
    } while (largest(left) > 0.0);
    return sum;
}

vec4 projected_texel(sampler2D picture, Projection p) {
    vec3 unused;
    return projected_texel(picture, p, unused);
}

#ifdef TABLE_COLORS
// The same for all the pictures of a table. The lean is that of the one in `bump_column`.
mat4 projected_texels(Projection p, const int bump_column, out vec3 lean) {
    mat4 sum = mat4(0.0);
    vec3 left = p.weights;
    lean = vec3(0.0);
    do {
        vec3 axis = best_axis(left);
        mat4 texels = table_texels(0, flattened(p.at, axis), flattened(p.along_x, axis), flattened(p.along_y, axis));
        sum += texels * dot(left, axis);
        lean += unflattened(texels[bump_column].xy, axis) * dot(left, axis);
        left *= 1.0 - axis;
    } while (largest(left) > 0.0);
    return sum;
}
#endif

// Tilts `normal` by a lean in the projected space, whichever way that space lies in the world.
vec3 leaned_normal(vec3 normal, vec3 position, Projection p, vec3 lean) {
    vec3 across_x = cross(dFdy(position), normal), across_y = cross(normal, dFdx(position));
    vec3 world = (across_x * dot(lean, p.along_x) + across_y * dot(lean, p.along_y)) * sign(dot(dFdx(position), across_x));
    return normalize(normalize_or(world * 1e6, vec3(0.0)) * length(lean) + normal * sqrt(max(1.0 - dot(lean, lean), 0.05)));
}
#endif
