// One point of a surface, as the lighting sees it.

struct Surface {
    vec3 position;
    vec3 normal;
    vec3 base_color;
    vec3 reflectance; // Of a non-metal, head-on.
    vec3 emissive;
    float opacity, metallic, roughness, specular, occlusion;
    float translucency; // How much of the light on its back shines through.
    float clearcoat, clearcoat_roughness;
    vec3 clearcoat_normal;
    vec4 sheen; // Colour and roughness.
    vec3 film;  // Strength, index of refraction and thickness.
    vec3 brush; // The direction in which reflections stretch, as long as the strength of that.
    float transmission;
    vec3 refracted, unabsorbed;
    vec4 behind;   // What glass shows of the picture, premultiplied.
    vec4 mirrored; // What a planar reflection shows in the environment's place, premultiplied.
};

Surface plain_surface(vec3 position, vec3 normal) {
    return Surface(position, normal, vec3(1.0), vec3(0.04), vec3(0.0), 1.0, 0.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, normal,
                   vec4(0.0), vec3(0.0), vec3(0.0), 0.0, -normal, vec3(1.0), vec4(0.0), vec4(0.0));
}
