#include "base/maths.h"

#define CGLM_ALL_UNALIGNED
#include <cglm/cglm.h>

/// The cross product of unit vectors that are nearer than this is mostly rounding.
static const float PARALLEL_SINE = 1e-6f;
/// Slerp divides by the sine of the angle, so nearer rotations are mixed linearly.
static const float SLERP_MAX_COSINE = 0.9995f;

// cglm takes bare arrays, and takes even its inputs as writable.
#define AS_MAT4(m) ((vec4 *)(m)->column)

box3 box_transform(box3 box, const matrix *transform) {
    if (box_is_empty(box)) return box;
    float3 center = transform_point(transform, box_center(box)), half = scale3(box_size(box), 0.5f), half_size = {0};
    for (int axis = 0; axis < 3; axis++)
        half_size = add_scaled3(half_size, abs3(transform->column[axis].xyz), half.at[axis]);
    return (box3){sub3(center, half_size), add3(center, half_size)};
}

float4 transform4(const matrix *m, float4 v) {
    float4 result;
    glm_mat4_mulv(AS_MAT4(m), v.at, result.at);
    return result;
}

matrix matrix_identity(void) { return (matrix){{f4(1, 0, 0, 0), f4(0, 1, 0, 0), f4(0, 0, 1, 0), f4(0, 0, 0, 1)}}; }

matrix matrix_multiply(const matrix *second, const matrix *first) {
    matrix result;
    glm_mat4_mul(AS_MAT4(second), AS_MAT4(first), AS_MAT4(&result));
    return result;
}

matrix matrix_inverse(const matrix *m) {
    matrix result;
    glm_mat4_inv(AS_MAT4(m), AS_MAT4(&result));
    return result;
}

matrix matrix_transpose(const matrix *m) {
    matrix result;
    glm_mat4_transpose_to(AS_MAT4(m), AS_MAT4(&result));
    return result;
}

matrix matrix_compose(float3 position, float4 rotation, float3 scale) {
    matrix result;
    glm_quat_mat4(rotation.at, AS_MAT4(&result));
    for (int axis = 0; axis < 3; axis++) result.column[axis] = scale4(result.column[axis], scale.at[axis]);
    result.column[3] = with_w(position, 1);
    return result;
}

void matrix_decompose(const matrix *m, float3 *position, float4 *rotation, float3 *scale) {
    matrix turn = matrix_identity();
    for (int axis = 0; axis < 3; axis++) {
        scale->at[axis] = length3(m->column[axis].xyz) * (axis == 0 && matrix_mirrors(m) ? -1 : 1);
        if (scale->at[axis] != 0) turn.column[axis].xyz = scale3(m->column[axis].xyz, 1 / scale->at[axis]);
    }
    glm_mat4_quat(AS_MAT4(&turn), rotation->at);
    *position = m->column[3].xyz;
}

// The cofactor matrix: the inverse transpose up to a factor, and defined even when a scale is zero.
matrix matrix_for_normals(const matrix *m) {
    matrix result = matrix_identity();
    float sign = matrix_mirrors(m) ? -1 : 1;
    for (int axis = 0; axis < 3; axis++)
        result.column[axis].xyz = scale3(cross3(m->column[(axis + 1) % 3].xyz, m->column[(axis + 2) % 3].xyz), sign);
    return result;
}

matrix matrix_look_along(float3 eye, float3 forward, float3 up) {
    forward = dot3(forward, forward) > 0 ? normalize3(forward) : f3(0, 0, -1);
    float3 right = cross3(forward, normalize3(up));
    // Looking straight down, as on a map, puts -Z at the top.
    if (length3(right) < PARALLEL_SINE) right = fabsf(forward.x) < 0.9f ? cross3(forward, f3(0, 0, -1)) : f3(0, 0, 1);
    right = length3(right) < PARALLEL_SINE ? f3(1, 0, 0) : normalize3(right);
    return (matrix){
        {with_w(right, 0), with_w(cross3(right, forward), 0), with_w(scale3(forward, -1), 0), with_w(eye, 1)}};
}

bool matrix_mirrors(const matrix *m) { return dot3(cross3(m->column[0].xyz, m->column[1].xyz), m->column[2].xyz) < 0; }

float matrix_max_scale(const matrix *m) {
    float3 x = m->column[0].xyz, y = m->column[1].xyz, z = m->column[2].xyz;
    return sqrtf(max_component3(f3(dot3(x, x), dot3(y, y), dot3(z, z))));
}

float4 quaternion_from_axis_angle(float3 axis, float angle) {
    return with_w(scale3(normalize3(axis), sinf(angle / 2)), cosf(angle / 2));
}

float4 quaternion_from_euler(float3 angles) {
    float4 x = quaternion_from_axis_angle(f3(1, 0, 0), angles.x), y = quaternion_from_axis_angle(f3(0, 1, 0), angles.y);
    return quaternion_multiply(quaternion_from_axis_angle(f3(0, 0, 1), angles.z), quaternion_multiply(y, x));
}

float4 quaternion_between(float3 from, float3 to) {
    float4 result;
    glm_quat_from_vecs(from.at, to.at, result.at);
    return result;
}

float4 quaternion_multiply(float4 second, float4 first) {
    float4 result;
    glm_quat_mul(second.at, first.at, result.at);
    return result;
}

float4 quaternion_normalize(float4 q) {
    glm_quat_normalize(q.at);
    return q;
}

// cglm 0.8's slerp stops moving between close keys, which makes slow animation stutter.
float4 quaternion_slerp(float4 a, float4 b, float t) {
    float cosine = glm_quat_dot(a.at, b.at);
    if (cosine < 0) b = scale4(b, -1);
    if (fabsf(cosine) > SLERP_MAX_COSINE) return quaternion_normalize(mix4(a, b, t));
    float angle = acosf(fabsf(cosine));
    return quaternion_normalize(add_scaled4(scale4(a, sinf((1 - t) * angle)), b, sinf(t * angle)));
}

float3 quaternion_rotate(float4 q, float3 v) {
    float3 result;
    glm_quat_rotatev(q.at, v.at, result.at);
    return result;
}

float srgb_to_linear(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

float linear_to_srgb(float linear) {
    return linear <= 0.0031308f ? linear * 12.92f : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
}
