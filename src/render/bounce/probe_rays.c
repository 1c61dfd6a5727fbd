#include "render/bounce/probe_rays.h"

#include "base/memory.h"
#include "base/random.h"

// The first two dimensions of Sobol's sequence, mapped to the sphere by equal areas.
static float3 sobol_direction(uint32_t index) {
    uint32_t u = 0, v = 0;
    for (uint32_t first = 1u << 31, second = first; index; index >>= 1, first >>= 1, second ^= second >> 1) {
        u ^= index & 1 ? first : 0;
        v ^= index & 1 ? second : 0;
    }
    const float y = 1 - (float)u * 0x1p-31f - 1.0f / PROBE_MAX_RAYS, turn = 2 * PI * (float)v * 0x1p-32f;
    const float radius = sqrtf(1 - y * y);
    return f3(radius * cosf(turn), y, radius * sinf(turn));
}

static void fill_set(ray_set *set, float4 rotation) {
    float sums[CUBE_SIDES] = {0};
    for (uint32_t ray = 0; ray < PROBE_MAX_RAYS; ray++) {
        const float3 direction = set->directions[ray] = quaternion_rotate(rotation, sobol_direction(ray));
        for (int side = 0; side < CUBE_SIDES; side++) {
            set->cosines[ray][side] = maxf(side % 2 ? -direction.at[side / 2] : direction.at[side / 2], 0);
            sums[side] += set->cosines[ray][side];
            if ((ray + 1) % PROBE_FIRST_RAYS == 0) set->scales[ray / PROBE_FIRST_RAYS][side] = 1 / sums[side];
        }
    }
}

ray_set *ray_sets_create(void) {
    ray_set *sets = allocate(PROBE_RAY_SETS, sizeof *sets);
    random_stream random = random_start(0, 0);
    for (int i = 0; i < PROBE_RAY_SETS; i++) {
        const float3 axis = random_direction(&random);
        fill_set(&sets[i], quaternion_from_axis_angle(axis, random_range(&random, 1, PI)));
    }
    return sets;
}
