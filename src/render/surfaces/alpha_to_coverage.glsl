// The alpha test under MSAA: which of a pixel's four samples a masked material covers, as bits.

// Alpha to coverage. Alpha is steepened, so that a leaf's edge is one pixel wide however close it is.
int leaf_samples(float alpha) {
    const float MIN_STEEPNESS = 2.0; // Lest the sky show through the middle of a far crown.
    vec2 size = vec2(textureSize(material_base_color_map, 0));
    float texels_per_pixel = max_component(vec3(abs(first_uv.along_x * size) + abs(first_uv.along_y * size), 1e-3));
    float fraction = saturate((alpha - material.alpha_cutoff) * max(1.0 / texels_per_pixel, MIN_STEEPNESS) + 0.5);
    return (1 << int(4.0 * fraction + 0.5)) - 1;
}

float alpha_at(vec2 pixels) {
    Uv first = first_uv, second = second_uv;
    first_uv.at += first.along_x * pixels.x + first.along_y * pixels.y;
    second_uv.at += second.along_x * pixels.x + second.along_y * pixels.y;
    float alpha = mapped_color().a;
    first_uv = first;
    second_uv = second;
    return alpha;
}

// Other masks may change slowly, and must still have a sharp edge. So their slope is measured, and each sample tested.
int samples_inside_mask(float alpha) {
    const vec4 SAMPLE_X = vec4(-1.0, 3.0, -3.0, 1.0) / 8.0, SAMPLE_Y = vec4(-3.0, -1.0, 1.0, 3.0) / 8.0;
    const float STEP = 0.25;
    vec2 slope = (vec2(alpha_at(vec2(STEP, 0.0)), alpha_at(vec2(0.0, STEP))) - alpha) / STEP;
    vec4 alphas = alpha + slope.x * SAMPLE_X + slope.y * SAMPLE_Y;
    return int(dot(step(material.alpha_cutoff, alphas), vec4(1.0, 2.0, 4.0, 8.0)));
}
