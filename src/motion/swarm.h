// A swarm of glowing insects that wander, gather round a target, and die in a shower of sparks.
#pragma once

#include "motion/particles.h"
#include "nature/ground.h"

enum { SWARM_MAX = 20000 };

typedef enum swarm_command {
    SWARM_RELEASE, ///< They go back to where they came out, and any that are gone come out anew.
    SWARM_ATTRACT,
    SWARM_CLEAR,
    SWARM_PAUSE,
    SWARM_RESUME,
    SWARM_DIE,
} swarm_command;

/// Each float2 is a range to draw from.
typedef struct swarm_options {
    int count;
    float spawn_time; ///< Until all are out.
    float3 region;    ///< The size of the box in which they come out.
    float wander;     ///< The greatest random acceleration.
    float2 turn_time; ///< Between one random acceleration and the next.
    float2 pull;      ///< An insect's acceleration toward the target, when it is outside `radius`.
    float radius, drag;
    float clearance; ///< They keep this far above the floor.
    float3 color;
    float color_variation;
    float pulse; ///< The fraction of the glow that comes and goes.
    float2 pulse_time;
    float death_time;
    float spark_rate; ///< For each dying insect.
    bool respawn;     ///< They come out anew after SWARM_CLEAR.
} swarm_options;

typedef struct swarm_environment {
    matrix place; ///< Of the region.
    float3 target;
    const ground *ground; ///< May be null.
    float floor;          ///< The floor's height where the ground is lower or absent.
} swarm_environment;

typedef struct swarm {
    uint64_t seed;
    int count;
    uint32_t steps;      ///< Not counting those while it was paused.
    uint32_t last_death; ///< The step at which the last of the dying is gone.
    bool attracted, paused;
    bool stood_still; ///< In the last step.
    struct insect_block *blocks;
    particles sparks;
} swarm;

typedef struct insect {
    float3 position, velocity;
    float3 color;   ///< With its pulse, its fading in and its dying.
    float presence; ///< Rises to 1 as it comes out, and falls to 0 as it dies.
    float variant;  ///< Its own random number, 0 to 1.
} insect;

/// `options->count` must stay the same from here on.
void swarm_start(swarm *swarm, const swarm_options *options, const swarm_environment *environment, uint64_t seed);
void swarm_step(swarm *swarm, const swarm_options *options, const swarm_environment *environment, workers *pool);
void swarm_obey(swarm *swarm, const swarm_options *options, swarm_command command);
void swarm_free(swarm *swarm);

/// The insect as it was `lag` seconds ago, at most a step. False if it is not out, or is dead.
bool swarm_get(const swarm *swarm, const swarm_options *options, int index, float lag, insect *result);
uint64_t swarm_hash(uint64_t hash, const swarm *swarm);
