#include "motion/height_quadtree.h"

#include <assert.h>

enum { MAX_LEVELS = 15 };

/// A block of level n is 2^n cells a side. Level 0 is not stored.
typedef struct height_level {
    int columns, rows;
    float2 *ranges;
} height_level;

struct height_quadtree {
    const heightfield *field;
    height_level levels[MAX_LEVELS];
    int top;
};

typedef struct block {
    int level, column, row;
    float entry;
} block;

static inline float2 block_range(const height_quadtree *tree, int level, int column, int row) {
    if (level > 0) return tree->levels[level].ranges[row * tree->levels[level].columns + column];
    const float *back = heightfield_row(tree->field, row) + column, *front = back + tree->field->columns;
    return f2(minf(minf(back[0], back[1]), minf(front[0], front[1])),
              maxf(maxf(back[0], back[1]), maxf(front[0], front[1])));
}

static float2 range_of_quarters(const height_quadtree *tree, int level, int column, int row) {
    const height_level *below = &tree->levels[level - 1];
    float2 range = f2(INFINITY, -INFINITY);
    for (int i = 0; i < 4; i++) {
        float2 part = block_range(tree, level - 1, mini(2 * column + i % 2, below->columns - 1),
                                  mini(2 * row + i / 2, below->rows - 1));
        range = f2(minf(range.x, part.x), maxf(range.y, part.y));
    }
    return range;
}

height_quadtree *height_quadtree_create(const heightfield *field, report *report) {
    height_quadtree *tree = NEW(height_quadtree);
    tree->field = field;
    tree->levels[0] = (height_level){field->columns - 1, field->rows - 1, NULL};
    for (height_level *level = tree->levels; level->columns > 1 || level->rows > 1;) {
        level[1] = (height_level){(level->columns + 1) / 2, (level->rows + 1) / 2, NULL};
        level = &tree->levels[++tree->top];
        level->ranges = try_allocate((size_t)level->columns * (size_t)level->rows, sizeof *level->ranges, report);
        if (!level->ranges) {
            height_quadtree_destroy(tree);
            return NULL;
        }
        for (int row = 0; row < level->rows; row++) {
            for (int column = 0; column < level->columns; column++)
                level->ranges[row * level->columns + column] = range_of_quarters(tree, tree->top, column, row);
        }
    }
    return tree;
}

void height_quadtree_destroy(height_quadtree *tree) {
    for (int level = 0; tree && level <= tree->top; level++) free(tree->levels[level].ranges);
    free(tree);
}

box3 height_quadtree_bounds(const height_quadtree *tree) { return tree->field->bounds; }

static box3 block_bounds(const height_quadtree *tree, block place) {
    float2 side = scale2(heightfield_spacing(tree->field), (float)(1 << place.level));
    float2 range = block_range(tree, place.level, place.column, place.row);
    float3 low = f3(tree->field->bounds.min.x + side.x * (float)place.column, range.x,
                    tree->field->bounds.min.z + side.y * (float)place.row);
    return (box3){low, f3(low.x + side.x, range.y, low.z + side.y)};
}

float height_quadtree_trace(const height_quadtree *tree, box_cast path, box_visitor *visit, void *user) {
    block stack[3 * MAX_LEVELS + 1] = {{.level = tree->top}};
    for (int height = 1; height > 0;) {
        const block next = stack[--height];
        if (next.entry > path.limit) continue;
        if (next.level == 0) {
            uint32_t cell = (uint32_t)(next.row * tree->levels[0].columns + next.column);
            path.limit = visit(2 * cell + 1, visit(2 * cell, path.limit, user), user);
            continue;
        }
        const height_level *below = &tree->levels[next.level - 1];
        const int bottom = height;
        for (int i = 0; i < 4; i++) {
            block quarter = {next.level - 1, 2 * next.column + i % 2, 2 * next.row + i / 2, 0};
            if (quarter.column >= below->columns || quarter.row >= below->rows) continue;
            quarter.entry = box_cast_entry(&path, block_bounds(tree, quarter));
            if (quarter.entry == INFINITY) continue;
            int slot = height++;
            for (; slot > bottom && stack[slot - 1].entry < quarter.entry; slot--) stack[slot] = stack[slot - 1];
            stack[slot] = quarter;
        }
    }
    return path.limit;
}

void height_quadtree_triangle(const height_quadtree *tree, uint32_t index, float3 corners[3]) {
    assert(index < heightfield_triangle_count(tree->field));
    int cell = (int)(index / 2), half = (int)(index % 2);
    int column = cell % tree->levels[0].columns, row = cell / tree->levels[0].columns;
    corners[0] = heightfield_sample_position(tree->field, column, row);
    corners[1] = heightfield_sample_position(tree->field, column + half, row + 1 - half);
    corners[2] = heightfield_sample_position(tree->field, column + 1, row + 1);
}
