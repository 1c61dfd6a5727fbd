#include "render/bounce/probe_octree.h"

#include "base/map.h"
#include "base/random.h"

enum { MAX_LEVEL = 15 }; // Floats keep a few bits for a point's place within a cell of this level.

/// A cell of the octree, or the corner from which it starts.
typedef struct lattice_point {
    int level, at[3];
} lattice_point;

static uint64_t lattice_key(lattice_point point) { return HASH_VALUE(0, point); }

// One of the 27 corners, numbered x + 3 y + 9 z, that a cell's children have.
static lattice_point inner_corner(lattice_point cell, int index) {
    return (lattice_point){cell.level + 1,
                           {2 * cell.at[0] + index % 3, 2 * cell.at[1] + index / 3 % 3, 2 * cell.at[2] + index / 9}};
}

// The step in those numbers from a child's first corner to another, and from the first child to another.
static int corner_step(int corner) { return (corner & 1) + 3 * (corner >> 1 & 1) + 9 * (corner >> 2); }

static float cell_size(const probe_octree *tree, int level) { return tree->size / (float)(1 << level); }

static box3 cell_box(const probe_octree *tree, lattice_point cell) {
    const float size = cell_size(tree, cell.level);
    const float3 low = add_scaled3(tree->corner, f3((float)cell.at[0], (float)cell.at[1], (float)cell.at[2]), size);
    return (box3){low, add3(low, splat3(size))};
}

/// A cell that holds surfaces, and may be split.
typedef struct candidate {
    lattice_point cell;
    ARRAY(uint32_t) triangles;
    float importance, priority;
} candidate;

typedef struct refinement {
    probe_octree *tree;
    const static_scene *scene;
    map probes; ///< From a corner's key to its probe's index.
    ARRAY(candidate) open;
    const candidate *parents; ///< Those that are being split,
    candidate *children;      ///< and eight for each of them.
} refinement;

static box3 triangle_box(const float3 *corners) {
    return box_add(box_add((box3){corners[0], corners[0]}, corners[1]), corners[2]);
}

static bool touches(const static_scene *scene, uint32_t triangle, box3 cell) {
    const float3 *corners = scene->corners.items + 3 * (size_t)triangle;
    const box3 bounds = triangle_box(corners);
    if (max_component3(max3(sub3(bounds.min, cell.max), sub3(cell.min, bounds.max))) > 0) return false;
    const float3 normal = scene->triangles.items[triangle].normal;
    return fabsf(dot3(normal, sub3(box_center(cell), corners[0]))) <= 0.5f * dot3(abs3(normal), box_size(cell));
}

// A random point of the triangle, near its part in the cell.
static float3 point_near(const float3 *corners, box3 cell, random_stream *random) {
    const box3 bounds = triangle_box(corners);
    const float3 p =
        sub3(random_in_box(random, (box3){max3(bounds.min, cell.min), min3(bounds.max, cell.max)}), *corners);
    const float3 a = sub3(corners[1], corners[0]), b = sub3(corners[2], corners[0]), n = cross3(a, b);
    const float u = clampf(dot3(cross3(p, b), n) / dot3(n, n), 0, 1),
                v = clampf(dot3(cross3(a, p), n) / dot3(n, n), 0, 1);
    return add_scaled3(corners[0], add_scaled3(scale3(a, u), b, v), 1 / maxf(u + v, 1));
}

// How much a point has to gain from probes closer together than `size`: more for what stands within a few cells, and
// more again indoors, where all light has bounced. Negative inside something.
static float point_importance(const static_scene *scene, float3 point, float3 normal, float size,
                              random_stream *random) {
    enum { RAYS = 4 };
    const float in_the_open = 0.02f, foliage_weight = 0.1f;
    float nearby = 0;
    bool is_enclosed = true;
    for (int i = 0; i < RAYS; i++) {
        const float3 direction = normalize3(add_scaled3(normal, random_direction(random), 0.99f));
        const wide_hit hit = wide_bvh_nearest(scene->bvh, point, direction, INFINITY);
        const static_triangle *met = hit.distance < INFINITY ? &scene->triangles.items[hit.triangle] : NULL;
        const bool is_wall = met && met->kind != TRIANGLE_FOLIAGE;
        if (is_wall && met->kind != TRIANGLE_SHEET && dot3(met->normal, direction) > 0) return -1;
        is_enclosed &= is_wall && hit.distance > size / 64; // A crack is no room.
        if (hit.distance > size / 16 && hit.distance < 3 * size) nearby += (is_wall ? 1 : foliage_weight) / RAYS;
    }
    return in_the_open + (is_enclosed ? 2 + 3 * nearby : nearby);
}

static float cell_importance(const refinement *job, const candidate *self) {
    const static_scene *scene = job->scene;
    const box3 box = cell_box(job->tree, self->cell);
    const float size = box_size(box).x, offset = 1e-3f * size + 1e-6f * job->tree->size;
    const int points = clampi((int)sqrtf((float)self->triangles.count), 8, 48);
    random_stream random = random_start(lattice_key(self->cell), 0);
    float sum = 0, count = 0;
    for (int i = 0; i < points; i++) {
        // The broader of two, so that walls are not lost among the many triangles of an ornament.
        const uint32_t first = self->triangles.items[random_below(&random, (uint32_t)self->triangles.count)];
        const uint32_t second = self->triangles.items[random_below(&random, (uint32_t)self->triangles.count)];
        const static_triangle *all = scene->triangles.items;
        const uint32_t chosen = minf(all[second].breadth, size / 8) > all[first].breadth ? second : first;
        const float3 point = point_near(scene->corners.items + 3 * (size_t)chosen, box, &random);
        const bool flips = all[chosen].kind == TRIANGLE_SHEET && i % 2;
        const float3 normal = scale3(all[chosen].normal, flips ? -1 : 1);
        if (box_distance(box, point) > size / 4) continue;
        const float importance = point_importance(scene, add_scaled3(point, normal, offset), normal, size, &random);
        sum += maxf(importance, 0) * (all[chosen].kind == TRIANGLE_FOLIAGE ? 0.25f : 1);
        count += importance >= 0;
    }
    return sum / maxf(count, 1);
}

static void make_child(void *context, size_t index) {
    const refinement *job = context;
    const candidate *parent = &job->parents[index / 8];
    candidate *child = &job->children[index];
    child->cell = inner_corner(parent->cell, corner_step((int)(index % 8)));
    const box3 box = cell_box(job->tree, child->cell);
    EACH(triangle, parent->triangles)
        if (touches(job->scene, *triangle, box)) PUSH(child->triangles, *triangle);
    if (child->triangles.count == 0 || child->cell.level == MAX_LEVEL) return;
    child->importance = mixf(cell_importance(job, child), parent->importance, 0.3f); // The parent's evens out noise.
    child->priority = child->importance * box_size(box).x;
}

static void add_probe(refinement *job, lattice_point corner) {
    if (map_get(&job->probes, lattice_key(corner))) return;
    const uint32_t index = (uint32_t)job->tree->probes.count;
    const float3 node = cell_box(job->tree, corner).min;
    PUSH(job->tree->probes, (irradiance_probe){node, node, .cell_size = cell_size(job->tree, corner.level)});
    map_add(&job->probes, lattice_key(corner), copy_bytes(&index, sizeof index));
}

static int by_priority(const void *first, const void *second) {
    const candidate *a = first, *b = second;
    if (a->priority != b->priority) return a->priority < b->priority ? -1 : 1;
    return memcmp(&a->cell, &b->cell, sizeof a->cell);
}

// Splits the cells of the highest priority, down to 70% of it. Returns false when there is no more to do.
static bool split_some(refinement *job, size_t max_probes, workers *pool) {
    const float min_priority = job->tree->size / 4000; // Open ground then does not use up the budget.
    if (job->open.count == 0) return false;
    qsort(job->open.items, job->open.count, sizeof *job->open.items, by_priority);
    const candidate *end = job->open.items + job->open.count, *first = end;
    const float least = maxf(0.7f * end[-1].priority, min_priority);
    while (first > job->open.items && first[-1].priority >= least && job->tree->probes.count < max_probes) {
        first--;
        for (int i = 0; i < 27; i++) add_probe(job, inner_corner(first->cell, i));
    }
    if (first == end || job->tree->probes.count >= max_probes) return false;
    const size_t count = (size_t)(end - first);
    job->parents = first;
    job->children = allocate(8 * count, sizeof *job->children);
    workers_run(pool, 8 * count, make_child, job);
    for (size_t i = 0; i < count; i++) free(first[i].triangles.items);
    job->open.count -= count;
    for (size_t i = 0; i < 8 * count; i++)
        if (job->children[i].triangles.count > 0) PUSH(job->open, job->children[i]);
    free(job->children);
    return true;
}

// Adds every child that has a probe on any corner, and so on down.
static void add_children(refinement *job, uint32_t parent, lattice_point place) {
    const uint32_t *probes[27];
    for (int i = 0; i < 27; i++) probes[i] = map_get(&job->probes, lattice_key(inner_corner(place, i)));
    for (int child = 0; child < 8; child++) {
        probe_cell cell = {.parent = parent};
        for (int corner = 0; corner < 8; corner++) {
            const uint32_t *probe = probes[corner_step(child) + corner_step(corner)];
            if (probe) cell.probes[cell.probe_count++] = 8 * *probe + (uint32_t)corner;
        }
        if (cell.probe_count == 0) continue;
        const uint32_t index = (uint32_t)job->tree->cells.count;
        PUSH(job->tree->cells, cell);
        job->tree->cells.items[parent].children[child] = index;
        add_children(job, index, inner_corner(place, corner_step(child)));
    }
}

void probe_octree_build(probe_octree *tree, const static_scene *scene, size_t max_probes, workers *pool) {
    // There is room round the scene for what moves. Off centre, the cells' faces do not lie in its floor.
    const float size = 1.5f * max_component3(box_size(scene->bounds));
    *tree = (probe_octree){add_scaled3(box_center(scene->bounds), f3(0.4971f, 0.4953f, 0.5037f), -size), .size = size};
    refinement job = {tree, .scene = scene};
    candidate root = {.importance = 0.1f, .priority = size};
    for (uint32_t i = 0; i < scene->triangles.count; i++) PUSH(root.triangles, i);
    PUSH(job.open, root);
    while (split_some(&job, max_probes, pool)) continue;
    PUSH(tree->cells, (probe_cell){0});
    add_children(&job, 0, root.cell);
    EACH(left, job.open) free(left->triangles.items);
    free(job.open.items);
    map_free(&job.probes, free);
}

void probe_octree_free(probe_octree *tree) {
    free(tree->probes.items);
    free(tree->cells.items);
    *tree = (probe_octree){0};
}

// As irradiance_volume.glsl has it.
static float probe_visibility(const irradiance_probe *probe, float3 point, float3 normal) {
    const float normal_offset = 0.01f, behind_sharpness = 12, behind_weight = 0.002f;
    const float height = dot3(sub3(probe->position, point), normal) / probe->cell_size;
    point = add_scaled3(point, normal, normal_offset * probe->cell_size);
    float visibility = 1;
    for (int i = 0; i < probe->plane_count; i++)
        visibility = minf(visibility, dot3(probe->planes[i].xyz, point) + probe->planes[i].w);
    return maxf(visibility, probe->min_weight) * clampf(1 + behind_sharpness * height, behind_weight, 1);
}

// `t` is the point's place in the cell. Returns the best probe's weight, and its index in `best`.
static float best_corner(const probe_octree *tree, const probe_cell *cell, float3 t, float3 point, float3 normal,
                         int *best) {
    float best_weight = 0;
    for (uint32_t i = 0; i < cell->probe_count; i++) {
        const uint32_t entry = cell->probes[i];
        const float3 sides = abs3(sub3(t, f3((float)(~entry & 1), (float)(~entry >> 1 & 1), (float)(~entry >> 2 & 1))));
        float weight = sides.x * sides.y * sides.z;
        if (weight <= best_weight) continue;
        const irradiance_probe *probe = &tree->probes.items[entry / 8];
        weight *= probe->is_buried ? 0 : probe_visibility(probe, point, normal);
        if (weight <= best_weight) continue;
        best_weight = weight;
        *best = (int)(entry / 8);
    }
    return best_weight;
}

int probe_octree_nearest(const probe_octree *tree, float3 point, float3 normal, bool *is_seen) {
    const float min_seen = 1e-3f; // Above any probe's `min_weight`.
    const float3 place = scale3(sub3(point, tree->corner), 1 / tree->size), fine = scale3(place, 2 << MAX_LEVEL);
    const int x = (int)fine.x, y = (int)fine.y, z = (int)fine.z;
    const probe_cell *cell = tree->cells.items;
    int level = 0, best = -1;
    for (;; level++) {
        const int bit = MAX_LEVEL - level;
        const uint32_t child = cell->children[(x >> bit & 1) + 2 * (y >> bit & 1) + 4 * (z >> bit & 1)];
        if (child == 0) break;
        cell = &tree->cells.items[child];
    }
    *is_seen = false;
    for (; level > 0; level--, cell = &tree->cells.items[cell->parent]) {
        const int shift = MAX_LEVEL + 1 - level;
        const float3 t =
            sub3(scale3(place, (float)(1 << level)), f3((float)(x >> shift), (float)(y >> shift), (float)(z >> shift)));
        *is_seen = best_corner(tree, cell, t, point, normal, &best) > min_seen;
        if (*is_seen || (best >= 0 && cell->probe_count == 8)) break;
    }
    return best;
}
