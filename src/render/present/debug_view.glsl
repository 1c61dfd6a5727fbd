// Makes something to look at from a transparent picture, or from the ground truth.
#pragma shader chequerboard CHEQUERBOARD
#pragma shader false_color

out vec4 o_color;

#ifdef CHEQUERBOARD
uniform Chequerboard {
    float squares_per_pixel;
} chequerboard;
uniform sampler2D chequerboard_picture;

void main() {
    vec4 picture = texelFetch(chequerboard_picture, ivec2(gl_FragCoord.xy), 0);
    vec2 square = floor(gl_FragCoord.xy * chequerboard.squares_per_pixel);
    o_color = vec4(mix(vec3(0.2 + 0.04 * mod(square.x + square.y, 2.0)), picture.rgb, picture.a), 1.0);
}
#else
uniform FalseColor {
    vec3 forward;
    float mid_grey_depth;
    bool shows_depth, shows_normals, shows_ids; // With none of them, it shows clay.
} false_color;
uniform sampler2D false_color_depths_and_normals;
uniform usampler2D false_color_ids, false_color_edges;

vec3 shown(ivec2 pixel) {
    const vec3 BACKDROP = vec3(0.09, 0.1, 0.11), CLAY = vec3(0.2, 0.22, 0.26);
    vec4 texel = texelFetch(false_color_depths_and_normals, pixel, 0);
    float depth = texel.x;
    vec3 normal = texel.yzw;
    if (depth == 0.0) return BACKDROP;
    if (false_color.shows_depth) return vec3(1.0 / (1.0 + abs(depth) / false_color.mid_grey_depth));
    if (false_color.shows_normals) return normal * 0.5 + 0.5;
    if (!false_color.shows_ids) return CLAY * (0.7 + 0.6 * abs(dot(normal, false_color.forward)) + 0.2 * normal.y);
    // Steps of the golden ratio round the colour wheel keep neighbouring ids apart.
    float hue = fract(float(texelFetch(false_color_ids, pixel, 0).x & 0xffffu) * 0.618034);
    return 0.58 + 0.36 * cos(6.283185 * (hue + vec3(0.0, 1.0, 2.0) / 3.0));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    o_color = vec4(shown(pixel), 1.0);
    if (bound(false_color_edges) && texelFetch(false_color_edges, pixel, 0).x != 0u)
        o_color.rgb = mix(o_color.rgb, vec3(0.75, 0.9, 1.0), 0.7);
}
#endif
