// Makes the shadows of trees sway. See crown_sway.h. It is a part of sun_shadows.glsl.
#include "render/shaders/gusts.glsl"

// The crowns along one ray of sunlight.
struct Crown {
    float amplitude;   // 0 if there are none.
    float lowest;      // A height in the world.
    float back, front; // Depths in the shadow maps.
};

Crown crown_at(vec2 light_xy) {
    const float SIDE = 64.0;
    vec2 at = (light_xy - suns.sway.corner) * suns.sway.texels_per_metre;
    vec4 texel = vec4(0.0);
    if (max(abs(at.x - 0.5 * SIDE), abs(at.y - 0.5 * SIDE)) < 0.5 * SIDE) texel = texelFetch(suns_crowns, ivec2(at), 0);
    return Crown(texel.x, texel.y, texel.z, texel.w);
}

// Whether something outside the crown shades the receiver.
bool has_rigid_blocker(Receiver r, Crown crown) {
    ivec2 texel = ivec2((fract(r.uv) + 1.0) * suns.map_size) & (int(suns.map_size) - 1);
    float depth = texelFetch(suns_depths, ivec3(texel, r.layer), 0).x;
    return depth > r.depth && (depth < crown.back || depth > crown.front);
}

// The point of the receiver's plane whose shadow at rest is the one that the wind has brought to `position`.
Receiver swayed(Receiver r, Sun sun, vec3 position, vec2 light_xy, float uv_scale) {
    const float MIN_RISE = 1e-3, FLUTTER_PER_METRE = 0.06;
    Crown crown = crown_at(light_xy);
    float middle = 0.5 * (crown.back + crown.front);
    bool is_among_leaves = r.depth > crown.back && position.y + view.eye.y > crown.lowest; // It moves with them.
    if (crown.amplitude > 0.0 && r.depth < middle && !is_among_leaves) {
        vec3 world = position + view.eye, leaf = world + sun.toward * ((middle - r.depth) / sun.depth_scale);
        vec3 shift = gust_shift(suns.sway.wind_velocity, suns.sway.wind_direction, leaf,
                                FLUTTER_PER_METRE * (world.x - world.z), suns.sway.time);
        vec2 offset = vec2(dot(shift, sun.x_axis), dot(shift, sun.y_axis)) * (-crown.amplitude * uv_scale);
        Receiver moved = Receiver(r.uv + offset, r.slope, r.layer, r.depth + dot(r.slope, offset));
        // The trunk, and whatever stands under the tree, keep still.
        float to_leaves = (crown.lowest - world.y) / max(sun.toward.y, MIN_RISE);
        crown.back = max(crown.back, r.depth + to_leaves * sun.depth_scale);
        if (!has_rigid_blocker(r, crown) && !has_rigid_blocker(moved, crown)) r = moved;
    }
    return r;
}
