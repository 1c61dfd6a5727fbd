// A procedural walk and run cycle for a biped, which faces +Z and stands straight at rest.
#pragma once

#include "base/maths.h"

typedef enum gait_joint {
    JOINT_BODY,
    JOINT_TORSO,
    JOINT_HEAD,
    JOINT_CLOAK,
    JOINT_CLOAK_HEM,
    // Each of these is followed by its twin on the right.
    JOINT_HIP,
    JOINT_KNEE = JOINT_HIP + 2,
    JOINT_ANKLE = JOINT_KNEE + 2,
    JOINT_SHOULDER = JOINT_ANKLE + 2,
    JOINT_ELBOW = JOINT_SHOULDER + 2,
    JOINT_COUNT = JOINT_ELBOW + 2
} gait_joint;

typedef struct gait_pose {
    float3 turns[JOINT_COUNT]; ///< About X, Y and Z, in radians.
    float rise;                ///< Of the body, in heights.
} gait_pose;

// A pace is a speed in the figure's heights per second.

/// How many heights a pair of steps covers.
float gait_stride_length(float pace);
/// `stride` runs from 0, when the left heel lands, to 1. `falling` blends in the pose of a drop.
gait_pose gait_at(float stride, float pace, float falling);
