// A particle system. Particles are born from a shape or from other particles, pushed by forces, and die of age.
// The state after some steps depends on the seed and the options alone, not on threads or the instruction set.
#pragma once

#include "base/memory.h"
#include "base/workers.h"
#include "motion/step.h"

/// A system that holds PARTICLES_MAX gives birth to no more until some have gone.
enum { PARTICLE_BLOCK = 256, PARTICLES_MAX = 1 << 21 };

typedef enum emitter_shape {
    EMITTER_POINT,
    EMITTER_GAUSSIAN, ///< A level disc that thins outward. Its radius is two standard deviations.
    EMITTER_DISC,
    EMITTER_RING,
    EMITTER_SPHERE,
    EMITTER_BOX,
    EMITTER_LINE, ///< Along the box's diagonal.
} emitter_shape;

/// Each float2 is a range to draw from. Lengths grow with the emitter's scale.
typedef struct particle_options {
    float rate; ///< Births a second; in a trail, for each parent.
    int burst;  ///< Births at the start; in a trail, when a parent dies.
    emitter_shape shape;
    float radius;
    float3 box;       ///< Its size.
    float3 offset;    ///< Of the shape, in the emitter's space.
    float3 direction; ///< In the emitter's space.
    float spread;     ///< The cone's half angle, in degrees.
    float2 speed, life, size;
    float inherit; ///< The fraction of its parent's velocity that a particle starts with.

    float3 acceleration; ///< Gravity or buoyancy, in the world's space.
    float3 wind;         ///< The air's velocity, which drag brings particles to.
    float drag;          ///< Per second.
    float turbulence, eddy_size;
    float taper; ///< The pull toward the emitter's axis, in m/s^2 for each metre from it.
} particle_options;

/// Particles born one after another. The dead keep their places until the whole block is dead.
typedef struct particle_block {
    float position[3][PARTICLE_BLOCK], velocity[3][PARTICLE_BLOCK];
    float born[PARTICLE_BLOCK], life[PARTICLE_BLOCK]; ///< In seconds; `born` counts from the block's first step.
    float size[PARTICLE_BLOCK], variant[PARTICLE_BLOCK];
    float3 tint[PARTICLE_BLOCK];
    uint32_t count, steps;
    float last_death; ///< On the same clock as `born`.
} particle_block;

/// Start it as `{.seed = ...}`.
typedef struct particles {
    uint64_t seed, births, steps;
    double owed;        ///< The fraction of a birth that the rate has left over.
    float3 last_origin; ///< Where the emitter was a step ago.
    ARRAY(particle_block *) blocks;
} particles;

typedef struct particle {
    float3 position, velocity, tint;
    float age, life, size;
    float variant; ///< Its own random number, 0 to 1.
} particle;

/// One step of an emitter that stands at `place`.
void particles_step(particles *system, const particle_options *options, const matrix *place, workers *pool);
/// One step of particles that those of `parents` shed. Call it after the parents' step.
void particles_step_trail(particles *system, const particle_options *options, const matrix *place,
                          const particles *parents, workers *pool);
/// One step with no births.
void particles_move(particles *system, const particle_options *options, const matrix *place, workers *pool);
/// One birth around `parent`, whose tint it takes.
void particles_shed(particles *system, const particle_options *options, const matrix *place, const particle *parent);
void particles_free(particles *system);

/// How many slots there are to ask particles_get about.
size_t particles_slot_count(const particles *system);
/// The particle as it was `lag` seconds ago, at most a step. False if it was not alive then.
bool particles_get(const particles *system, size_t place, float lag, particle *result);

typedef struct particle_stats {
    size_t alive;
    float3 center; ///< Their mean position.
} particle_stats;

particle_stats particles_stats(const particles *system, float lag);
uint64_t particles_hash(uint64_t hash, const particles *system);
