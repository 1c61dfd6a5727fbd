#include "motion/particles.h"

#include "base/simd.h"

#include <assert.h>

/// Fewer particles than this many blocks' are moved sooner than a thread wakes.
enum { BLOCKS_A_TASK = 32 };
enum { CACHE_LINE = 16 }; ///< In floats.

/// One step's forces, in the world's space. Those that accelerate are already multiplied by the step.
typedef struct forces {
    float3 push, origin, axis, eddy_phase;
    float kept; ///< The fraction of the velocity that drag leaves.
    float taper, turbulence, eddies_per_metre;
} forces;

typedef struct move_job {
    particles *system;
    forces acting;
} move_job;

static float block_clock(const particle_block *block) { return (float)block->steps * STEP_SECONDS; }

static float3 emitter_axis(const particle_options *options, const matrix *place) {
    float3 axis = normalize3(transform_direction(place, options->direction));
    return length3(axis) > 0 ? axis : f3(0, 1, 0);
}

static forces find_forces(const particles *system, const particle_options *options, const matrix *place) {
    float scale = matrix_max_scale(place);
    float3 steady = add_scaled3(scale3(options->acceleration, scale), options->wind, options->drag);
    forces acting = {.push = scale3(steady, STEP_SECONDS),
                     .origin = transform_point(place, options->offset),
                     .axis = emitter_axis(options, place),
                     .kept = 1 / (1 + options->drag * STEP_SECONDS),
                     .taper = options->taper * STEP_SECONDS,
                     .turbulence = options->turbulence * scale * STEP_SECONDS / 2,
                     .eddies_per_metre = 1 / maxf(options->eddy_size * scale, 1e-6f)};
    // The eddies drift at three unrelated rates, so their pattern does not come round again.
    static const double turns_a_step[3] = {0.00731, -0.01013, 0.00577};
    for (int i = 0; i < 3; i++) {
        double turns = turns_a_step[i] * (double)(system->steps + (system->seed & 0xffff));
        acting.eddy_phase.at[i] = (float)(turns - floor(turns));
    }
    return acting;
}

// Semi-implicit Euler. No component of the turbulence varies along its own axis, so it stirs and never bunches.
ALWAYS_INLINE void move_line(particle_block *block, size_t first, const forces acting) {
    for (size_t i = first; i < first + CACHE_LINE; i++) {
        float x = block->position[0][i], y = block->position[1][i], z = block->position[2][i];
        float dx = x - acting.origin.x, dy = y - acting.origin.y, dz = z - acting.origin.z;
        float along = dx * acting.axis.x + dy * acting.axis.y + dz * acting.axis.z;
        float u = dx * acting.eddies_per_metre + acting.eddy_phase.x;
        float v = dy * acting.eddies_per_metre + acting.eddy_phase.y;
        float w = dz * acting.eddies_per_metre + acting.eddy_phase.z;
        float vx = block->velocity[0][i] + acting.push.x + acting.turbulence * (wave(v) + wave(w + 0.25f));
        float vy = block->velocity[1][i] + acting.push.y + acting.turbulence * (wave(w) + wave(u + 0.25f));
        float vz = block->velocity[2][i] + acting.push.z + acting.turbulence * (wave(u) + wave(v + 0.25f));
        block->velocity[0][i] = vx = (vx - acting.taper * (dx - along * acting.axis.x)) * acting.kept;
        block->velocity[1][i] = vy = (vy - acting.taper * (dy - along * acting.axis.y)) * acting.kept;
        block->velocity[2][i] = vz = (vz - acting.taper * (dz - along * acting.axis.z)) * acting.kept;
        block->position[0][i] = x + vx * STEP_SECONDS;
        block->position[1][i] = y + vy * STEP_SECONDS;
        block->position[2][i] = z + vz * STEP_SECONDS;
    }
}

// A block's arrays are too short for the processor to see what comes next, so it is told.
VECTORISED static void move_block(particle_block *block, const particle_block *next, const forces *given) {
    const forces acting = *given;
    __builtin_prefetch(&next->count);
    for (size_t first = 0; first < block->count; first += CACHE_LINE) {
        for (int axis = 0; axis < 3; axis++) {
            __builtin_prefetch(&next->position[axis][first]);
            __builtin_prefetch(&next->velocity[axis][first]);
        }
        move_line(block, first, acting);
    }
    block->steps++;
}

static void move_some(void *context, size_t task) {
    const move_job *job = context;
    particle_block **blocks = job->system->blocks.items;
    size_t count = job->system->blocks.count;
    for (size_t i = task * BLOCKS_A_TASK; i < (task + 1) * BLOCKS_A_TASK && i < count; i++)
        move_block(blocks[i], blocks[i + 1 < count ? i + 1 : i], &job->acting);
}

static void drop_dead_blocks(particles *system) {
    size_t dead = 0;
    particle_block **blocks = system->blocks.items;
    while (dead < system->blocks.count && blocks[dead]->last_death < block_clock(blocks[dead])) free(blocks[dead++]);
    system->blocks.count -= dead;
    if (dead > 0) memmove(blocks, blocks + dead, system->blocks.count * sizeof *blocks);
}

void particles_move(particles *system, const particle_options *options, const matrix *place, workers *pool) {
    drop_dead_blocks(system);
    system->steps++;
    if (system->blocks.count == 0) return;
    move_job job = {system, find_forces(system, options, place)};
    workers_run(pool, (system->blocks.count + BLOCKS_A_TASK - 1) / BLOCKS_A_TASK, move_some, &job);
}

static float3 point_in_shape(const particle_options *options, random_stream *random) {
    float2 level = {0};
    switch (options->shape) {
    case EMITTER_POINT: break;
    case EMITTER_GAUSSIAN:
        for (int i = 0; i < 2; i++) level.at[i] = random_bell(random) / 2;
        break;
    case EMITTER_DISC: level = random_in_disc(random); break;
    case EMITTER_RING:
        level = random_in_disc(random);
        level = scale2(level, 1 / maxf(length2(level), 1e-9f));
        break;
    case EMITTER_SPHERE: return scale3(random_in_ball(random), options->radius);
    case EMITTER_BOX: return mul3(random_in_box(random, (box3){splat3(-0.5f), splat3(0.5f)}), options->box);
    case EMITTER_LINE: return scale3(options->box, random_range(random, -0.5f, 0.5f));
    }
    return scale3(f3(level.x, 0, level.y), options->radius);
}

/// What all the births of one step share.
typedef struct nozzle {
    const particle_options *options;
    const matrix *place;
    float3 axis, across, third;
    float scale;
    float opening; ///< The sine of half the spread.
} nozzle;

static nozzle aim_nozzle(const particle_options *options, const matrix *place) {
    float3 axis = emitter_axis(options, place), across = perpendicular3(axis);
    float half = radians(options->spread) / 2, h2 = half * half;
    float sine = half * (1 - h2 / 6 * (1 - h2 / 20 * (1 - h2 / 42 * (1 - h2 / 72))));
    return (nozzle){options, place, axis, across, cross3(axis, across), matrix_max_scale(place), minf(sine, 1)};
}

// Lambert's equal-area map takes an even disc to an even cap of the sphere.
static float3 direction_in_cone(const nozzle *from, random_stream *random) {
    float2 point = scale2(random_in_disc(random), from->opening);
    float squared = dot2(point, point), sideways = 2 * sqrtf(maxf(1 - squared, 0));
    float3 outward = add_scaled3(scale3(from->across, point.x), from->third, point.y);
    return add_scaled3(scale3(from->axis, 1 - 2 * squared), outward, sideways);
}

static bool is_full(const particles *system) { return particles_slot_count(system) >= PARTICLES_MAX; }

// `age` is how long before the step's end it was born, which keeps a stream from coming in beads.
static void give_birth(particles *system, const nozzle *from, const particle *parent, float age) {
    if (is_full(system)) return;
    if (particles_slot_count(system) % PARTICLE_BLOCK == 0) PUSH(system->blocks, NEW(particle_block));
    particle_block *block = system->blocks.items[system->blocks.count - 1];
    const particle_options *options = from->options;
    random_stream random = {hash_mix(system->seed, system->births++), 0};
    float3 start = transform_direction(from->place, add3(options->offset, point_in_shape(options, &random)));
    float3 direction = direction_in_cone(from, &random);
    float speed = random_within(&random, options->speed) * from->scale;
    float3 velocity = add_scaled3(scale3(direction, speed), parent->velocity, options->inherit);
    float3 position = add_scaled3(add3(parent->position, start), sub3(velocity, parent->velocity), age);
    uint32_t i = block->count++;
    for (int axis = 0; axis < 3; axis++) {
        block->position[axis][i] = position.at[axis];
        block->velocity[axis][i] = velocity.at[axis];
    }
    block->born[i] = block_clock(block) - age;
    block->life[i] = random_within(&random, options->life);
    block->size[i] = random_within(&random, options->size) * from->scale;
    block->variant[i] = random_unit(&random);
    block->tint[i] = parent->tint;
    block->last_death = maxf(block->last_death, block->born[i] + block->life[i]);
}

void particles_shed(particles *system, const particle_options *options, const matrix *place, const particle *parent) {
    nozzle from = aim_nozzle(options, place);
    give_birth(system, &from, parent, 0);
}

void particles_step(particles *system, const particle_options *options, const matrix *place, workers *pool) {
    bool is_first = system->steps == 0;
    particle emitter = {.position = place->column[3].xyz, .tint = splat3(1)};
    if (!is_first) emitter.velocity = scale3(sub3(emitter.position, system->last_origin), STEPS_PER_SECOND);
    system->last_origin = emitter.position;
    particles_move(system, options, place, pool);

    nozzle from = aim_nozzle(options, place);
    for (int i = 0; is_first && i < options->burst; i++) give_birth(system, &from, &emitter, STEP_SECONDS);
    system->owed += (double)options->rate / STEPS_PER_SECOND;
    while (system->owed >= 1 && !is_full(system)) {
        system->owed -= 1;
        give_birth(system, &from, &emitter, (float)system->owed / options->rate);
    }
    system->owed -= floor(system->owed);
}

static particle particle_at(const particles *system, size_t place) {
    const particle_block *block = system->blocks.items[place / PARTICLE_BLOCK];
    size_t i = place % PARTICLE_BLOCK;
    return (particle){.position = f3(block->position[0][i], block->position[1][i], block->position[2][i]),
                      .velocity = f3(block->velocity[0][i], block->velocity[1][i], block->velocity[2][i]),
                      .tint = block->tint[i],
                      .age = block_clock(block) - block->born[i],
                      .life = block->life[i],
                      .size = block->size[i],
                      .variant = block->variant[i]};
}

// Whether a particle died in the last step. Both ends use one formula, so that it dies exactly once.
static bool just_died(const particles *system, size_t place) {
    const particle_block *block = system->blocks.items[place / PARTICLE_BLOCK];
    float death = block->born[place % PARTICLE_BLOCK] + block->life[place % PARTICLE_BLOCK];
    return death < block_clock(block) && death >= ((float)block->steps - 1) * STEP_SECONDS;
}

void particles_step_trail(particles *system, const particle_options *options, const matrix *place,
                          const particles *parents, workers *pool) {
    particles_move(system, options, place, pool);
    nozzle from = aim_nozzle(options, place);
    for (size_t at = 0; at < particles_slot_count(parents) && !is_full(system); at++) {
        particle parent = particle_at(parents, at);
        for (int i = just_died(parents, at) ? options->burst : 0; i > 0 && !is_full(system); i--)
            give_birth(system, &from, &parent, 0);
        if (parent.age >= parent.life) continue;
        // Each parent's variant puts it out of step with the others.
        double due = (double)parent.age * options->rate + parent.variant;
        double before = fmax(due - (double)options->rate / STEPS_PER_SECOND, 0);
        for (int64_t birth = (int64_t)before + 1; birth <= (int64_t)due && !is_full(system); birth++)
            give_birth(system, &from, &parent, (float)(due - (double)birth) / options->rate);
    }
}

void particles_free(particles *system) {
    EACH(block, system->blocks) free(*block);
    free(system->blocks.items);
    *system = (particles){.seed = system->seed};
}

size_t particles_slot_count(const particles *system) {
    size_t count = system->blocks.count;
    return count ? (count - 1) * PARTICLE_BLOCK + system->blocks.items[count - 1]->count : 0;
}

bool particles_get(const particles *system, size_t place, float lag, particle *result) {
    assert(place < particles_slot_count(system));
    *result = particle_at(system, place);
    result->age -= lag;
    result->position = add_scaled3(result->position, result->velocity, -lag);
    return result->age >= 0 && result->age < result->life;
}

particle_stats particles_stats(const particles *system, float lag) {
    particle_stats census = {0};
    double sum[3] = {0};
    particle one;
    for (size_t at = 0; at < particles_slot_count(system); at++) {
        if (!particles_get(system, at, lag, &one)) continue;
        census.alive++;
        for (int axis = 0; axis < 3; axis++) sum[axis] += one.position.at[axis];
    }
    for (int axis = 0; axis < 3 && census.alive; axis++)
        census.center.at[axis] = (float)(sum[axis] / (double)census.alive);
    return census;
}

uint64_t particles_hash(uint64_t hash, const particles *system) {
    for (size_t at = 0; at < particles_slot_count(system); at++) {
        particle one = particle_at(system, at);
        hash = HASH_VALUE(hash, one);
    }
    return hash_mix(hash, system->births);
}
