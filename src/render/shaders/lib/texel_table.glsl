// Samples the interleaved pictures of src/image/texel_table.h, which repeat. Bit i of TABLE_COLORS marks picture i as a colour.
// Four fetches serve them all, where the software driver's own samplers would take four or eight for each.
#include "lib/view.glsl"

uniform vec4 u_table_shape;  // Width, height, where the largest level starts, and the last level.
uniform vec2 u_table_levels; // What is added to the level, and the width of the band in which two levels are mixed.

#if defined(FRAGMENT) && defined(TABLE_COLORS)
uniform usamplerBuffer u_table;

// Pixels take one level or the next by turns, which blends them for the price of one.
int table_level(vec2 along_x, vec2 along_y) {
    along_x *= u_table_shape.xy;
    along_y *= u_table_shape.xy;
    // A float's bits are nearly its logarithm.
    float level = float(floatBitsToInt(max(dot(along_x, along_x), dot(along_y, along_y)))) * (0.5 / 8388608.0) - 63.48;
    return clamp(int(level + u_table_levels.x + 0.5 + (pixel_noise() - 0.5) * u_table_levels.y), 0, int(u_table_shape.w));
}

// A column for each picture. A table may hold several sets of them.
mat4 table_texels(int set, vec2 uv, vec2 along_x, vec2 along_y) {
    int level = table_level(along_x, along_y);
    ivec2 size = ivec2(u_table_shape.xy) >> level;
    vec2 at = fract(uv) * vec2(size) + 0.5, t = at - vec2(ivec2(at));
    ivec2 low = (ivec2(at) - 1) & (size - 1), high = ivec2(at) & (size - 1);
    int set_size = int(u_table_shape.z) + int(u_table_shape.x * u_table_shape.y);
    ivec2 rows = set * set_size + (int(u_table_shape.z) >> 2 * level) + ivec2(low.y, high.y) * size.x;
    ivec4 corners = rows.xxyy + ivec2(low.x, high.x).xyxy;
    vec4 weights = vec2(1.0 - t.x, t.x).xyxy * vec2(1.0 - t.y, t.y).xxyy * (1.0 / 255.0);
    mat4 sum = mat4(0.0);
    for (int corner = 0; corner < 4; corner++) {
        uvec4 words = texelFetch(u_table, corners[corner]);
        for (int i = 0; i < 4; i++) {
            vec4 bytes = vec4(ivec4(uvec4(words[i]) >> uvec4(0, 8, 16, 24)) & 255);
            if ((TABLE_COLORS >> i & 1) == 1) bytes.rgb *= bytes.rgb;
            sum[i] += bytes * weights[corner];
        }
    }
    for (int i = 0; i < 4; i++)
        if ((TABLE_COLORS >> i & 1) == 1) sum[i].rgb *= 1.0 / 255.0;
    return sum;
}
#endif
