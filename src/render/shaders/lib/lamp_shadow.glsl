// Where a point lies in a lamp's shadow maps. See src/render/lamp_shadows.c.

#ifdef FRAGMENT
uniform sampler2DArrayShadow u_lamp_shadows;

// `shadow`: the first layer, or -1 for none; the zoom, negative if there is only one face; the near plane; the
// filter's radius in texels.
vec4 lamp_shadow_place(vec3 from_lamp, vec3 axis, vec4 shadow) {
    vec3 across = normalize(abs(axis.y) < 0.8125 ? vec3(axis.z, 0.0, -axis.x) : vec3(0.0, -axis.z, axis.y));
    vec3 p = from_lamp * mat3(axis, across, cross(axis, across)), size = abs(p);
    float major = shadow.y < 0.0 || size.x >= max(size.y, size.z) ? 0.0 : size.y >= size.z ? 1.0 : 2.0;
    p = major == 0.0 ? p : major == 1.0 ? p.yzx : p.zxy;
    float layer = shadow.x + 2.0 * major + (p.x < 0.0 ? 1.0 : 0.0), nearness = 1.0 / max(abs(p.x), 1e-12);
    return vec4(p.yz * (0.5 * abs(shadow.y) * nearness) + 0.5, layer, shadow.z * nearness);
}
#endif
