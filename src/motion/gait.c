#include "motion/gait.h"

/// Each of thigh and shin, in heights.
static const float BONE = 0.235f;

float gait_stride_length(float pace) { return 0.42f + 0.42f * minf(pace, 4); }

static float running_weight(float pace) { return smoothstep(1.3f, 2.2f, pace); }

/// The fraction of a stride for which a foot is down.
static float stance_fraction(float pace) { return mixf(0.56f, 0.32f, running_weight(pace)); }

/// Where an ankle is: x ahead of its hip and y above its height at rest. A foot that is down keeps its place on the
/// ground, so it does not skate.
static float2 ankle_place(float phase, float pace) {
    const float stance = stance_fraction(pace), run = running_weight(pace);
    const float span = minf(stance * gait_stride_length(pace), 0.5f), front = mixf(0.46f, 0.36f, run) * span;
    const float heel_rise = 0.05f;
    if (phase < stance)
        return f2(front - span * phase / stance, heel_rise * square(smoothstep(0.4f, 1.1f, phase / stance)));
    float swing = (phase - stance) / (1 - stance), arc = sinf(PI * powf(swing, 0.7f));
    float overshoot = mixf(0.02f, 0.09f, run) * sinf(2 * PI * swing);
    return f2(front - span * smoothstep(1, 0, swing) - overshoot,
              0.9f * heel_rise * square(1 - swing) + mixf(0.035f, 0.17f, run) * arc);
}

static void pose_leg(gait_pose *posed, int side, float phase, float pace, float amount) {
    float2 ankle = scale2(ankle_place(phase, pace), amount);
    float drop = 2 * BONE + posed->rise - ankle.y;
    float bend = acosf(saturate(length2(f2(ankle.x, drop)) / (2 * BONE)));
    float hip = -atan2f(ankle.x, drop) - bend, knee = 2 * bend;
    float stance = stance_fraction(pace);
    float toes_down = 0.75f * smoothstep(0.55f * stance, 1.05f * stance, phase) * smoothstep(0.92f, stance, phase);
    float toes_up = 0.25f * (smoothstep(0.8f, 1, phase) + smoothstep(0.1f, 0, phase));
    posed->turns[JOINT_HIP + side].x = hip;
    posed->turns[JOINT_KNEE + side].x = knee;
    posed->turns[JOINT_ANKLE + side].x = amount * (toes_down - toes_up) - hip - knee;
}

static void pose_arm(gait_pose *posed, int side, float phase, float run, float amount) {
    float back = cosf(2 * PI * (phase + 0.04f));
    posed->turns[JOINT_SHOULDER + side].x = amount * (mixf(0.4f, 0.75f, run) * back + 0.1f * run);
    posed->turns[JOINT_ELBOW + side].x = -amount * (mixf(0.3f, 1.25f, run) - 0.22f * back);
}

static void add_fall(gait_pose *posed, float falling) {
    for (int side = 0; side < 2; side++) {
        posed->turns[JOINT_HIP + side].x -= falling * (side ? 0.15f : 0.6f);
        posed->turns[JOINT_KNEE + side].x += falling * 0.7f;
        posed->turns[JOINT_SHOULDER + side].z += falling * (side ? -0.7f : 0.7f);
    }
    posed->turns[JOINT_CLOAK].x += 0.4f * falling;
    posed->turns[JOINT_CLOAK_HEM].x += 0.3f * falling;
}

gait_pose gait_at(float stride, float pace, float falling) {
    const float amount = smoothstep(0, 0.5f, pace) * (1 - 0.8f * falling), run = running_weight(pace);
    const float sway = cosf(2 * PI * stride), twice = 4 * PI * stride;
    // A walker is highest over the foot that is down; a runner is lowest there, and highest in flight.
    float over_foot = cosf(twice - 2 * PI * stance_fraction(pace));
    gait_pose posed = {.rise = amount * mixf(-0.021f + 0.016f * over_foot, -0.025f - 0.02f * over_foot, run)};
    for (int side = 0; side < 2; side++) {
        float phase = fmodf(stride + 0.5f * (float)side, 1);
        pose_leg(&posed, side, phase, pace, amount);
        pose_arm(&posed, side, phase, run, amount);
    }
    float lean = mixf(0.06f, 0.24f, run);
    posed.turns[JOINT_BODY] = scale3(f3(0, -0.06f * sway, 0), amount);
    posed.turns[JOINT_TORSO] = scale3(f3(lean, mixf(0.15f, 0.24f, run) * sway, 0.02f * sinf(2 * PI * stride)), amount);
    posed.turns[JOINT_HEAD] = scale3(f3(-0.6f * lean, -mixf(0.08f, 0.16f, run) * sway, 0), amount);
    posed.turns[JOINT_CLOAK] = scale3(f3(mixf(0.13f, 0.36f, run) + 0.03f * sinf(twice), -0.07f * sway, 0), amount);
    posed.turns[JOINT_CLOAK_HEM] =
        scale3(f3(mixf(0.1f, 0.22f, run) + mixf(0.05f, 0.1f, run) * sinf(twice - 1.3f), 0, 0.05f * sway), amount);
    add_fall(&posed, falling);
    return posed;
}
