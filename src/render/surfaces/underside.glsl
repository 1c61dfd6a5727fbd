// Water's surface from below. All that is in the air shows within Snell's window, a cone of 48.6 degrees about the
// normal. Outside it, total internal reflection makes a mirror. It is a part of water.glsl.

const float WATER_IOR = 1.333;

// What the air shows along `direction`: from the picture where that holds it, and otherwise from the environment.
vec3 seen_in_air(vec3 direction, vec3 to_eye) {
    const float FAR = 1e4, BORDER = 0.15;
    vec3 sky = environment.tint;
    if (bound(environment_atlas)) sky *= atlas_level(octahedral(into_panorama(direction)), 0.0, 0.0);
    float gap = clamp(gap_to_bed(ivec2(gl_FragCoord.xy), to_eye), 0.0, FAR);
    vec4 clip = view.projection * vec4(v_position + direction * gap, 1.0);
    vec2 uv = 0.5 + 0.5 * clip.xy / max(clip.w, 1e-6);
    ivec2 pixel = gbuffer_pixel(uv);
    float depth = gbuffer_depth(pixel);
    bool in_air = position_at(uv, depth > 0.0 ? depth : FAR).y > environment.murk.top;
    // The border narrows where the pixel is itself near the picture's edge.
    vec2 room = 0.5 - abs(uv - 0.5), own_room = 0.5 - abs(screen_uv() - 0.5), inside = room / min(own_room, BORDER);
    return mix(sky, texelFetch(water_scene_behind, pixel, 0).rgb, in_air ? saturate(min(inside.x, inside.y)) : 0.0);
}

Surface describe_underside(Waves waves, vec3 to_eye, vec2 bend) {
    Surface s = plain_surface(v_position, normalize(vec3(waves.slope.x, -1.0, waves.slope.y)));
    s.is_lit = false;
    vec3 mirrored = reflect(-to_eye, s.normal);
    vec3 radiance = environment.murk.color / (1.0 + abs(mirrored.y));
    if (bound(reflection_picture))
        radiance = reflection_at(screen_uv() + vec2(bend.x * 0.1, dot(waves.slope, to_eye.xz) * 0.3)).rgb;
    vec3 refracted = refract(-to_eye, s.normal, WATER_IOR);
    float cosine = -dot(refracted, s.normal);
    // Light that is squeezed into the window gains radiance by the square of the index.
    if (cosine > 0.0)
        radiance = mix(seen_in_air(refracted, to_eye) * square(WATER_IOR), radiance, water_fresnel(cosine));
    float cover = foam_cover(waves, 0.0);
    vec3 froth = vec3(0.2 * max_component(environment.murk.color) / max(max_component(water.color), 1e-6));
    s.base_color = cover > 0.0 ? mix(radiance, froth, foam_opacity(waves, cover, v_position, to_eye.y)) : radiance;
    return s;
}
