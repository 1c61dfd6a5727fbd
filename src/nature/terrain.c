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
static node *node_of(const terrain *land, chunk c) {
    if (c.level >= land->level_count) return NULL;
    int columns = land->levels[c.level].columns, rows = land->levels[c.level].rows;
    return c.x >= 0 && c.x < columns && c.z >= 0 && c.z < rows ? &land->levels[c.level].nodes[c.z * columns + c.x]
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

static node measure(const terrain *land, chunk c) {
    node result = {.low = INFINITY, .high = -INFINITY};
    if (c.level == 0) {
        extent all = extent_of(land->field, c);
        for (int z = all.back; z <= all.front; z++) {
            for (int x = all.left; x <= all.right; x++) {
                result.low = minf(result.low, heightfield_row(land->field, z)[x]);
                result.high = maxf(result.high, heightfield_row(land->field, z)[x]);
            }
        }
        return result;
    }
    result.error = chunk_error(land->field, c);
    for (int i = 0; i < 4; i++) {
        const node *child = node_of(land, child_of(c, i));
        if (!child) continue;
        result.low = minf(result.low, child->low);
        result.high = maxf(result.high, child->high);
        result.error = maxf(result.error, child->error);
    }
    return result;
}

static void measure_row_of_top_level(void *context, size_t row) {
    terrain *land = context;
    int level = land->level_count - 1, columns = land->levels[level].columns;
    for (int x = 0; x < columns; x++)
        land->levels[level].nodes[(int)row * columns + x] = measure(land, (chunk){level, x, (int)row});
}

terrain *terrain_create(const heightfield *field, workers *pool) {
    terrain *land = NEW(terrain);
    *land = (terrain){.field = field, .cache = {.max_vertices = CACHED_VERTICES}};
    for (int level = 0, count = 0; count != 1; level++) {
        int span = CHUNK_CELLS << level, columns = (field->columns - 2) / span + 1, rows = (field->rows - 2) / span + 1;
        count = columns * rows;
        land->levels[level].nodes = allocate((size_t)count, sizeof(node));
        land->levels[level].columns = columns;
        land->levels[level].rows = rows;
        land->level_count++;
        workers_run(pool, (size_t)rows, measure_row_of_top_level, land);
    }
    return land;
}

void terrain_destroy(terrain *land) {
    if (!land) return;
    for (int i = 0; i < land->level_count; i++) free(land->levels[i].nodes);
    mesh_cache_free(&land->cache);
    free(land);
}

/// On a side that meets a coarser chunk, every other vertex gives way to the one before it.
static uint32_t stitched_vertex(int x, int z, int columns, int rows, unsigned coarse_sides) {
    if (z < rows && ((x == 0 && coarse_sides & 1) || (x == columns && coarse_sides & 2))) z &= ~1;
    if (x < columns && ((z == 0 && coarse_sides & 4) || (z == rows && coarse_sides & 8))) x &= ~1;
    return (uint32_t)(z * (columns + 1) + x);
}

static void add_triangle(mesh *geometry, uint32_t a, uint32_t b, uint32_t c) {
    if (a == b || b == c || c == a) return;
    geometry->indices[geometry->index_count++] = a;
    geometry->indices[geometry->index_count++] = b;
    geometry->indices[geometry->index_count++] = c;
}

static mesh *make_mesh(const heightfield *field, chunk c, unsigned coarse_sides, report *out) {
    extent all = extent_of(field, c);
    int stride = 1 << c.level, columns = (all.right - all.left - 1) / stride + 1,
        rows = (all.front - all.back - 1) / stride + 1;
    mesh *geometry =
        mesh_create((size_t)(columns + 1) * (size_t)(rows + 1), 6 * (size_t)columns * (size_t)rows, MESH_NORMALS, out);
    if (!geometry) return NULL;
    geometry->index_count = 0;
    for (int z = 0; z <= rows; z++) {
        for (int x = 0; x <= columns; x++) {
            int column = mini(all.left + x * stride, all.right), row = mini(all.back + z * stride, all.front);
            geometry->positions[z * (columns + 1) + x] = heightfield_sample_position(field, column, row);
            geometry->normals[z * (columns + 1) + x] = heightfield_sample_normal(field, column, row);
            if (x == columns || z == rows) continue;
            uint32_t corners[4];
            for (int i = 0; i < 4; i++)
                corners[i] = stitched_vertex(x + (i & 1), z + (i >> 1), columns, rows, coarse_sides);
            add_triangle(geometry, corners[0], corners[2], corners[3]);
            add_triangle(geometry, corners[0], corners[3], corners[1]);
        }
    }
    mesh_changed(geometry);
    return geometry;
}

static box3 bounds_of(const terrain *land, chunk c, const node *n) {
    extent all = extent_of(land->field, c);
    box3 box = {heightfield_sample_position(land->field, all.left, all.back),
                heightfield_sample_position(land->field, all.right, all.front)};
    box.min.y = n->low;
    box.max.y = n->high;
    return box;
}

static bool is_split(const terrain *land, chunk c) {
    const node *n = node_of(land, c);
    return n && n->split_in == land->selection;
}

/// Also splits whatever it takes to keep neighbours within one level of each other.
static void split(terrain *land, chunk c) {
    node *n = node_of(land, c);
    if (!n || n->split_in == land->selection) return;
    n->split_in = land->selection;
    for (int side = 0; side < SIDES; side++)
        if (node_of(land, beside(c, side))) split(land, parent_of(beside(c, side)));
}

static float allowed_error(const terrain_view *view, box3 bounds) {
    return view->error + view->error_per_distance * box_distance(bounds, view->eye);
}

static void refine(terrain *land, const terrain_view *view, chunk c) {
    const node *n = node_of(land, c);
    if (!n || c.level == 0) return;
    box3 bounds = bounds_of(land, c, n);
    if (n->error <= allowed_error(view, bounds)) return;
    if (view->is_visible && !view->is_visible(bounds, view->context)) return;
    split(land, c);
    for (int i = 0; i < 4; i++) refine(land, view, child_of(c, i));
}

static void thin_out(mesh *geometry, float tolerance) {
    const float *positions = geometry->positions->at;
    float share = tolerance / meshopt_simplifyScale(positions, geometry->vertex_count, sizeof(float3));
    geometry->index_count =
        meshopt_simplify(geometry->indices, geometry->indices, geometry->index_count, positions, geometry->vertex_count,
                         sizeof(float3), 0, share, meshopt_SimplifyLockBorder, NULL);
}

static mesh *mesh_of(terrain *land, chunk c, float tolerance, report *out) {
    // Rounded down to a power of two, so that a chunk serves for a while.
    int exponent = tolerance > 1e-4f ? mini(ilogbf(tolerance), 100) : -100;
    unsigned coarse_sides = 0;
    for (int side = 0; side < SIDES; side++)
        if (node_of(land, beside(c, side)) && !is_split(land, parent_of(beside(c, side)))) coarse_sides |= 1u << side;
    uint64_t key = (uint64_t)c.level << 48 | (uint64_t)c.x << 32 | (uint64_t)c.z << 16 |
                   (uint64_t)(exponent + 100) << SIDES | coarse_sides;
    mesh *geometry = mesh_cache_find(&land->cache, key);
    if (geometry) return geometry;
    geometry = make_mesh(land->field, c, coarse_sides, out);
    if (geometry && exponent > -100) thin_out(geometry, ldexpf(1, exponent));
    if (geometry) mesh_cache_add(&land->cache, key, geometry);
    return geometry;
}

static bool collect(terrain *land, const terrain_view *view, chunk c, terrain_chunks *chunks, report *out) {
    const node *n = node_of(land, c);
    if (!n) return true;
    box3 bounds = bounds_of(land, c, n);
    if (view->is_visible && !view->is_visible(bounds, view->context)) return true;
    if (!is_split(land, c)) {
        mesh *geometry = mesh_of(land, c, view->slack * allowed_error(view, bounds), out);
        if (geometry) PUSH(*chunks, geometry);
        return geometry;
    }
    float3 middle = box_center(bounds);
    int nearest = (view->eye.x > middle.x) + 2 * (view->eye.z > middle.z);
    for (int i = 0; i < 4; i++)
        if (!collect(land, view, child_of(c, i ^ nearest), chunks, out)) return false;
    return true;
}

bool terrain_select(terrain *land, const terrain_view *view, terrain_chunks *chunks, report *out) {
    chunk root = {.level = land->level_count - 1};
    land->selection++;
    refine(land, view, root);
    return collect(land, view, root, chunks, out);
}
