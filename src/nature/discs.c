// A hashed grid whose cells are as wide as the widest disc, so that only neighbouring cells can hold an overlap.
#include "nature/discs.h"

#include "base/memory.h"

typedef ARRAY(ground_disc) disc_list;

static uint64_t cell_key(const disc_set *set, float2 at, int right, int down) {
    const float limit = 1e9f, width = 2 * set->max_radius;
    const int x = (int)clampf(floorf(at.x / width), -limit, limit),
              z = (int)clampf(floorf(at.y / width), -limit, limit);
    return (uint64_t)(uint32_t)(x + right) << 32 | (uint32_t)(z + down);
}

bool disc_set_add(disc_set *set, ground_disc disc) {
    if (!(disc.radius > 0)) return true;
    for (int i = 0; i < 9; i++) {
        const disc_list *cell = map_get(&set->cells, cell_key(set, disc.center, i % 3 - 1, i / 3 - 1));
        if (!cell) continue;
        EACH(other, *cell)
            if (length2(sub2(other->center, disc.center)) < other->radius + disc.radius) return false;
    }
    const uint64_t key = cell_key(set, disc.center, 0, 0);
    disc_list *own = map_get(&set->cells, key);
    if (!own) own = map_add(&set->cells, key, NEW(disc_list));
    PUSH(*own, disc);
    return true;
}

static void free_cell(void *cell) {
    free(((disc_list *)cell)->items);
    free(cell);
}

void disc_set_free(disc_set *set) { map_free(&set->cells, free_cell); }
