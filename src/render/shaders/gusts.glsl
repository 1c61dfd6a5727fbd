// How the wind moves foliage. See surfaces/wind.glsl for `velocity` and `direction`.

// The shift of a point that sways by 1 m. Gusts are bands that travel with the wind, bent so as not to look ruled.
vec3 gust_shift(vec2 velocity, vec2 direction, vec3 world, float phase, float time) {
    float downwind = dot(world.xz, direction), crosswind = dot(world.xz, vec2(-direction.y, direction.x));
    float gust = 0.55 + 0.45 * sin(0.35 * downwind - 1.5 * time + 1.7 * sin(0.21 * crosswind + 0.3 * time));
    float flutter = 0.22 * gust * sin(1.3 * (downwind + world.y) - 4.1 * time + 40.0 * phase);
    vec2 push = velocity * (gust + flutter) + vec2(-velocity.y, velocity.x) * flutter;
    return vec3(push.x, -0.35 * dot(push, push), push.y); // What bends over also sinks.
}
