#include "motion/swarm.h"

#include "base/simd.h"

#include <assert.h>

enum { BLOCK = 128, BLOCKS_A_TASK = 32, STEPS_BETWEEN_SOUNDINGS = 16 };
static const uint32_t NEVER = UINT32_MAX;
static const float FALL = 3.5f, FLOOR_SPRING = 12, MAX_CLIMB_SPEED = 2, MAX_FADE_IN = 1;

static const particle_options spark_options = {.direction = {{0, 1, 0}},
                                               .spread = 180,
                                               .speed = {{0.1f, 0.6f}},
                                               .life = {{0.3f, 0.8f}},
                                               .size = {{0.35f, 0.6f}}, // As a fraction of an insect's.
                                               .inherit = 0.3f,
                                               .acceleration = {{0, -2.5f, 0}},
                                               .drag = 1.5f};

/// Times are counts of the swarm's steps.
typedef struct insect_block {
    float position[3][BLOCK], velocity[3][BLOCK], wander[3][BLOCK];
    float home[3][BLOCK]; ///< Where it came out.
    float grip[BLOCK];    ///< Where its pull lies in the range, 0 to 1.
    float floor[BLOCK];
    float flying[BLOCK]; ///< 1, or 0 once it falls.
    uint32_t comes_out[BLOCK], came_out[BLOCK], turns[BLOCK], dies[BLOCK];
    uint32_t gone[BLOCK]; ///< The step at which the insect is gone.
} insect_block;

typedef struct step_job {
    swarm *flock;
    const swarm_options *options;
    const swarm_environment *around;
} step_job;

static size_t block_count(const swarm *swarm) { return ((size_t)swarm->count + BLOCK - 1) / BLOCK; }
static uint32_t steps_in(float seconds) { return (uint32_t)(seconds * STEPS_PER_SECOND); }

static float3 get3(const float (*arrays)[BLOCK], int i) { return f3(arrays[0][i], arrays[1][i], arrays[2][i]); }
static void put3(float (*arrays)[BLOCK], int i, float3 value) {
    for (int axis = 0; axis < 3; axis++) arrays[axis][i] = value.at[axis];
}

// What an insect draws depends on nothing but who it is and when, so the order of the work does not matter.
static random_stream draws_of(const swarm *swarm, int index, uint32_t step) {
    return (random_stream){hash_mix(swarm->seed, (uint64_t)index << 32 | step), 0};
}

static float floor_under(const swarm_environment *environment, float x, float z) {
    ground_point point;
    bool found = environment->ground && environment->ground->sample(environment->ground->context, f2(x, z), &point);
    return found ? maxf(point.position.y, environment->floor) : environment->floor;
}

static void come_out(const step_job *job, insect_block *block, int i, random_stream *random) {
    float3 within = mul3(random_in_box(random, (box3){splat3(-0.5f), splat3(0.5f)}), job->options->region);
    float3 home = transform_point(&job->around->place, within);
    block->floor[i] = floor_under(job->around, home.x, home.z);
    float lowest = block->floor[i] + job->options->clearance;
    if (home.y < lowest) home.y = lowest + random_unit(random) * job->options->region.y / 2;
    put3(block->home, i, home);
    put3(block->position, i, home);
    put3(block->velocity, i, splat3(0));
    block->grip[i] = random_unit(random);
    block->flying[i] = 1;
    block->came_out[i] = job->flock->steps;
    block->comes_out[i] = block->dies[i] = block->gone[i] = NEVER;
}

// What happens to an insect only now and then.
static void decide(const step_job *job, insect_block *block, int first) {
    const uint32_t now = job->flock->steps;
    const int count = mini(BLOCK, job->flock->count - first);
    for (int i = 0; i < count; i++) {
        if (block->turns[i] > now && block->comes_out[i] > now) continue;
        random_stream random = draws_of(job->flock, first + i, now);
        if (block->comes_out[i] <= now) come_out(job, block, i, &random);
        put3(block->wander, i, scale3(random_in_ball(&random), job->options->wander));
        block->turns[i] = now + 1 + steps_in(random_within(&random, job->options->turn_time));
    }
    // Insects take turns to find the floor, where they will be halfway to their next turn.
    for (int i = (int)(now % STEPS_BETWEEN_SOUNDINGS); i < count; i += STEPS_BETWEEN_SOUNDINGS) {
        float3 ahead =
            add_scaled3(get3(block->position, i), get3(block->velocity, i), STEPS_BETWEEN_SOUNDINGS * STEP_SECONDS / 2);
        block->floor[i] = floor_under(job->around, ahead.x, ahead.z);
    }
}

VECTORISED static void fly(insect_block *block, const step_job *job) {
    const swarm_options options = *job->options;
    const float3 target = job->around->target;
    const float attracted = job->flock->attracted, homing = 1 - attracted;
    const float kept = 1 / (1 + options.drag * STEP_SECONDS);
    for (int i = 0; i < BLOCK; i++) {
        float x = block->position[0][i], y = block->position[1][i], z = block->position[2][i];
        float dx = target.x * attracted + block->home[0][i] * homing - x;
        float dy = target.y * attracted + block->home[1][i] * homing - y;
        float dz = target.z * attracted + block->home[2][i] * homing - z;
        float distance = sqrtf(dx * dx + dy * dy + dz * dz), flying = block->flying[i];
        float pull = mixf(options.pull.x, options.pull.y, block->grip[i]) / maxf(distance, 1e-6f);
        pull = distance > options.radius ? pull : 0;
        float lift = FLOOR_SPRING * saturate(block->floor[i] + options.clearance - y);
        float ax = flying * (block->wander[0][i] + pull * dx), az = flying * (block->wander[2][i] + pull * dz);
        float ay = mixf(-FALL, block->wander[1][i] + pull * dy + lift, flying);
        float vx = (block->velocity[0][i] + ax * STEP_SECONDS) * kept;
        float vy = (block->velocity[1][i] + ay * STEP_SECONDS) * kept;
        float vz = (block->velocity[2][i] + az * STEP_SECONDS) * kept;
        // Only the dying reach the floor. Where it has risen, an insect climbs rather than jumps.
        float lowest = block->floor[i] + flying * options.clearance / 2;
        vy = maxf(vy, minf((lowest - y) * STEPS_PER_SECOND, MAX_CLIMB_SPEED));
        block->velocity[0][i] = vx;
        block->velocity[1][i] = vy;
        block->velocity[2][i] = vz;
        block->position[0][i] = x + vx * STEP_SECONDS;
        block->position[1][i] = y + vy * STEP_SECONDS;
        block->position[2][i] = z + vz * STEP_SECONDS;
    }
}

static void step_some(void *context, size_t task) {
    const step_job *job = context;
    for (size_t i = task * BLOCKS_A_TASK; i < (task + 1) * BLOCKS_A_TASK && i < block_count(job->flock); i++) {
        fly(&job->flock->blocks[i], job);
        decide(job, &job->flock->blocks[i], (int)i * BLOCK);
    }
}

static void shed_sparks(swarm *swarm, const swarm_options *options, const matrix *unscaled) {
    for (int index = 0; index < swarm->count; index++) {
        insect dying;
        if (swarm->blocks[index / BLOCK].dies[index % BLOCK] == NEVER || !swarm_get(swarm, options, index, 0, &dying))
            continue;
        random_stream random = draws_of(swarm, index, ~swarm->steps);
        if (random_unit(&random) >= options->spark_rate * STEP_SECONDS) continue;
        particle parent = {.position = dying.position, .velocity = dying.velocity, .tint = dying.color};
        particles_shed(&swarm->sparks, &spark_options, unscaled, &parent);
    }
}

void swarm_step(swarm *swarm, const swarm_options *options, const swarm_environment *environment, workers *pool) {
    swarm->stood_still = swarm->paused;
    if (swarm->paused) return;
    swarm->steps++;
    step_job job = {swarm, options, environment};
    workers_run(pool, (block_count(swarm) + BLOCKS_A_TASK - 1) / BLOCKS_A_TASK, step_some, &job);
    const matrix unscaled = matrix_identity();
    particles_move(&swarm->sparks, &spark_options, &unscaled, pool);
    if (swarm->steps < swarm->last_death) shed_sparks(swarm, options, &unscaled);
}

static void let_out(swarm *swarm, const swarm_options *options) {
    for (int index = 0; index < swarm->count; index++) {
        insect_block *block = &swarm->blocks[index / BLOCK];
        int i = index % BLOCK;
        if (block->gone[i] == NEVER || block->comes_out[i] != NEVER) continue;
        uint32_t due = swarm->steps + steps_in(options->spawn_time * ((float)(index + 1) / (float)swarm->count));
        block->comes_out[i] = due > block->gone[i] ? due : block->gone[i];
    }
}

// With no `death_time` the insects vanish at once.
static void end_all(swarm *swarm, float death_time) {
    for (int index = 0; index < swarm->count; index++) {
        insect_block *block = &swarm->blocks[index / BLOCK];
        int i = index % BLOCK;
        block->comes_out[i] = NEVER;
        if (death_time > 0 && block->gone[i] != NEVER) continue;
        random_stream random = draws_of(swarm, index, NEVER);
        block->flying[i] = 0;
        block->dies[i] = swarm->steps;
        block->gone[i] = swarm->steps + steps_in(death_time * random_range(&random, 0.6f, 1));
        if (block->gone[i] > swarm->last_death) swarm->last_death = block->gone[i];
    }
}

void swarm_obey(swarm *swarm, const swarm_options *options, swarm_command command) {
    switch (command) {
    case SWARM_RELEASE:
        swarm->attracted = false;
        let_out(swarm, options);
        break;
    case SWARM_ATTRACT: swarm->attracted = true; break;
    case SWARM_CLEAR:
        end_all(swarm, 0);
        particles_free(&swarm->sparks);
        if (options->respawn) let_out(swarm, options);
        break;
    case SWARM_PAUSE: swarm->paused = true; break;
    case SWARM_RESUME: swarm->paused = false; break;
    case SWARM_DIE: end_all(swarm, options->death_time); break;
    }
}

void swarm_start(swarm *swarm, const swarm_options *options, const swarm_environment *environment, uint64_t seed) {
    assert(options->count >= 0 && options->count <= SWARM_MAX);
    *swarm = (struct swarm){.seed = seed, .count = options->count, .sparks = {.seed = ~seed}};
    swarm->blocks = allocate(block_count(swarm), sizeof(insect_block));
    end_all(swarm, 0);
    let_out(swarm, options);
    step_job job = {swarm, options, environment};
    for (size_t i = 0; i < block_count(swarm); i++) decide(&job, &swarm->blocks[i], (int)i * BLOCK);
}

void swarm_free(swarm *swarm) {
    free(swarm->blocks);
    particles_free(&swarm->sparks);
}

bool swarm_get(const swarm *swarm, const swarm_options *options, int index, float lag, insect *result) {
    assert(index >= 0 && index < swarm->count);
    const insect_block *block = &swarm->blocks[index / BLOCK];
    int i = index % BLOCK;
    if (swarm->steps >= block->gone[i]) return false;
    if (swarm->stood_still) lag = 0;
    double now = swarm->steps - (double)lag * STEPS_PER_SECOND;
    result->velocity = get3(block->velocity, i);
    result->position = add_scaled3(get3(block->position, i), result->velocity, -lag);

    float age = (float)(now - block->came_out[i]) * STEP_SECONDS, fade = minf(options->spawn_time, MAX_FADE_IN);
    result->presence = fade > 0 ? smoothstep(0, fade, age) : 1;
    if (block->gone[i] != NEVER)
        result->presence *= saturate((float)(block->gone[i] - now) / (float)(block->gone[i] - block->dies[i]));

    random_stream traits = draws_of(swarm, index, NEVER - 1);
    result->variant = random_unit(&traits);
    double beats = now / STEPS_PER_SECOND / random_within(&traits, options->pulse_time) + result->variant;
    float glow = 1 - options->pulse * (0.5f + 0.5f * wave((float)(beats - floor(beats))));
    float warmth = options->color_variation * random_range(&traits, -1, 1);
    result->color = scale3(mul3(options->color, f3(1 + warmth, 1, 1 - warmth)), glow * result->presence);
    return true;
}

uint64_t swarm_hash(uint64_t hash, const swarm *swarm) {
    hash = hash_mix(hash, (uint64_t)swarm->steps << 2 | (uint64_t)swarm->attracted << 1 | swarm->paused);
    return particles_hash(hash_bytes(hash, swarm->blocks, block_count(swarm) * sizeof(insect_block)), &swarm->sparks);
}
