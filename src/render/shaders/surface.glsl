// One point of a surface, as the lighting sees it.

// What glTF's extensions add. Only the forward pass draws them.
struct Layers {
    bool has_clearcoat, has_sheen, has_iridescence, has_anisotropy, has_transmission, has_dispersion;
    float clearcoat, clearcoat_roughness;
    vec3 clearcoat_normal;
    vec3 sheen_color;
    float sheen_roughness;
    float iridescence, iridescence_ior, iridescence_thickness;
    vec3 anisotropy; // The direction in which reflections stretch, as long as the strength of that.
    float transmission;
    vec3 refracted, refracted_red, refracted_blue, transmittance;
    vec3 behind, behind_alpha; // What glass shows of the picture, premultiplied. Each colour has its own ray.
};

struct Surface {
    vec3 position, normal;
    vec3 base_color;
    vec3 reflectance; // Of a non-metal, head-on.
    vec3 emissive;
    float opacity, metallic, roughness, specular, occlusion;
    float translucency;     // How much of the light on its back shines through.
    float caustics;         // Multiplies the first sun's direct light.
    float glint;            // Multiplies the suns' highlights.
    vec4 planar_reflection; // What is reflected in the environment's place, premultiplied.
    bool is_lit, is_fogged;
    bool is_water;     // Or seen through it. Ripples blur shadows and reflections, so neither needs filtering,
    float ibl_level;   // and it reads the environment at this level.
    Layers layers;
};

Surface plain_surface(vec3 position, vec3 normal) {
    Layers none = Layers(false, false, false, false, false, false, 0.0, 0.0, normal, vec3(0.0), 0.0, 0.0, 0.0, 0.0,
                         vec3(0.0), 0.0, -normal, -normal, -normal, vec3(1.0), vec3(0.0), vec3(0.0));
    return Surface(position, normal, vec3(1.0), vec3(0.04), vec3(0.0), 1.0, 0.0, 1.0, 1.0, 1.0, 0.0, 1.0, 1.0,
                   vec4(0.0), true, true, false, 0.0, none);
}
