#include "device/cpu/kernels/raster.h"

#include "device/cpu/kernels/edges.h"
#include "device/cpu/kernels/shading.h"

enum { PATCH_SIZE = LANES }; // In pixels: LANES / 4 columns of four blocks.

// Where each lane's pixel lies in a block, and where the block of that number lies in a patch.
#define BLOCK_X (LANE_NUMBERS % BLOCK_WIDTH)
#define BLOCK_Y (LANE_NUMBERS / BLOCK_WIDTH)
#define PATCH_X(lanes) ((lanes)&4)
#define PATCH_Y(lanes) (((lanes)&3) * BLOCK_HEIGHT)

/// A vector of triangles of one draw, ready to walk.
typedef struct prepared {
    vint a[3], b[3], c[MSAA_SAMPLES][3];
    vint best_c[3]; ///< With the step from a block's first pixel to its most favourable sample.
    vfloat z, along_x, along_y, nearest;
    vfloat sample_z[MSAA_SAMPLES], best_z;
    vint nearest_x, nearest_y; ///< Which pixel of a block is the nearest.
    pixel_bounds bounds;
    int first_id;
    bool is_boxed; ///< The tile's area, or the scissor, may cut through its blocks.
} prepared;

// The lists hold blocks and patches as x | y << 8 | the triangle's lane << 16. A patch has a bit above for each block.
INLINE int entry_x(int32_t entry) { return entry & 0xff; }
INLINE int entry_y(int32_t entry) { return entry >> 8 & 0xff; }
INLINE int entry_lane(int32_t entry) { return entry >> 16 & (LANES - 1); }

static rectangle limit_of(const tile *tile, const pipeline *pipeline) {
    const int left = maxi(pipeline->scissor.x - tile->x, 0), bottom = maxi(pipeline->scissor.y - tile->y, 0);
    return (rectangle){left, bottom, mini(pipeline->scissor.x + pipeline->scissor.width - tile->x, TILE_SIZE) - left,
                       mini(pipeline->scissor.y + pipeline->scissor.height - tile->y, TILE_SIZE) - bottom};
}

// Returns the lanes that may touch the tile.
INLINE unsigned prepare(const tile *tile, const pipeline *pipeline, int first, int count, prepared *p, int samples) {
    const triangles t = load_triangles(tile->listed + first, count, tile->x, tile->y);
    const rectangle limit = limit_of(tile, pipeline);
    const vfloat area = doubled_area(&t), scale = (float)SUBPIXELS / v_abs(area),
                 least = v_min(v_min(t.z[0], t.z[1]), t.z[2]);
    p->bounds = bounds_within(&t, sample_radius(samples), limit);
    p->z = p->along_x = p->along_y = splat_float(0);
    vint misses = LANE_NUMBERS >= count;
    UNROLLED for (int i = 0; i < 3; i++) {
        const edge edge = edge_opposite(&t, i, area < 0);
        p->a[i] = edge.a;
        p->b[i] = edge.b;
        vint best_c = splat_int(INT32_MIN);
        EACH_SAMPLE(sample, samples) {
            p->c[sample][i] = samples == 1 ? edge.c : c_at_sample(&edge, sample);
            best_c = v_max_int(best_c, p->c[sample][i]);
        }
        p->best_c[i] = best_c + v_max_int(edge.a, splat_int(0)) * (BLOCK_WIDTH - 1) +
                       v_max_int(edge.b, splat_int(0)) * (BLOCK_HEIGHT - 1);
        misses |= best_c + edge.a * v_select_int(edge.a < 0, p->bounds.left, p->bounds.right) +
                  edge.b * v_select_int(edge.b < 0, p->bounds.bottom, p->bounds.top);
        // Counting up from the farthest corner keeps the digits of reversed depth, even on a triangle that runs to the
        // horizon.
        const vfloat rise = (t.z[i] - least) * scale;
        p->z += edge.true_c * rise;
        p->along_x += v_to_float(edge.a) * rise;
        p->along_y += v_to_float(edge.b) * rise;
    }
    p->z += least - pipeline->slope_bias * v_max(v_abs(p->along_x), v_abs(p->along_y));
    p->nearest = v_max(v_max(t.z[0], t.z[1]), t.z[2]);
    if (pipeline->depth == DEPTH_IGNORE) {
        p->z = p->nearest = splat_float(INFINITY);
        p->along_x = p->along_y = splat_float(0);
    }
    EACH_SAMPLE(sample, samples) {
        p->sample_z[sample] = z_at_sample(p->z, p->along_x, p->along_y, sample, samples);
        p->best_z = sample == 0 ? p->sample_z[0] : v_max(p->best_z, p->sample_z[sample]);
    }
    p->nearest_x = (p->along_x > 0) & (BLOCK_WIDTH - 1);
    p->nearest_y = (p->along_y > 0) & (BLOCK_HEIGHT - 1);
    p->first_id = first + 1;
    p->is_boxed = (limit.x | limit.width) % BLOCK_WIDTH || (limit.y | limit.height) % BLOCK_HEIGHT;
    return ~lane_bits(misses) & ALL_LANES;
}

INLINE vfloat depth_at(const prepared *p, const vfloat *z, int lane, vint x, vint y) {
    return plane_depth(splat_float((*z)[lane]), splat_float(p->along_x[lane]), splat_float(p->along_y[lane]),
                       splat_float(p->nearest[lane]), v_to_float(x), v_to_float(y));
}

INLINE int32_t *list_patches(const tile *tile, const prepared *p, int lane, int32_t *end) {
    const int left = p->bounds.left[lane] & -BLOCK_WIDTH, right = p->bounds.right[lane], top = p->bounds.top[lane];
    int x = left, y = p->bounds.bottom[lane] & -BLOCK_HEIGHT;
    do {
        const vint xs = PATCH_X(LANE_NUMBERS) + x, ys = PATCH_Y(LANE_NUMBERS) + y;
        vint skipped = (right - xs) | (top - ys);
        UNROLLED for (int i = 0; i < 3; i++) skipped |= xs * p->a[i][lane] + ys * p->b[i][lane] + p->best_c[i][lane];
        const unsigned column = (unsigned)x / BLOCK_WIDTH, row = (unsigned)y / BLOCK_HEIGHT;
        skipped |= depth_at(p, &p->best_z, lane, xs + p->nearest_x[lane], ys + p->nearest_y[lane]) <
                   load_halves(&tile->farthest[column][row], &tile->farthest[column + 1][row]);
        *end++ = (int32_t)((unsigned)(x | y << 8 | lane << 16) | (~lane_bits(skipped) & ALL_LANES) << 24);
        const bool wraps = x + PATCH_SIZE > right;
        x = wraps ? left : x + PATCH_SIZE;
        y += wraps ? PATCH_SIZE : 0;
    } while (y <= top);
    return end;
}

// Returns how many blocks of those triangles may show.
INLINE int list_blocks(tile *tile, const prepared *p, unsigned lanes) {
    int32_t *last = tile->patches, *end = tile->blocks;
    EACH_LANE(lane, lanes) last = list_patches(tile, p, (int)lane, last);
    for (const int32_t *patch = tile->patches; patch < last; patch++) {
        const unsigned kept = (uint32_t)*patch >> 24;
        const vint numbers = packed_lanes(kept);
        store_int(end, *patch + (PATCH_X(numbers) | PATCH_Y(numbers) << 8));
        end += __builtin_popcount(kept);
    }
    return (int)(end - tile->blocks);
}

/// What a triangle has of a block, for each sample.
typedef struct block_test {
    vint passed[MSAA_SAMPLES]; ///< As each lane's highest bit.
    vfloat z[MSAA_SAMPLES];
} block_test;

INLINE block_test test_block(const tile *tile, const prepared *p, int32_t entry, int samples) {
    const int lane = entry_lane(entry), block = block_at(entry_x(entry), entry_y(entry));
    const vint x = BLOCK_X + entry_x(entry), y = BLOCK_Y + entry_y(entry);
    vint edges[3], outside_box = {0};
    UNROLLED for (int i = 0; i < 3; i++) edges[i] = x * p->a[i][lane] + y * p->b[i][lane];
    if (p->is_boxed)
        outside_box = (x - p->bounds.left[lane]) | (p->bounds.right[lane] - x) | (y - p->bounds.bottom[lane]) |
                      (p->bounds.top[lane] - y);
    block_test test;
    EACH_SAMPLE(sample, samples) {
        vint outside = outside_box;
        UNROLLED for (int i = 0; i < 3; i++) outside |= edges[i] + p->c[sample][i][lane];
        test.z[sample] = depth_at(p, &p->sample_z[sample], lane, x, y);
        test.passed[sample] = ~outside & (test.z[sample] >= tile->depth[sample][block]);
    }
    return test;
}

INLINE void draw_opaque(tile *tile, const prepared *p, int count, bool keeps_ids, int samples) {
    for (int i = 0; i < count; i++) {
        const int32_t entry = tile->blocks[i];
        const int block = block_at(entry_x(entry), entry_y(entry));
        const block_test test = test_block(tile, p, entry, samples);
        const vint id = splat_int(p->first_id + entry_lane(entry));
        EACH_SAMPLE(sample, samples) {
            const vint passed = test.passed[sample] >> 31;
            tile->depth[sample][block] = v_select(passed, v_abs(test.z[sample]), tile->depth[sample][block]);
            if (keeps_ids) tile->ids[sample][block] = v_select_int(passed, id, tile->ids[sample][block]);
        }
        update_farthest(tile, (unsigned)block, samples);
    }
}

// A triangle joins the queue with its first fragment.
INLINE void queue_fragments(tile *tile, const prepared *p, int count, bool as_blocks, int samples) {
    fragment_queue *queue = &tile->queue;
    int32_t *end = queue->fragments + queue->count;
    int triangle = queue->triangle_count - 1, last_lane = -1;
    unsigned queued = 0;
    for (int i = 0; i < count; i++) {
        const int32_t entry = tile->blocks[i];
        const block_test test = test_block(tile, p, entry, samples);
        unsigned passed = 0, block_coverage = 0;
        vint covered = {0};
        EACH_SAMPLE(sample, samples) {
            passed |= lane_bits(test.passed[sample]);
            block_coverage |= lane_bits(test.passed[sample]) << 8 * sample;
            covered |= test.passed[sample] >> 31 & 1 << (SAMPLES_SHIFT + sample);
        }
        const int lane = passed ? entry_lane(entry) : last_lane;
        triangle += lane != last_lane;
        queued |= (unsigned)(passed != 0) << entry_lane(entry);
        last_lane = lane;
        const int32_t first = triangle * (1 << TRIANGLE_SHIFT) + block_at(entry_x(entry), entry_y(entry)) * LANES;
        if (as_blocks) {
            queue->block_coverage[end - queue->fragments] = block_coverage;
            *end = first;
        } else {
            const vint lanes = packed_lanes(passed);
            store_int(end, first + lanes + (samples > 1 ? (vint)permuted((vfloat)covered, lanes) : splat_int(0)));
        }
        end += as_blocks ? passed != 0 : __builtin_popcount(passed);
    }
    queue->count = (int)(end - queue->fragments);
    EACH_LANE(lane, queued) {
        const int at = queue->triangle_count++;
        queue->ids[at] = p->first_id + (int)lane;
        queue->triangles[at] = tile->listed[queue->ids[at] - 1];
        queue->depth.z[at] = p->z[lane];
        queue->depth.along_x[at] = p->along_x[lane];
        queue->depth.along_y[at] = p->along_y[lane];
        queue->depth.nearest[at] = p->nearest[lane];
    }
}

static bool needs_alpha_test(const recorded_draw *draw) {
    return draw->pipeline.alpha_test && draw->shader->program->coverage;
}

// Draws some listed triangles of one draw.
INLINE void draw_run(tile *tile, const recorded_draw *draw, int first, int end, int samples) {
    const bool opaque = is_opaque(&draw->pipeline), has_colors = tile->work->recording->colors[0];
    if (!opaque) shade_visible(tile);
    tile->queue.draw = draw;
    for (; first < end; first += LANES) {
        UNROLLED for (int i = first + LANES; i < first + 2 * LANES; i++)
            __builtin_prefetch(tile->listed[i & MAX_LISTED]);
        prepared p;
        const int count = list_blocks(tile, &p, prepare(tile, &draw->pipeline, first, end - first, &p, samples));
        tile->has_new_depth |= opaque && count > 0;
        tile->has_ids |= opaque && count > 0 && has_colors;
        if (!opaque)
            queue_fragments(tile, &p, count, true, samples);
        else if (needs_alpha_test(draw))
            queue_fragments(tile, &p, count, false, samples);
        else if (has_colors)
            draw_opaque(tile, &p, count, true, samples);
        else
            draw_opaque(tile, &p, count, false, samples);
        if (tile->queue.triangle_count + LANES > BATCH_TRIANGLES || tile->queue.count > TILE_PIXELS) flush_queue(tile);
    }
    flush_queue(tile);
}

__attribute__((noinline)) static void draw_listed(tile *tile) {
    for (int first = 0, end = 0; first < tile->listed_count; first = end) {
        const uint32_t draw = tile->listed[first]->draw;
        while (end < tile->listed_count && tile->listed[end]->draw == draw) end++;
        FOR_TILE_SAMPLES(draw_run, tile, &tile->work->recording->draws.items[draw], first, end);
    }
    shade_visible(tile);
    tile->listed_count = 0;
}

// Between the depth target's rows and the tile's blocks.
INLINE void copy_depth(tile *tile, const cpu_texture *target, int layer, int sample, bool loads) {
    const rectangle area = tile->area;
    for (int y = area.y; y < area.y + area.height; y++) {
        uint32_t *row = texel_address(target, 0, layer + sample, tile->x, tile->y + y);
        uint32_t *blocks = (uint32_t *)&tile->depth[sample][block_at(0, y)] + y % BLOCK_HEIGHT * BLOCK_WIDTH;
        if (area.width == TILE_SIZE) {
            UNROLLED for (int x = 0; x < TILE_SIZE; x += BLOCK_WIDTH)
                memcpy(loads ? blocks + x * BLOCK_HEIGHT : row + x, loads ? row + x : blocks + x * BLOCK_HEIGHT,
                       BLOCK_WIDTH * sizeof *row);
            continue;
        }
        for (int x = area.x; x < area.x + area.width; x++) {
            uint32_t *own = blocks + x / BLOCK_WIDTH * LANES + x % BLOCK_WIDTH;
            memcpy(loads ? own : row + x, loads ? row + x : own, sizeof *row);
        }
    }
}

static void load_depth(tile *tile, const recording *recording) {
    const bool keeps_depth = recording->depth && !recording->clear_depth;
    if (!keeps_depth || tile->area.width < TILE_SIZE || tile->area.height < TILE_SIZE)
        memset(tile->depth, 0, tile->samples * sizeof *tile->depth);
    memset(tile->farthest, 0, sizeof tile->farthest);
    for (int sample = 0; keeps_depth && sample < tile->samples; sample++)
        copy_depth(tile, recording->depth, recording->layer, sample, true);
    for (unsigned block = 0; keeps_depth && block < TILE_BLOCKS; block++) update_farthest(tile, block, tile->samples);
    tile->has_new_depth = recording->clear_depth;
}

void draw_tile(const binned_work *work, int number, void *scratch) {
    tile *tile = scratch;
    const recording *recording = work->recording;
    tile->work = work;
    tile->samples = recording->samples;
    tile->x = (work->grid.left + number % work->grid.columns) * TILE_SIZE;
    tile->y = (work->grid.bottom + number / work->grid.columns) * TILE_SIZE;
    tile->area = limit_of(tile, &(pipeline){.scissor = recording->viewport});
    const rectangle in_target = {tile->x + tile->area.x, tile->y + tile->area.y, tile->area.width, tile->area.height};
    for (int i = 0; recording->clear_colors && i < PASS_MAX_COLORS && recording->colors[i]; i++)
        cpu_texture_clear(recording->colors[i], recording->layer, in_target);
    bool has_started = false;
    for (const bin_job *job = work->jobs; job < work->jobs + work->job_count; job++)
        for (uint32_t i = number > 0 ? job->ends.items[number - 1] : 0; i < job->ends.items[number]; i++) {
            if (!has_started) load_depth(tile, recording);
            has_started = true;
            tile->listed[tile->listed_count++] = &job->triangles.items[job->sorted.items[i]];
            if (tile->listed_count == MAX_LISTED) draw_listed(tile);
        }
    draw_listed(tile);
    if (!recording->depth) return;
    for (int sample = 0; has_started && tile->has_new_depth && sample < tile->samples; sample++)
        copy_depth(tile, recording->depth, recording->layer, sample, false);
    if (!has_started && recording->clear_depth) cpu_texture_clear(recording->depth, recording->layer, in_target);
    if (has_started && !recording->colors[0]) // The alpha test wrote some.
        memset(tile->ids, 0, tile->samples * sizeof *tile->ids);
}
