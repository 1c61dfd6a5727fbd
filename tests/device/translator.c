// Translated shaders against the same programs in scalar C.
#include "device/checks.h"

#include <tgmath.h>

enum { WIDTH = 30, HEIGHT = 18, PIXELS = WIDTH * HEIGHT };
static const float NO_SUCH_CASE = -12345;

// What programs.glsl needs of GLSL, as its specification defines it.
#define abs(x) ((x) < 0 ? -(x) : (x))
#define min(a, b) ((b) < (a) ? (b) : (a))
#define max(a, b) ((a) < (b) ? (b) : (a))
#define clamp(x, low, high) min(max(x, low), high)
static float sign(float x) { return (float)((x > 0) - (x < 0)); }
static float fract(float x) { return x - floor(x); }
static float roundEven(float x) { return rint(x); }
static float mod(float x, float y) { return x - y * floor(x / y); }
static float mix(float a, float b, float t) { return a * (1 - t) + b * t; }
static float step(float edge, float x) { return x < edge ? 0 : 1; }
static float inversesqrt(float x) { return 1 / sqrt(x); }
static float angle_of(float y, float x) { return atan2(y, x); }
static int to_int(float x) { return (int)x; }
static float to_float(int x) { return (float)x; }
static uint32_t to_unsigned(float x) { return (uint32_t)x; }
static float from_unsigned(uint32_t x) { return (float)x; }
static int group_min(int x) { return x; }
static int table_at(int i) { return 7 * i * i + 1; }

typedef union word {
    float number;
    uint32_t bits;
} word;
static uint32_t floatBitsToUint(float x) { return (word){.number = x}.bits; }
static float uintBitsToFloat(uint32_t x) { return (word){.bits = x}.number; }

// Declared first, these are static there too.
static float scalar_function(int chosen, float x, float y, float z);
static int early_returns(int x, int y);
static int first_factor(int x);
static int control_flow(int chosen, int x, int y);
static float smooth_function(int chosen, float x, float y);
#include "device/shaders/programs.glsl"

static cases_inputs random_cases(device *device, float4 inputs[PIXELS], float low, float high) {
    random_stream random = random_start(1, 0);
    for (int i = 0; i < PIXELS; i++) inputs[i] = random4(&random, low, high);
    const texture *source = new_texture(device, (texture_spec){FORMAT_RGBA32F, WIDTH, .height = HEIGHT});
    texture_write(source, 0, 0, inputs);
    cases_inputs cases = {.inputs = sampled(source, SAMPLER_NEAREST)};
    for (int i = 0; i < 4; i++) cases.transform.column[i] = random4(&random, -1, 1);
    for (int i = 0; i < 8; i++) cases.table[i].y = (float)table_at(i);
    return cases;
}

static const float4 *results_of(device *device, shader_call call, bool alpha_test) {
    const texture *target = new_target(device, FORMAT_RGBA32F, WIDTH, HEIGHT);
    device_begin_pass(device, &(render_pass){"cases", .colors = {target}, .clear_colors = true});
    device_draw_fullscreen(device, call, (pipeline){.alpha_test = alpha_test});
    return read_all(target);
}

static bool is_close(float got, float wanted) { return fabs(got - wanted) <= 3e-5f * maxf(1, fabs(wanted)); }

void scalar_functions_match_c(device *device) {
    float4 inputs[PIXELS];
    cases_inputs cases = random_cases(device, inputs, -4, 4);
    for (; scalar_function(cases.chosen, 1, 1, 1) != NO_SUCH_CASE; cases.chosen++)
        for (int same = 0; same < 4; same++) {
            cases.same = inputs[same];
            const float4 *got = results_of(device, scalars_shader(&cases), false);
            for (int i = 0; i < PIXELS; i++) {
                const float4 a = inputs[i];
                const float wanted = scalar_function(cases.chosen, a.x, a.y, a.z);
                CHECK(is_close(got[i].x, wanted) && (i != same || is_close(got[i].y, wanted)),
                      "case %d of (%g, %g, %g) gives %g, and %g from uniforms, not %g", cases.chosen, a.x, a.y, a.z,
                      got[i].x, got[i].y, wanted);
            }
        }
}

static float dot_product(float4 a, float4 b) { return dot3(a.xyz, b.xyz) + a.w * b.w; }

static float4 times_column(const matrix *m, float4 v) {
    float4 sum = {0};
    for (int i = 0; i < 4; i++) sum = add_scaled4(sum, m->column[i], v.at[i]);
    return sum;
}

static float4 row_times(float4 v, const matrix *m) {
    float4 product;
    for (int i = 0; i < 4; i++) product.at[i] = dot_product(v, m->column[i]);
    return product;
}

static float3 refracted(float3 ray, float3 normal, float eta) {
    const float cosine = dot3(normal, ray), k = 1 - eta * eta * (1 - cosine * cosine);
    return k < 0 ? splat3(0) : add_scaled3(scale3(ray, eta), normal, -eta * cosine - sqrt(k));
}

enum { VECTOR_CASES = 10 };

static float4 vector_function(int chosen, float4 a, float4 b, const matrix *m) {
    const float3 normal = normalize3(b.xyz);
    float list[] = {b.y, 2, b.z, 4};
    switch (chosen) {
    case 0: return f4(dot_product(a, b), length3(a.xyz), hypot(a.x - b.z, a.y - b.w), 0);
    case 1: return with_w(cross3(a.xyz, b.xyz), 0);
    case 2: return with_w(add_scaled3(a.xyz, normal, -2 * dot3(normal, a.xyz)), 0);
    case 3: return with_w(refracted(normalize3(a.xyz), normal, 1.3f), 0);
    case 4: return times_column(m, a);
    case 5: return row_times(a, m);
    case 6: return scale4(row_times(times_column(m, a), m), 2);
    case 7:
        for (int i = 0; i < 4; i++) a.at[i] = a.at[i] < b.at[i] ? b.at[3 - i] : a.at[i] / b.x;
        return a;
    case 8: return f4(a.x > b.x || a.y > b.y || a.z > b.z || a.w > b.w, a.x <= b.x && a.y <= b.y, 1, 0);
    default:
        list[3 - (int)fabs(b.x)] += 10;
        a.at[(int)fabs(b.x)] = list[(int)fabs(b.w)];
        return a;
    }
}

void vector_functions_match_c(device *device) {
    float4 inputs[PIXELS];
    cases_inputs cases = random_cases(device, inputs, -4, 4);
    for (; cases.chosen < VECTOR_CASES; cases.chosen++) {
        const float4 *got = results_of(device, vectors_shader(&cases), false);
        for (int i = 0; i < PIXELS; i++) {
            const float4 other = inputs[(i / WIDTH ^ 1) * WIDTH + (i % WIDTH ^ 1)];
            const float4 wanted = vector_function(cases.chosen, inputs[i], other, &cases.transform);
            for (int c = 0; c < 4; c++)
                CHECK(is_close(got[i].at[c], wanted.at[c]), "case %d gives %g in component %d, not %g", cases.chosen,
                      got[i].at[c], c, wanted.at[c]);
        }
    }
}

void branches_and_loops_match_c(device *device) {
    float4 inputs[PIXELS];
    cases_inputs cases = random_cases(device, inputs, 0, 16);
    for (; control_flow(cases.chosen, 1, 1) != (int)NO_SUCH_CASE; cases.chosen++)
        for (int same = 0; same < 16; same += 3) {
            cases.same.y = (float)same;
            const float4 *got = results_of(device, flow_shader(&cases), true);
            for (int i = 0; i < PIXELS; i++) {
                const int x = (int)inputs[i].x, y = (int)inputs[i].y, chosen = cases.chosen;
                const bool is_kept = y == 0 || 12 % y != 0 || 12 / y >= x;
                const int wanted[] = {control_flow(chosen, x, y), control_flow(chosen, x, same),
                                      control_flow(chosen, same, y), 1};
                for (int c = 0; c < 4; c++)
                    CHECK(got[i].at[c] == (float)(is_kept * wanted[c]),
                          "case %d of %d, %d and %d gives %g in component %d, not %d", chosen, x, y, same, got[i].at[c],
                          c, is_kept * wanted[c]);
            }
        }
}

void derivatives_match_finite_differences(device *device) {
    const float h = 1.0f / 256, pixel = 1.0f / 16;
    for (cases_inputs cases = {0}; smooth_function(cases.chosen, 1, 1) != NO_SUCH_CASE; cases.chosen++) {
        const float4 *got = results_of(device, slopes_shader(&cases), false);
        int kinks = 0;
        for (int i = 0; i < 2 * PIXELS; i++) {
            const int axis = i % 2, column = i / 2 % WIDTH, row = i / 2 / WIDTH;
            const float x = ((float)column + 0.5f) * pixel, y = ((float)row + 0.5f) * pixel;
            const float dx = axis ? 0 : h, dy = h - dx, middle = smooth_function(cases.chosen, x, y);
            const float before = (middle - smooth_function(cases.chosen, x - dx, y - dy)) / h;
            const float after = (smooth_function(cases.chosen, x + dx, y + dy) - middle) / h;
            const float4 slopes = got[i / 2];
            const bool is_kink = fabs(after - before) > 0.1f;
            kinks += is_kink;
            CHECK(is_kink || fabs(slopes.at[axis] / pixel - (before + after) / 2) < 0.02f,
                  "case %d at (%g, %g) has a slope of %g along axis %d, not %g", cases.chosen, x, y,
                  slopes.at[axis] / pixel, axis, (before + after) / 2);
            CHECK(slopes.z == fabs(slopes.x) + fabs(slopes.y), "fwidth is not the sum of the slopes");
        }
        CHECK(kinks < PIXELS / 5, "case %d has %d kinks", cases.chosen, kinks);
    }
}
