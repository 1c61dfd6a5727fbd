// Closest points and swept collision of a capsule and a triangle.
#pragma once

#include "base/maths.h"

/// All that is within `radius` of the segment from center - half_axis to center + half_axis. With no axis, a sphere.
typedef struct capsule {
    float3 center, half_axis;
    float radius;
} capsule;

/// Where a triangle is nearest to a capsule.
typedef struct approach {
    float gap;     ///< Negative where they overlap.
    float3 point;  ///< On the triangle.
    float3 normal; ///< The way in which the capsule gets clear soonest.
    bool on_edge;  ///< Otherwise `normal` is that of the face.
} approach;

approach capsule_approach(capsule shape, const float3 corners[3]);

/// The fraction of `move` after which they touch, or infinity if that is past `limit`. A capsule that already overlaps
/// the triangle is free to move along it or away.
float capsule_sweep(capsule shape, float3 move, float limit, const float3 corners[3], approach *touch);
