// A character controller: an upright capsule that walks, takes steps and falls.
#pragma once

#include "motion/body.h"

typedef struct character_options {
    float max_speed; ///< When walking.
    float run;       ///< How many times faster it runs.
    float radius, height;
    body_limits limits;
} character_options;

typedef struct character_controls {
    float forward, right; ///< From -1 to 1, as the camera sees them.
    float view_heading;
    bool run;
} character_controls;

typedef struct character {
    body body;
    float3 position; ///< Of its feet.
    float3 velocity; ///< What it made good in the last step.
    float heading;
    float3 intent; ///< The velocity that it would have with nothing in its way.
    float sink;    ///< How far its feet reach below the capsule, which stands off a slope.
    float pace;    ///< Its speed on foot, smoothed, in heights per second.
    float stride;  ///< 0 to 1 through a pair of steps.
    float falling; ///< 0 to 1, smoothed.
} character;

character character_start(const character_options *options, const collision_world *world, float3 position,
                          float heading);
void character_step(character *self, const character_options *options, const collision_world *world,
                    character_controls controls, float seconds);
