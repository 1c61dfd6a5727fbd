#include "motion/capsule.h"

/// In metres. A sweep closes the gap only in the limit, so it stops this near.
static const float TOUCHING = 1e-4f;
/// A contact normal this near the face's is the face's, so that the seams of a flat floor are not edges.
static const float FACE_COSINE = 0.99999f;
/// Of the move. A capsule that closes the gap more slowly is sliding along the triangle.
static const float MIN_CLOSING_FRACTION = 1e-5f;

static bool is_over_face(float3 point, const float3 corners[3], float3 face) {
    for (int i = 0; i < 3; i++) {
        if (dot3(cross3(sub3(corners[(i + 1) % 3], corners[i]), sub3(point, corners[i])), face) < 0) return false;
    }
    return true;
}

/// Between the segment from -half_axis to half_axis and an edge. The gap is left squared.
static approach edge_approach(float3 half_axis, float3 from, float3 to) {
    float3 edge = sub3(to, from);
    float axis_squared = dot3(half_axis, half_axis), edge_squared = dot3(edge, edge), both = dot3(half_axis, edge);
    // The lines' nearest points, then each in turn held to its segment. Clamping turns 0 / 0 into an end.
    float along_axis =
        (dot3(from, half_axis) * edge_squared - dot3(from, edge) * both) / (axis_squared * edge_squared - both * both);
    float3 own = scale3(half_axis, clampf(along_axis, -1, 1));
    float3 point = add_scaled3(from, edge, saturate(dot3(sub3(own, from), edge) / edge_squared));
    own = scale3(half_axis, clampf(dot3(point, half_axis) / axis_squared, -1, 1));
    float3 apart = sub3(own, point);
    return (approach){dot3(apart, apart), point, apart, true};
}

/// `corners` are measured from the capsule's centre, and so is the result.
static approach centred_approach(capsule shape, const float3 corners[3], float3 face) {
    float height = -dot3(corners[0], face);
    float3 normal = height < 0 ? scale3(face, -1) : face;
    height = fabsf(height);
    float lean = dot3(shape.half_axis, normal), lowest = height - fabsf(lean);
    // The axis's nearest end, or the place at which it goes through the plane.
    float3 foot = lowest < 0 ? scale3(shape.half_axis, -height / lean)
                             : add_scaled3(scale3(shape.half_axis, lean < 0 ? 1 : -1), normal, -lowest);
    if (dot3(face, face) > 0 && is_over_face(foot, corners, face))
        return (approach){lowest - shape.radius, foot, normal, false};

    approach best = edge_approach(shape.half_axis, corners[2], corners[0]);
    for (int i = 0; i < 2; i++) {
        approach other = edge_approach(shape.half_axis, corners[i], corners[i + 1]);
        if (other.gap < best.gap) best = other;
    }
    float distance = sqrtf(best.gap);
    best.gap = distance - shape.radius;
    best.normal = distance > 0 ? scale3(best.normal, 1 / distance) : normal;
    if (dot3(best.normal, normal) > FACE_COSINE) best = (approach){best.gap, best.point, normal, false};
    return best;
}

static approach approach_at(capsule shape, float3 offset, const float3 corners[3], float3 face) {
    float3 centred[3];
    for (int i = 0; i < 3; i++) centred[i] = sub3(sub3(corners[i], shape.center), offset);
    approach result = centred_approach(shape, centred, face);
    result.point = add3(add3(result.point, offset), shape.center);
    return result;
}

static float3 face_normal(const float3 corners[3]) {
    return normalize3(cross3(sub3(corners[1], corners[0]), sub3(corners[2], corners[0])));
}

approach capsule_approach(capsule shape, const float3 corners[3]) {
    return approach_at(shape, splat3(0), corners, face_normal(corners));
}

// The gap between two convex shapes is a convex function of time, so Newton's method never steps past the touch.
float capsule_sweep(capsule shape, float3 move, float limit, const float3 corners[3], approach *touch) {
    enum { MAX_STEPS = 16 };
    const float3 face = face_normal(corners);
    const float height = dot3(sub3(shape.center, corners[0]), face), last_height = height + dot3(move, face) * limit;
    const float thickness = fabsf(dot3(shape.half_axis, face)) + shape.radius + TOUCHING;
    if (minf(height, last_height) > thickness || maxf(height, last_height) < -thickness) return INFINITY;

    const float min_closing = MIN_CLOSING_FRACTION * length3(move);
    // The capsule cannot touch the triangle before it touches the plane.
    float fraction = fabsf(height) > thickness ? (fabsf(height) - thickness + TOUCHING) / fabsf(dot3(move, face)) : 0;
    if (fraction > limit) return INFINITY;
    for (int step = 0; step < MAX_STEPS; step++) {
        *touch = approach_at(shape, scale3(move, fraction), corners, face);
        float closing = -dot3(touch->normal, move);
        if (!(closing > min_closing)) return INFINITY;
        if (touch->gap <= TOUCHING) break;
        fraction += touch->gap / closing;
        if (fraction > limit) return INFINITY;
    }
    return fraction;
}
