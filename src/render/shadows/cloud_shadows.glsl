// The shadows of the sky's clouds. A point is shaded by the cloud that lies where its ray to the sun meets their layer,
// and the sky's own dome tells what lies there.
#include "render/shaders/maths.glsl"

struct CloudShadows {
    vec4 x_row, z_row; // From a position to where its ray meets the layer, in the dome's axes and in altitudes.
    float shaded, open; // The sun's strength under a cloud and under a gap.
    float strength;
    float sheen; // What is left of the sun's reflection in water under a cloud.
    float near_radius, near_disc; // So near the eye, as much of the disc shows everywhere, and the dome is not read.
};

// How much of the sun's disc shows from `position`. Thin cloud, such as cirrus, hides none of it.
float sun_disc_shown(CloudShadows clouds, sampler2D dome, vec3 position) {
    const float THICK = 0.1, THIN = 0.65; // As in cloud_shadows.c.
    float disc = clouds.near_disc;
    if (dot(position, position) >= square(clouds.near_radius)) {
        vec2 at = vec2(dot(clouds.x_row, vec4(position, 1.0)), dot(clouds.z_row, vec4(position, 1.0)));
        float through = textureLod(dome, 0.5 + at * (0.5 / (sqrt(dot(at, at) + 1.0) + 1.0)), 0.0).a;
        disc = smoothstep(THICK, THIN, through);
    }
    return mix(1.0, disc, clouds.strength);
}
