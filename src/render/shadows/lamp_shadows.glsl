// Where a point lies in a lamp's shadow maps. See lamp_shadows.h.

struct LampShadow {
    float first_layer; // -1 for none.
    float zoom;        // Negative if there is only one face.
    float near;
    float filter_radius; // In texels.
};

// As a shadow sampler takes it.
vec4 lamp_shadow_coordinates(vec3 from_lamp, vec3 axis, LampShadow shadow) {
    const float STEEP = 0.8125; // As in lamp_shadows.c.
    vec3 across = normalize(abs(axis.y) < STEEP ? vec3(axis.z, 0.0, -axis.x) : vec3(0.0, -axis.z, axis.y));
    vec3 p = from_lamp * mat3(axis, across, cross(axis, across)), size = abs(p);
    float major = shadow.zoom < 0.0 || size.x >= max(size.y, size.z) ? 0.0 : size.y >= size.z ? 1.0 : 2.0;
    p = major == 0.0 ? p : major == 1.0 ? p.yzx : p.zxy;
    float layer = shadow.first_layer + 2.0 * major + (p.x < 0.0 ? 1.0 : 0.0), nearness = 1.0 / max(abs(p.x), 1e-12);
    return vec4(p.yz * (0.5 * abs(shadow.zoom) * nearness) + 0.5, layer, shadow.near * nearness);
}
