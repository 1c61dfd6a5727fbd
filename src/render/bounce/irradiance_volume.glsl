// Bounced light at any point, from the irradiance probes. See probe_octree.h, and relight.h for what a probe holds.
#include "render/bounce/bounce_samples.glsl"
#include "render/environment/environment.glsl"

const int CELL_WORDS = 18, CELL_PARENT = 8, CELL_PROBE_COUNT = 9, CELL_PROBES = 10;
const int PROBE_TEXELS = 12, PROBE_POSITION = 1, PROBE_PLANES = 2, PROBE_SIDES = 6;

int cell_word(int index) { return int(texelFetch(environment_probe_cells, index).x); }
vec4 probe_texel(int index) { return texelFetch(environment_irradiance_probes, index); }

// A probe that lies behind the surface counts little. That parts the two sides of a curved sheet, as planes cannot.
float probe_visibility(int probe, vec3 place, vec3 normal, float cells_a_side) {
    const float NORMAL_OFFSET = 0.01, BEHIND_SHARPNESS = 12.0, BEHIND_WEIGHT = 0.002;
    vec2 header = probe_texel(probe).xy; // The least weight, which is 0 if it is buried, and the number of planes.
    vec4 lifted = vec4(place + normal * (NORMAL_OFFSET / cells_a_side), 1.0);
    float visibility = header.x > 0.0 ? 1.0 : 0.0;
    for (int i = 0; i < int(header.y); i++)
        visibility = min(visibility, dot(probe_texel(probe + PROBE_PLANES + i), lifted));
    float height = dot(probe_texel(probe + PROBE_POSITION).xyz - place, normal) * cells_a_side;
    return max(visibility, header.x) * clamp(1.0 + BEHIND_SHARPNESS * height, BEHIND_WEIGHT, 1.0);
}

// Opposite sides' mean goes with the square of the normal, and their difference with the normal itself. That is exact
// along the axes, and for light that varies linearly with direction.
void add_probe(int probe, float weight, vec3 normal, inout vec4 sum, inout vec3 gradient) {
    vec3 plus = 0.5 * normal * (normal + 1.0), minus = 0.5 * normal * (normal - 1.0);
    for (int axis = 0; axis < 3; axis++) {
        vec4 a = probe_texel(probe + PROBE_SIDES + 2 * axis), b = probe_texel(probe + PROBE_SIDES + 2 * axis + 1);
        sum += a * (plus[axis] * weight) + b * (minus[axis] * weight);
        gradient[axis] += dot(a - b, vec4(1.0, 1.0, 1.0, environment.mean_sky)) * (0.5 * weight);
    }
}

Bounce volume_light(vec3 position, vec3 normal) {
    const float MARGIN = 0.125, NEGLIGIBLE = 0.004;
    vec3 place = (position - environment.volume_corner) * environment.volume_scale;
    float inside = saturate(min_component(min(place, 1.0 - place)) / MARGIN); // Farther out, the sky is open.
    place = clamp(place, 0.0, 0.99999);
    int cell = 0, child = 0;
    float cells_a_side = 0.5;
    do {
        cell = child * CELL_WORDS;
        cells_a_side *= 2.0;
        child = cell_word(cell + int(dot(floor(2.0 * fract(place * cells_a_side)), vec3(1.0, 2.0, 4.0))));
    } while (child != 0);

    vec4 total = vec4(0.0);
    vec3 total_gradient = vec3(0.0);
    float left = 1.0;
    while (left > NEGLIGIBLE && cell != 0) {
        vec3 t = fract(place * cells_a_side), gradient = vec3(0.0);
        vec4 sum = vec4(0.0);
        float seen = 0.0, present = 0.0;
        int count = cell_word(cell + CELL_PROBE_COUNT);
        for (int i = 0; i < count; i++) {
            int entry = cell_word(cell + CELL_PROBES + i), probe = (entry >> 3) * PROBE_TEXELS;
            vec3 sides = abs(1.0 - vec3(entry & 1, (entry >> 1) & 1, (entry >> 2) & 1) - t);
            float trilinear = sides.x * sides.y * sides.z;
            float weight = trilinear * probe_visibility(probe, place, normal, cells_a_side);
            present += trilinear;
            if (weight > NEGLIGIBLE * seen) {
                seen += weight;
                add_probe(probe, weight, normal, sum, gradient);
            }
        }
        float missing = (count == 8 ? 0.0 : max(1.0 - present, 0.0)) + 1e-15;
        left /= seen + missing;
        total += sum * left;
        total_gradient += gradient * left;
        left *= missing;
        cell = cell_word(cell + CELL_PARENT) * CELL_WORDS;
        cells_a_side *= 0.5;
    }
    float scale = inside / max(1.0 - left, 0.5);
    total = vec4(max(total.rgb, 0.0) * scale, saturate(total.a * scale + 1.0 - inside));
    float brightness = dot(total, vec4(1.0, 1.0, 1.0, environment.mean_sky));
    return Bounce(total.rgb, total.a, total_gradient * (scale / (brightness + 1e-30)));
}
