// How the environment is turned in the world.

uniform vec2 u_environment_turn; // Cosine and sine.

vec3 into_panorama(vec3 d) {
    return vec3(u_environment_turn.x * d.x - u_environment_turn.y * d.z, d.y,
                u_environment_turn.y * d.x + u_environment_turn.x * d.z);
}
