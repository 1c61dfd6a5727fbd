#include "render/brdf_table.h"

enum { RINGS = 24, SPOKES = 6 };

// The midpoint rule over half-vectors drawn from the GGX distribution. The integrand is even about the view's plane.
float2 brdf_integral(float n_dot_v, float roughness) {
    float nv = maxf(n_dot_v, 0.01f), sine_v = sqrtf(1 - nv * nv), a2 = square(square(roughness)), turns[SPOKES];
    for (int spoke = 0; spoke < SPOKES; spoke++) turns[spoke] = cosf(PI * ((float)spoke + 0.5f) / SPOKES);
    float2 sum = {0};
    for (int ring = 0; ring < RINGS; ring++) {
        float t = ((float)ring + 0.5f) / RINGS, u = t * t * (3 - 2 * t),
              width = 6 * t * (1 - t); // Denser at both ends.
        float nh = sqrtf((1 - u) / (1 + (a2 - 1) * u)), sine_h = sqrtf(maxf(1 - nh * nh, 0));
        for (int spoke = 0; spoke < SPOKES; spoke++) {
            float vh = maxf(sine_v * sine_h * turns[spoke] + nv * nh, 0), nl = maxf(2 * vh * nh - nv, 0);
            float visibility =
                0.5f / (nl * sqrtf(nv * nv * (1 - a2) + a2) + nv * sqrtf(nl * nl * (1 - a2) + a2) + 1e-9f);
            float weight = width * 4 * visibility * nl * vh / nh, grazing = square(square(1 - vh)) * (1 - vh);
            sum = add2(sum, f2(weight * (1 - grazing), weight * grazing));
        }
    }
    return scale2(sum, 1.0f / (RINGS * SPOKES));
}

void brdf_table_fill(float4 table[BRDF_TABLE_SIZE * BRDF_TABLE_SIZE]) {
    for (int row = 0; row < BRDF_TABLE_SIZE; row++)
        for (int column = 0; column < BRDF_TABLE_SIZE; column++) {
            float2 terms = brdf_integral((float)column / (BRDF_TABLE_SIZE - 1), (float)row / (BRDF_TABLE_SIZE - 1));
            table[row * BRDF_TABLE_SIZE + column] = f4(terms.x, terms.y, 0, 0);
        }
}
