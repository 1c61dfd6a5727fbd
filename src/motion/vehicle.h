// An arcade car: a capsule that lies along it, tyres that turn its velocity toward its nose, and springs for show.
#pragma once

#include "motion/body.h"

enum { WHEEL_COUNT = 4 }; ///< Front left, front right, rear left, rear right.

typedef struct vehicle_options {
    float max_speed;    ///< Without the boost.
    float boost;        ///< How many times faster the boost makes it.
    float acceleration; ///< From rest.
    float grip;         ///< The sideways acceleration that it can steer with.
    float width, length;
    body_limits limits;
} vehicle_options;

typedef struct vehicle_controls {
    float throttle; ///< From -1, which brakes and then reverses, to 1.
    float steer;    ///< From -1 for right to 1 for left.
    bool boost, drift;
} vehicle_controls;

typedef struct spring {
    float value, rate;
} spring;

typedef struct vehicle {
    body body;
    float3 position; ///< On the ground under its middle.
    float3 up;
    float heading, turn_rate;
    float steer; ///< From -1 to 1.
    float slip;  ///< 0 while the tyres hold, up to 1 in a drift.
    float air_time;
    bool blocked, braking;

    float wheel_angle;               ///< Of the front wheels, to the left.
    float rolled;                    ///< The distance that the wheels have turned through.
    float wheel_travel[WHEEL_COUNT]; ///< Upward.
    spring heave, pitch, roll;       ///< Of the bodywork on its wheels.
} vehicle;

vehicle vehicle_start(const vehicle_options *options, const collision_world *world, float3 position, float heading);
void vehicle_step(vehicle *self, const vehicle_options *options, const collision_world *world,
                  vehicle_controls controls, float seconds);

/// The vehicle faces its own +Z.
matrix vehicle_pose(const vehicle *self);
