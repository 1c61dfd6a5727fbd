// The parts of a material that only the forward pass draws. Included by material.glsl, whose helpers it uses.

uniform vec3 u_clearcoat; // Strength, roughness, and its normal map's strength.
uniform vec4 u_sheen;     // Colour and roughness.
uniform vec4 u_film;      // Strength, index of refraction, and least and greatest thickness.
uniform vec2 u_brush;     // In tangent space, as long as its strength.
uniform vec3 u_glass;     // Transmission, thickness and index of refraction.
uniform vec3 u_absorption; // For each metre.

#ifdef FRAGMENT
void describe_clearcoat(inout Surface s) {
    s.clearcoat = u_clearcoat.x;
    s.clearcoat_roughness = u_clearcoat.y;
#ifdef CLEARCOAT_MAP
    s.clearcoat *= CLEARCOAT_MAP[CLEARCOAT_CHANNEL];
#endif
#ifdef CLEARCOAT_ROUGHNESS_MAP
    s.clearcoat_roughness *= CLEARCOAT_ROUGHNESS_MAP[CLEARCOAT_ROUGHNESS_CHANNEL];
#endif
    s.clearcoat_roughness = filtered_roughness(s.clearcoat_roughness, s.normal);
#ifdef CLEARCOAT_NORMAL_MAP
    s.clearcoat_normal = bent_normal(s.normal, CLEARCOAT_NORMAL_MAP.xyz, u_clearcoat.z, CLEARCOAT_NORMAL_UV);
#endif
}

void describe_sheen_and_film(inout Surface s) {
    s.sheen = u_sheen;
    s.film = u_film.xyw;
#ifdef SHEEN_COLOR_MAP
    s.sheen.rgb *= SHEEN_COLOR_MAP.rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
    s.sheen.a *= SHEEN_ROUGHNESS_MAP[SHEEN_ROUGHNESS_CHANNEL];
#endif
    s.sheen.a = max(s.sheen.a, 0.07);
#ifdef IRIDESCENCE_MAP
    s.film.x *= IRIDESCENCE_MAP[IRIDESCENCE_CHANNEL];
#endif
#ifdef IRIDESCENCE_THICKNESS_MAP
    s.film.z = mix(u_film.z, u_film.w, IRIDESCENCE_THICKNESS_MAP[IRIDESCENCE_THICKNESS_CHANNEL]);
#endif
}

void describe_brush(inout Surface s) {
    vec2 brush = u_brush;
#ifdef ANISOTROPY_MAP
    vec3 texel = ANISOTROPY_MAP.rgb;
    brush = mat2(u_brush.x, u_brush.y, -u_brush.y, u_brush.x) * normalize_or(vec3(texel.xy * 2.0 - 1.0, 0.0), vec3(0.0)).xy * texel.z;
#endif
    vec3 along = bent_normal(s.normal, vec3(0.5 + 0.5 * brush, 0.5), 1.0, v_uv0);
    s.brush = normalize_or(along - s.normal * dot(along, s.normal), vec3(0.0)) * length(brush);
}

#ifdef TRANSMISSION
uniform sampler2D u_behind_glass;

// The picture so far, read where the refracted ray leaves the glass, and blurred by its roughness.
void describe_glass(inout Surface s) {
    s.transmission = u_glass.x;
    float thickness = u_glass.y * v_scale;
#ifdef TRANSMISSION_MAP
    s.transmission *= TRANSMISSION_MAP[TRANSMISSION_CHANNEL];
#endif
#ifdef THICKNESS_MAP
    thickness *= THICKNESS_MAP[THICKNESS_CHANNEL];
#endif
    vec3 ray = -toward_eye(s.position);
    s.refracted = thickness > 0.0 ? refract(ray, s.normal, 1.0 / u_glass.z) : ray;
    vec4 exit = u_projection * vec4(s.position + s.refracted * thickness, 1.0);
    float blur = -log2(u_pixel.x) * s.roughness * saturate(2.0 * u_glass.z - 2.0);
    vec2 uv = 0.5 + 0.5 * exit.xy / max(exit.w, 1e-9), a = 0.35 * (exp2(blur) - 1.0) * u_pixel, b = vec2(a.x, -a.y);
    s.behind = (textureLod(u_behind_glass, uv + a, blur) + textureLod(u_behind_glass, uv - a, blur) +
                textureLod(u_behind_glass, uv + b, blur) + textureLod(u_behind_glass, uv - b, blur)) / 4.0;
    s.unabsorbed = exp(-u_absorption * thickness);
}
#else
void describe_glass(inout Surface s) {}
#endif
#endif
