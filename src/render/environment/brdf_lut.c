#include "render/environment/brdf_lut.h"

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

// Over half-vectors drawn from the sheen's distribution, whose sine to the power (2 + sharpness) is uniform.
float sheen_integral(float n_dot_v, float roughness) {
    enum { SHEEN_RINGS = 8, SHEEN_SPOKES = 4 };
    float nv = maxf(n_dot_v, 0.01f), sine_v = sqrtf(1 - nv * nv), sharpness = 1 / square(maxf(roughness, 0.07f)),
          sum = 0;
    for (int ring = 0; ring < SHEEN_RINGS; ring++) {
        float t = ((float)ring + 0.5f) / SHEEN_RINGS, u = t * t * (3 - 2 * t), width = 6 * t * (1 - t);
        float sine_h = powf(u, 1 / (2 + sharpness)), nh = sqrtf(maxf(1 - sine_h * sine_h, 1e-12f));
        for (int spoke = 0; spoke < SHEEN_SPOKES; spoke++) {
            float vh = maxf(sine_v * sine_h * cosf(PI * ((float)spoke + 0.5f) / SHEEN_SPOKES) + nv * nh, 0),
                  nl = maxf(2 * vh * nh - nv, 0);
            sum += width * nl * vh / (nh * (nl + nv - nl * nv));
        }
    }
    return minf(sum / (SHEEN_RINGS * SHEEN_SPOKES), 1);
}

static void integrate_row(float roughness, float4 row[2 * BRDF_LUT_COLUMNS]) {
    for (int column = 0; column < BRDF_LUT_COLUMNS; column++) {
        const float n_dot_v = (float)column / (BRDF_LUT_COLUMNS - 1);
        const float2 terms = brdf_integral(n_dot_v, roughness);
        row[column] = f4(terms.x, terms.y, 0, 0);
        row[BRDF_LUT_COLUMNS + column] = f4(sheen_integral(n_dot_v, roughness), 0, 0, 0);
    }
    for (int column = 0; column + 1 < 2 * BRDF_LUT_COLUMNS; column++) {
        row[column].z = row[column + 1].x - row[column].x;
        row[column].w = row[column + 1].y - row[column].y;
    }
}

void brdf_lut_fill(float4 lut[BRDF_LUT_ROWS][2 * BRDF_LUT_COLUMNS]) {
    enum { STRIDE = 4 }; // The rows between are interpolated.
    for (int row = 0; row < BRDF_LUT_ROWS; row += STRIDE) integrate_row((float)row / (BRDF_LUT_ROWS - 1), lut[row]);
    for (int row = 0; row < BRDF_LUT_ROWS; row++)
        for (int column = 0, past = row % STRIDE; past > 0 && column < 2 * BRDF_LUT_COLUMNS; column++)
            lut[row][column] = mix4(lut[row - past][column], lut[row - past + STRIDE][column], (float)past / STRIDE);
}
