#include "nature/terrain.h"

#include "base/simd.h"
#include "mesh/cache.h"

#include <meshoptimizer.h>
#include <string.h>

enum { CHUNK_CELLS = 16, MAX_LEVELS = 10, CACHED_VERTICES = 600000, SIDES = 4 };

_Static_assert(CHUNK_CELLS << (MAX_LEVELS - 1) >= HEIGHTFIELD_MAX_SAMPLES - 1, "one chunk must span the field");

typedef struct node {
    float low, high;
    float error;       ///< Of its heights. No less than any child's.
    uint32_t split_in; ///< The last selection that replaced it with its children.
} node;

/// A chunk at level L uses every 2^L-th sample, and the field's last.
typedef struct chunk {
    int level, x, z;
} chunk;

struct terrain {
    const heightfield *field;
    struct {
        node *nodes;
        int columns, rows;
    } levels[MAX_LEVELS];
    int level_count;
    uint32_t selection;
    mesh_cache cache;
};

/// The samples that a chunk spans, both ends included.
typedef struct extent {
    int left, right, back, front;
} extent;

/// Null beyond the field.
static node *node_of(const terrain *terrain, chunk c) {
    if (c.level >= terrain->level_count) return NULL;
    int columns = terrain->levels[c.level].columns, rows = terrain->levels[c.level].rows;
    return c.x >= 0 && c.x < columns && c.z >= 0 && c.z < rows ? &terrain->levels[c.level].nodes[c.z * columns + c.x]
                                                               : NULL;
}

static chunk parent_of(chunk c) { return (chunk){c.level + 1, c.x / 2, c.z / 2}; }
static chunk child_of(chunk c, int i) { return (chunk){c.level - 1, 2 * c.x + (i & 1), 2 * c.z + (i >> 1)}; }
/// The sides are -X, +X, -Z and +Z.
static chunk beside(chunk c, int side) {
    return (chunk){c.level, c.x + (side == 1) - (side == 0), c.z + (side == 3) - (side == 2)};
}

static extent extent_of(const heightfield *field, chunk c) {
    int span = CHUNK_CELLS << c.level;
    return (extent){c.x * span, mini((c.x + 1) * span, field->columns - 1), c.z * span,
                    mini((c.z + 1) * span, field->rows - 1)};
}

/// Raises each of `errors` to how far the sample in its column lies from the two triangles that span the cell.
ALWAYS_INLINE void measure_cell(const heightfield *field, extent cell, float *restrict errors) {
    const float *back = heightfield_row(field, cell.back), *front = heightfield_row(field, cell.front);
    float origin = back[cell.left], along_x = back[cell.right] - origin, along_z = front[cell.left] - origin;
    float twist = front[cell.right] - origin - along_x - along_z;
    float per_column = 1 / (float)(cell.right - cell.left), per_row = 1 / (float)(cell.front - cell.back);
    for (int z = cell.back; z <= cell.front; z++) {
        const float *heights = heightfield_row(field, z) + cell.left;
        float v = (float)(z - cell.back) * per_row;
        for (int x = 0; x <= cell.right - cell.left; x++) {
            float u = (float)x * per_column;
            errors[x] = maxf(errors[x], fabsf(heights[x] - origin - u * along_x - v * along_z - minf(u, v) * twist));
        }
    }
}

VECTORISED static float chunk_error(const heightfield *field, chunk c) {
    extent all = extent_of(field, c);
    int stride = 1 << c.level;
    float errors[(1 << (MAX_LEVELS - 1)) + 1], worst = 0;
    memset(errors, 0, (size_t)(stride + 1) * sizeof *errors);
    for (int z = all.back; z < all.front; z += stride)
        for (int x = all.left; x < all.right; x += stride)
            measure_cell(field, (extent){x, mini(x + stride, all.right), z, mini(z + stride, all.front)}, errors);
    for (int x = 0; x <= stride; x++) worst = maxf(worst, errors[x]);
    return worst;
}

static node measure(const terrain *terrain, chunk c) {
    node result = {.low = INFINITY, .high = -INFINITY};
    if (c.level == 0) {
        extent all = extent_of(terrain->field, c);
        for (int z = all.back; z <= all.front; z++) {
            for (int x = all.left; x <= all.right; x++) {
                result.low = minf(result.low, heightfield_row(terrain->field, z)[x]);
                result.high = maxf(result.high, heightfield_row(terrain->field, z)[x]);
            }
        }
        return result;
    }
    result.error = chunk_error(terrain->field, c);
    for (int i = 0; i < 4; i++) {
        const node *child = node_of(terrain, child_of(c, i));
        if (!child) continue;
        result.low = minf(result.low, child->low);
        result.high = maxf(result.high, child->high);
        result.error = maxf(result.error, child->error);
    }
    return result;
}

static void measure_row_of_top_level(void *context, size_t row) {
    terrain *terrain = context;
    int level = terrain->level_count - 1, columns = terrain->levels[level].columns;
    for (int x = 0; x < columns; x++)
        terrain->levels[level].nodes[(int)row * columns + x] = measure(terrain, (chunk){level, x, (int)row});
}

terrain *terrain_create(const heightfield *field, workers *pool) {
    terrain *terrain = NEW(struct terrain);
    *terrain = (struct terrain){.field = field, .cache = {.max_vertices = CACHED_VERTICES}};
    for (int level = 0, count = 0; count != 1; level++) {
        int span = CHUNK_CELLS << level, columns = (field->columns - 2) / span + 1, rows = (field->rows - 2) / span + 1;
        count = columns * rows;
        terrain->levels[level].nodes = allocate((size_t)count, sizeof(node));
        terrain->levels[level].columns = columns;
        terrain->levels[level].rows = rows;
        terrain->level_count++;
        workers_run(pool, (size_t)rows, measure_row_of_top_level, terrain);
    }
    return terrain;
}

void terrain_destroy(terrain *terrain) {
    if (!terrain) return;
    for (int i = 0; i < terrain->level_count; i++) free(terrain->levels[i].nodes);
    mesh_cache_free(&terrain->cache);
    free(terrain);
}

/// On a side that meets a coarser chunk, every other vertex gives way to the one before it.
static uint32_t stitched_vertex(int x, int z, int columns, int rows, unsigned coarse_sides) {
    if (z < rows && ((x == 0 && coarse_sides & 1) || (x == columns && coarse_sides & 2))) z &= ~1;
    if (x < columns && ((z == 0 && coarse_sides & 4) || (z == rows && coarse_sides & 8))) x &= ~1;
    return (uint32_t)(z * (columns + 1) + x);
}

static void add_triangle(mesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    if (a == b || b == c || c == a) return;
    mesh->indices[mesh->index_count++] = a;
    mesh->indices[mesh->index_count++] = b;
    mesh->indices[mesh->index_count++] = c;
}

static mesh *make_mesh(const heightfield *field, chunk c, unsigned coarse_sides, report *report) {
    extent all = extent_of(field, c);
    int stride = 1 << c.level, columns = (all.right - all.left - 1) / stride + 1,
        rows = (all.front - all.back - 1) / stride + 1;
    mesh *mesh = mesh_create((size_t)(columns + 1) * (size_t)(rows + 1), 6 * (size_t)columns * (size_t)rows,
                             MESH_NORMALS, report);
    if (!mesh) return NULL;
    mesh->index_count = 0;
    for (int z = 0; z <= rows; z++) {
        for (int x = 0; x <= columns; x++) {
            int column = mini(all.left + x * stride, all.right), row = mini(all.back + z * stride, all.front);
            mesh->positions[z * (columns + 1) + x] = heightfield_sample_position(field, column, row);
            mesh->normals[z * (columns + 1) + x] = heightfield_sample_normal(field, column, row);
            if (x == columns || z == rows) continue;
            uint32_t corners[4];
            for (int i = 0; i < 4; i++)
                corners[i] = stitched_vertex(x + (i & 1), z + (i >> 1), columns, rows, coarse_sides);
            add_triangle(mesh, corners[0], corners[2], corners[3]);
            add_triangle(mesh, corners[0], corners[3], corners[1]);
        }
    }
    mesh_changed(mesh);
    return mesh;
}

static box3 bounds_of(const terrain *terrain, chunk c, const node *n) {
    extent all = extent_of(terrain->field, c);
    box3 box = {heightfield_sample_position(terrain->field, all.left, all.back),
                heightfield_sample_position(terrain->field, all.right, all.front)};
    box.min.y = n->low;
    box.max.y = n->high;
    return box;
}

static bool is_split(const terrain *terrain, chunk c) {
    const node *n = node_of(terrain, c);
    return n && n->split_in == terrain->selection;
}

/// Also splits whatever it takes to keep neighbours within one level of each other.
static void split(terrain *terrain, chunk c) {
    node *n = node_of(terrain, c);
    if (!n || n->split_in == terrain->selection) return;
    n->split_in = terrain->selection;
    for (int side = 0; side < SIDES; side++)
        if (node_of(terrain, beside(c, side))) split(terrain, parent_of(beside(c, side)));
}

static float allowed_error(const terrain_view *view, box3 bounds) {
    return view->error + view->error_per_distance * box_distance(bounds, view->eye);
}

static void refine(terrain *terrain, const terrain_view *view, chunk c) {
    const node *n = node_of(terrain, c);
    if (!n || c.level == 0) return;
    box3 bounds = bounds_of(terrain, c, n);
    if (n->error <= allowed_error(view, bounds)) return;
    if (view->is_visible && !view->is_visible(bounds, view->context)) return;
    split(terrain, c);
    for (int i = 0; i < 4; i++) refine(terrain, view, child_of(c, i));
}

static void thin_out(mesh *mesh, float tolerance) {
    const float *positions = mesh->positions->at;
    float relative_error = tolerance / meshopt_simplifyScale(positions, mesh->vertex_count, sizeof(float3));
    mesh->index_count = meshopt_simplify(mesh->indices, mesh->indices, mesh->index_count, positions, mesh->vertex_count,
                                         sizeof(float3), 0, relative_error, meshopt_SimplifyLockBorder, NULL);
}

static mesh *mesh_of(terrain *terrain, chunk c, float tolerance, report *report) {
    // Rounded down to a power of two, so that a chunk serves for a while.
    int exponent = tolerance > 1e-4f ? mini(ilogbf(tolerance), 100) : -100;
    unsigned coarse_sides = 0;
    for (int side = 0; side < SIDES; side++)
        if (node_of(terrain, beside(c, side)) && !is_split(terrain, parent_of(beside(c, side))))
            coarse_sides |= 1u << side;
    uint64_t key = (uint64_t)c.level << 48 | (uint64_t)c.x << 32 | (uint64_t)c.z << 16 |
                   (uint64_t)(exponent + 100) << SIDES | coarse_sides;
    mesh *mesh = mesh_cache_find(&terrain->cache, key);
    if (mesh) return mesh;
    mesh = make_mesh(terrain->field, c, coarse_sides, report);
    if (mesh && exponent > -100) thin_out(mesh, ldexpf(1, exponent));
    if (mesh) mesh_cache_add(&terrain->cache, key, mesh);
    return mesh;
}

static bool collect(terrain *terrain, const terrain_view *view, chunk c, terrain_chunks *chunks, report *report) {
    const node *n = node_of(terrain, c);
    if (!n) return true;
    box3 bounds = bounds_of(terrain, c, n);
    if (view->is_visible && !view->is_visible(bounds, view->context)) return true;
    if (!is_split(terrain, c)) {
        mesh *mesh = mesh_of(terrain, c, view->slack * allowed_error(view, bounds), report);
        if (mesh) PUSH(*chunks, mesh);
        return mesh;
    }
    float3 middle = box_center(bounds);
    int nearest = (view->eye.x > middle.x) + 2 * (view->eye.z > middle.z);
    for (int i = 0; i < 4; i++)
        if (!collect(terrain, view, child_of(c, i ^ nearest), chunks, report)) return false;
    return true;
}

bool terrain_select(terrain *terrain, const terrain_view *view, terrain_chunks *chunks, report *report) {
    chunk root = {.level = terrain->level_count - 1};
    terrain->selection++;
    refine(terrain, view, root);
    return collect(terrain, view, root, chunks, report);
}
