// Vectors, matrices, quaternions and AABBs, passed by value. Right-handed, +Y up, angles in radians.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define PI 3.14159265358979323846f
#define GOLDEN_ANGLE 2.39996323f ///< In radians. Turning by it again and again spreads points evenly.

typedef union float2 {
    struct {
        float x, y;
    };
    float at[2];
} float2;

typedef union float3 {
    struct {
        float x, y, z;
    };
    float at[3];
} float3;

/// Also a quaternion, with its real part in w.
typedef union float4 {
    struct {
        float x, y, z, w;
    };
    float3 xyz;
    float at[4];
} float4;

/// Multiplies column vectors, as in GLSL.
typedef struct matrix {
    float4 column[4];
} matrix;

typedef struct box3 {
    float3 min, max;
} box3;

static inline float radians(float angle) { return angle * (PI / 180); }
static inline float degrees(float angle) { return angle * (180 / PI); }
static inline float square(float x) { return x * x; }
// Unlike fminf and fmaxf these are one instruction, and vectorise.
static inline float minf(float a, float b) { return a < b ? a : b; }
static inline float maxf(float a, float b) { return a > b ? a : b; }
/// Turns NaN into `low`, so the result is safe to convert to an integer.
static inline float clampf(float x, float low, float high) { return minf(maxf(x, low), high); }
static inline float saturate(float x) { return clampf(x, 0, 1); }
static inline float mixf(float a, float b, float t) { return a + (b - a) * t; }
static inline float smoothstep(float from, float to, float x) {
    float t = saturate((x - from) / (to - from));
    return t * t * (3 - 2 * t);
}
static inline int mini(int a, int b) { return a < b ? a : b; }
static inline int maxi(int a, int b) { return a > b ? a : b; }
static inline int clampi(int x, int low, int high) { return mini(maxi(x, low), high); }

static inline float2 f2(float x, float y) { return (float2){{x, y}}; }
static inline float2 add2(float2 a, float2 b) { return f2(a.x + b.x, a.y + b.y); }
static inline float2 sub2(float2 a, float2 b) { return f2(a.x - b.x, a.y - b.y); }
static inline float2 scale2(float2 a, float s) { return f2(a.x * s, a.y * s); }
static inline float dot2(float2 a, float2 b) { return a.x * b.x + a.y * b.y; }
static inline float length2(float2 a) { return sqrtf(dot2(a, a)); }

static inline float3 f3(float x, float y, float z) { return (float3){{x, y, z}}; }
static inline float3 splat3(float s) { return f3(s, s, s); }
static inline float3 add3(float3 a, float3 b) { return f3(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline float3 sub3(float3 a, float3 b) { return f3(a.x - b.x, a.y - b.y, a.z - b.z); }
static inline float3 mul3(float3 a, float3 b) { return f3(a.x * b.x, a.y * b.y, a.z * b.z); }
static inline float3 scale3(float3 a, float s) { return f3(a.x * s, a.y * s, a.z * s); }
static inline float3 add_scaled3(float3 a, float3 b, float s) { return add3(a, scale3(b, s)); }
static inline float3 mix3(float3 a, float3 b, float t) { return add_scaled3(a, sub3(b, a), t); }
static inline float3 min3(float3 a, float3 b) { return f3(minf(a.x, b.x), minf(a.y, b.y), minf(a.z, b.z)); }
static inline float3 max3(float3 a, float3 b) { return f3(maxf(a.x, b.x), maxf(a.y, b.y), maxf(a.z, b.z)); }
static inline float3 abs3(float3 a) { return f3(fabsf(a.x), fabsf(a.y), fabsf(a.z)); }
static inline float max_component3(float3 a) { return maxf(a.x, maxf(a.y, a.z)); }
static inline float dot3(float3 a, float3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline float length3(float3 a) { return sqrtf(dot3(a, a)); }
static inline float distance3(float3 a, float3 b) { return length3(sub3(a, b)); }
static inline float3 cross3(float3 a, float3 b) {
    return f3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
/// A zero vector stays zero.
static inline float3 normalize3(float3 a) {
    float length = length3(a);
    return length > 0 ? scale3(a, 1 / length) : a;
}
/// Some unit vector at right angles to `a`.
static inline float3 perpendicular3(float3 a) {
    return normalize3(fabsf(a.x) > fabsf(a.z) ? f3(-a.y, a.x, 0) : f3(0, -a.z, a.y));
}
static inline float luminance(float3 color) { return dot3(color, f3(0.2126f, 0.7152f, 0.0722f)); }

static inline float4 f4(float x, float y, float z, float w) { return (float4){{x, y, z, w}}; }
static inline float4 with_w(float3 a, float w) { return f4(a.x, a.y, a.z, w); }
static inline float4 scale4(float4 a, float s) { return f4(a.x * s, a.y * s, a.z * s, a.w * s); }
static inline float4 add_scaled4(float4 a, float4 b, float s) {
    return f4(a.x + b.x * s, a.y + b.y * s, a.z + b.z * s, a.w + b.w * s);
}
static inline float4 mix4(float4 a, float4 b, float t) { return add_scaled4(scale4(a, 1 - t), b, t); }

static inline box3 box_empty(void) { return (box3){splat3(INFINITY), splat3(-INFINITY)}; }
static inline bool box_is_empty(box3 box) { return !(box.min.x <= box.max.x); }
static inline box3 box_add(box3 box, float3 point) { return (box3){min3(box.min, point), max3(box.max, point)}; }
static inline box3 box_union(box3 a, box3 b) { return (box3){min3(a.min, b.min), max3(a.max, b.max)}; }
static inline box3 box_grow(box3 box, float margin) {
    return (box3){sub3(box.min, splat3(margin)), add3(box.max, splat3(margin))};
}
static inline box3 box_around(float3 center, float radius) { return box_grow((box3){center, center}, radius); }
static inline float3 box_center(box3 box) { return scale3(add3(box.min, box.max), 0.5f); }
static inline float3 box_size(box3 box) { return sub3(box.max, box.min); }
static inline float box_radius(box3 box) { return 0.5f * length3(box_size(box)); }
static inline float3 box_corner(box3 box, int i) {
    return f3(i & 1 ? box.max.x : box.min.x, i & 2 ? box.max.y : box.min.y, i & 4 ? box.max.z : box.min.z);
}
static inline float box_distance(box3 box, float3 point) {
    return distance3(point, min3(max3(point, box.min), box.max));
}
box3 box_transform(box3 box, const matrix *transform);

static inline float3 transform_direction(const matrix *m, float3 v) {
    return add_scaled3(add_scaled3(scale3(m->column[0].xyz, v.x), m->column[1].xyz, v.y), m->column[2].xyz, v.z);
}
static inline float3 transform_point(const matrix *m, float3 p) {
    return add3(transform_direction(m, p), m->column[3].xyz);
}
float4 transform4(const matrix *m, float4 v);

matrix matrix_identity(void);
/// Applies `second` after `first`.
matrix matrix_multiply(const matrix *second, const matrix *first);
matrix matrix_inverse(const matrix *m);
matrix matrix_transpose(const matrix *m);
/// Scales, then rotates, then moves.
matrix matrix_compose(float3 position, float4 rotation, float3 scale);
void matrix_decompose(const matrix *m, float3 *position, float4 *rotation, float3 *scale);
/// The normal matrix. Transformed normals then need normalising.
matrix matrix_for_normals(const matrix *m);
/// The pose of something at `eye` that looks down its own -Z along `forward`. Copes with `up` parallel to it.
matrix matrix_look_along(float3 eye, float3 forward, float3 up);
/// Whether the determinant is negative, which flips the winding.
bool matrix_mirrors(const matrix *m);
float matrix_max_scale(const matrix *m);

static inline float4 quaternion_identity(void) { return f4(0, 0, 0, 1); }
float4 quaternion_from_axis_angle(float3 axis, float angle);
/// About X, then Y, then Z.
float4 quaternion_from_euler(float3 angles);
/// The shortest turn from one unit vector to another.
float4 quaternion_between(float3 from, float3 to);
float4 quaternion_multiply(float4 second, float4 first);
float4 quaternion_normalize(float4 q);
/// Along the shorter arc.
float4 quaternion_slerp(float4 a, float4 b, float t);
float3 quaternion_rotate(float4 q, float3 v);

float srgb_to_linear(float encoded);
float linear_to_srgb(float linear);
