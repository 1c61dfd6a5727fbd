#include "render/photo/photon_map.h"

#include "base/hash.h"
#include "base/memory.h"

enum { UNIT_LEVEL = 32 }; // Whose cells are 1 m wide.

static const float CELL_DEPTH = 4; // In widths.

typedef struct photon_cell {
    float3 irradiance[PHOTON_SETS], toward_light;
} photon_cell;

static inline float cells_per_metre(int level) { return 0x1p32f / (float)((uint64_t)1 << level); }

// `shift` is in cells' widths: along the axis that the hit faces, and then along the other two.
static inline uint64_t cell_key(const ray_hit *hit, int level, float3 shift) {
    const float3 size = abs3(hit->normal);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    uint64_t key = (uint64_t)level * 6 + (uint64_t)axis * 2 + (hit->normal.at[axis] < 0);
    for (int i = 0; i < 3; i++) {
        const float place = hit->position.at[(axis + i) % 3] * cells_per_metre(level) + shift.at[i];
        // From a positive number, the conversion rounds down.
        key =
            key * 0x9e3779b97f4a7c15u + (uint64_t)(int64_t)(clampf(i ? place : place / CELL_DEPTH, -1e9f, 1e9f) + 2e9);
    }
    return hash_mix(0, key);
}

// A slanted face may pass from one cell of a column to the next, so a photon near that border goes into both.
void photon_map_add(photon_map *photons, const ray_hit *hit, uint32_t number, float3 toward_light, float3 flux,
                    float cell_size) {
    const int level = (int)clampf(roundf(log2f(cell_size)) + UNIT_LEVEL, 0, 63);
    const float3 irradiance =
        scale3(flux, PHOTON_SETS * max_component3(abs3(hit->normal)) * square(cells_per_metre(level)));
    const uint64_t keys[] = {cell_key(hit, level, f3(-1.5f, 0, 0)), cell_key(hit, level, f3(1.5f, 0, 0))};
    for (int i = keys[0] == keys[1]; i < 2; i++) {
        photon_cell *cell = map_get(&photons->cells, keys[i]);
        if (!cell) cell = map_add(&photons->cells, keys[i], NEW(photon_cell));
        cell->irradiance[number % PHOTON_SETS] = add3(cell->irradiance[number % PHOTON_SETS], irradiance);
        cell->toward_light = add_scaled3(cell->toward_light, toward_light, max_component3(irradiance));
    }
    photons->levels |= (uint64_t)1 << level;
}

float3 photon_map_gather(const photon_map *photons, const ray_hit *hit, uint32_t group, float2 random,
                         float3 *toward_light) {
    float3 irradiance = {0}, toward = {0};
    for (uint64_t left = photons->levels; left; left &= left - 1) {
        const photon_cell *cell =
            map_get(&photons->cells, cell_key(hit, __builtin_ctzll(left), f3(0, random.x - 0.5f, random.y - 0.5f)));
        if (!cell) continue;
        irradiance = add3(irradiance, cell->irradiance[group % PHOTON_SETS]);
        toward = add3(toward, cell->toward_light);
    }
    *toward_light = normalize3(toward);
    return irradiance;
}

void photon_map_free(photon_map *photons) { map_free(&photons->cells, free); }
