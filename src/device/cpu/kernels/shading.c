#include "device/cpu/kernels/shading.h"

#include "device/cpu/kernels/edges.h"
#include "device/cpu/kernels/output.h"

static const float MIN_UNSNAPPED_WIDTH = 16; // In subpixels.

// Dividing each corner's edge function by its w makes the interpolation perspective-correct.
static void find_planes(tile *tile, const recorded_draw *draw, const binned_triangle *const *list) {
    triangle_batch *batch = &tile->batch;
    const bool has_sides = draw->indices->primitive == PRIMITIVE_TRIANGLES && !draw->pipeline.wireframe;
    for (int first = 0; first < batch->count; first += LANES) {
        const triangles t = load_triangles(list + first, batch->count - first, tile->x, tile->y);
        const vfloat area = doubled_area(&t);
        const vfloat scale =
            1 / v_max(v_max(t.inverse_w[0], t.inverse_w[1]), t.inverse_w[2]); // Keeps the planes in range.
        store_float(batch->facing + first, !has_sides ? splat_float(1) : draw->pipeline.clockwise ? -area : area);
        const pixel_bounds bounds =
            bounds_within(&t, 0, (rectangle){-2 * GUARD_BAND, -2 * GUARD_BAND, 4 * GUARD_BAND, 4 * GUARD_BAND});
        const vfloat length =
            v_to_float(bounds.right - bounds.left + bounds.top - bounds.bottom + 2) * (float)SUBPIXELS;
        // The planes go through the true corners, except in a sliver that snapping may have turned inside out.
        const vfloat unsnaps = v_select(v_abs(area) > MIN_UNSNAPPED_WIDTH * length, splat_float(1), splat_float(0));
        const vfloat side = v_select(area < 0, -unsnaps, unsnaps);
        UNROLLED for (int corner = 0; corner < 3; corner++) {
            const int from = (corner + 1) % 3, to = (corner + 2) % 3;
            const edge edge = edge_opposite(&t, corner, area < 0);
            const vfloat more_a = (t.rest_y[from] - t.rest_y[to]) * side,
                         more_b = (t.rest_x[to] - t.rest_x[from]) * side;
            const vfloat a = v_to_float(edge.a) + more_a, b = v_to_float(edge.b) + more_b;
            const vfloat less_c = more_a * v_to_float(t.x[from]) + more_b * v_to_float(t.y[from]) +
                                  (a * t.rest_x[from] + b * t.rest_y[from]) * unsnaps;
            const vfloat weight = t.inverse_w[corner] * scale;
            store_float(batch->planes[corner][0] + first, a * weight);
            store_float(batch->planes[corner][1] + first, b * weight);
            store_float(batch->planes[corner][2] + first, (edge.true_c - less_c / (float)SUBPIXELS) * weight);
        }
    }
}

// A piece's corners lie somewhere on its primitive.
static void mix_piece(triangle_batch *batch, const cpu_stages *stages, int triangle, const piece *piece) {
    for (int row = 0; row < stages->varying_count; row++) {
        float *values = batch->varyings[row] + triangle;
        const float3 given = f3(values[0], values[batch->count], values[2 * batch->count]);
        if (stages->flat_rows >> row & 1 || (given.x == given.y && given.x == given.z)) continue;
        for (int corner = 0; corner < 3; corner++) values[corner * batch->count] = dot3(piece->weights[corner], given);
    }
    for (int axis = 0; axis < 2; axis++)
        for (int corner = 0; corner < 3 && stages->point_coord_rows[axis] >= 0; corner++)
            batch->varyings[stages->point_coord_rows[axis]][corner * batch->count + triangle] =
                piece->point_coords[corner].at[axis];
}

static void set_up_batch(tile *tile, const recorded_draw *draw, const cpu_stages *stages,
                         const binned_triangle *const *list, int count) {
    triangle_batch *batch = &tile->batch;
    batch->count = count;
    batch->origin = f2((float)tile->x + 0.5f, (float)tile->y + 0.5f);
    find_planes(tile, draw, list);
    uint32_t vertices[3 * BATCH_TRIANGLES + LANES], instances[3 * BATCH_TRIANGLES + LANES], any_piece = 0;
    const int per_primitive = corner_count(draw->indices->primitive);
    for (int i = 0; i < count; i++) {
        const uint32_t *indices = draw->indices->indices + (size_t)list[i]->primitive * per_primitive;
        UNROLLED for (int corner = 0; corner < 3; corner++) {
            vertices[corner * count + i] = indices[mini(corner, per_primitive - 1)];
            instances[corner * count + i] = list[i]->instance;
        }
        any_piece |= list[i]->piece;
    }
    const size_t corners = 3 * (size_t)count;
    store_int(vertices + corners, splat_int((int32_t)draw->indices->indices[0]));
    store_int(instances + corners, splat_int((int32_t)draw->first_instance));
    const vertex_batch in = {draw->streams, vertices, tile->work->recording->instances.items, instances, 3 * count};
    stages->varyings(draw->shader->inputs, &in, batch->varyings);
    for (int i = 0; any_piece && i < count; i++) {
        const uint32_t piece = list[i]->piece;
        if (piece)
            mix_piece(batch, stages, i,
                      &tile->work->jobs[piece >> PIECE_BITS].pieces.items[piece % (1 << PIECE_BITS) - 1]);
    }
}

INLINE void place_group(const tile *tile, fragment_group *group, vint pixels) {
    group->x = v_to_float(pixel_x(pixels)) + tile->batch.origin.x;
    group->y = v_to_float(pixel_y(pixels)) + tile->batch.origin.y;
}

// A block at the viewport's edge is no run, since what lies beyond may be another thread's.
INLINE void group_block(const tile *tile, fragment_group *group, int first_pixel, int triangle, vint samples) {
    const int x = first_pixel / LANES % BLOCK_COLUMNS * BLOCK_WIDTH,
              y = first_pixel / (LANES * BLOCK_COLUMNS) * BLOCK_HEIGHT;
    place_group(tile, group, first_pixel + LANE_NUMBERS);
    group->mask = samples != 0;
    group->samples = samples;
    group->first_triangle = triangle;
    group->triangles = splat_int(0);
    group->is_run =
        x + BLOCK_WIDTH <= tile->area.x + tile->area.width && y + BLOCK_HEIGHT <= tile->area.y + tile->area.height;
}

// Takes as many of the fragments as fit, and returns how many. Their triangles' numbers never fall.
INLINE int group_fragments(const tile *tile, fragment_group *group, const int32_t *fragments, int count,
                           int first_rank) {
    const int first = fragments[0] >> TRIANGLE_SHIFT;
    const vint given = load_int(fragments);
    group->mask = (LANE_NUMBERS < count) & (given < (first + LANES) << TRIANGLE_SHIFT);
    const vint taken = v_select_int(group->mask, given, splat_int(fragments[0]));
    place_group(tile, group, taken);
    group->samples = taken >> SAMPLES_SHIFT & ALL_SAMPLES;
    group->first_triangle = first - first_rank;
    group->triangles = (taken >> TRIANGLE_SHIFT) - first;
    group->is_run = false;
    return __builtin_popcount(lane_bits(group->mask));
}

static void shade_groups(tile *tile, const recorded_draw *draw, int count) {
    draw->shader->program->shading->fragments(draw->shader->inputs, &tile->batch, tile->groups, count);
    write_groups(tile->work->recording, draw->pipeline.blend, tile->groups, count, BLOCK_WIDTH);
}

// A pixel has a fragment for each triangle that its samples show. Returns the end of the list.
INLINE int32_t *list_fragments(const tile *tile, int block, int32_t *end, int samples) {
    EACH_SAMPLE(sample, samples) {
        const vint id = tile->ids[sample][block];
        vint is_new = id != 0, fragments = (id << TRIANGLE_SHIFT) + (block * LANES + LANE_NUMBERS);
        EACH_SAMPLE(other, samples) {
            if (other < sample)
                is_new &= tile->ids[other][block] != id;
            else
                fragments |= (tile->ids[other][block] == id) & 1 << (SAMPLES_SHIFT + other);
        }
        store_float(end, permuted((vfloat)fragments, packed_lanes(lane_bits(is_new))));
        end += __builtin_popcount(lane_bits(is_new));
    }
    return end;
}

// Gives each listed triangle its place in the two sorted lists, and its rank among those that show.
static int rank_triangles(tile *tile) {
    pixel_counts next = {0};
    int visible = 0;
    for (int id = 1; id <= tile->listed_count; id++) {
        const pixel_counts own = tile->counts[id];
        tile->counts[id] = next;
        next = (pixel_counts){next.blocks + own.blocks, next.pixels + own.pixels};
        tile->ranks[id] = (uint16_t)visible;
        tile->visible[visible] = tile->listed[id - 1];
        visible += (own.blocks | own.pixels) != 0;
    }
    tile->sorted_blocks[next.blocks] = tile->sorted_pixels[next.pixels] = visible << TRIANGLE_SHIFT;
    return visible;
}

// A counting sort. Whole blocks stay whole. Returns how many triangles show.
INLINE int sort_by_triangle(tile *tile, int samples) {
    pixel_counts *counts = tile->counts;
    int32_t mixed[TILE_BLOCKS], whole[TILE_BLOCKS], *end = tile->loose;
    int mixed_count = 0, whole_count = 0;
    for (int block = 0; block < TILE_BLOCKS; block++) {
        const int32_t id = tile->ids[0][block][0];
        vint is_same = splat_bool(1);
        EACH_SAMPLE(sample, samples) is_same &= tile->ids[sample][block] == id;
        mixed[mixed_count] = whole[whole_count] = block;
        mixed_count += !v_all(is_same);
        whole_count += v_all(is_same) && id != 0;
    }
    for (int i = 0; i < mixed_count; i++) end = list_fragments(tile, mixed[i], end, samples);
    memset(counts, 0, (size_t)(tile->listed_count + 1) * sizeof *counts);
    for (int i = 0; i < whole_count; i++) counts[tile->ids[0][whole[i]][0]].blocks++;
    for (const int32_t *fragment = tile->loose; fragment < end; fragment++)
        counts[*fragment >> TRIANGLE_SHIFT].pixels++;
    const int visible = rank_triangles(tile);
    for (int i = 0; i < whole_count; i++) {
        const int id = tile->ids[0][whole[i]][0];
        tile->sorted_blocks[counts[id].blocks++] = tile->ranks[id] << TRIANGLE_SHIFT | whole[i] * LANES;
    }
    for (const int32_t *fragment = tile->loose; fragment < end; fragment++) {
        const int id = *fragment >> TRIANGLE_SHIFT;
        tile->sorted_pixels[counts[id].pixels++] = tile->ranks[id] << TRIANGLE_SHIFT | (uint16_t)*fragment;
    }
    return visible;
}

void shade_visible(tile *tile) {
    if (!tile->has_ids) return;
    const int visible = FOR_TILE_SAMPLES(sort_by_triangle, tile);
    const int32_t *block = tile->sorted_blocks, *pixel = tile->sorted_pixels;
    for (int first = 0, end = 0; first < visible; first = end) {
        const uint32_t number = tile->visible[first]->draw;
        while (end < visible && end - first < BATCH_TRIANGLES && tile->visible[end]->draw == number) end++;
        const recorded_draw *draw = &tile->work->recording->draws.items[number];
        set_up_batch(tile, draw, draw->shader->program->shading, tile->visible + first, end - first);
        const int32_t limit = end << TRIANGLE_SHIFT;
        while (*block < limit || *pixel < limit) {
            int count = 0;
            for (; count < GROUPS_AT_ONCE && *block < limit; block++)
                group_block(tile, &tile->groups[count++], *block % TILE_PIXELS, (*block >> TRIANGLE_SHIFT) - first,
                            splat_int(ALL_SAMPLES));
            while (count < GROUPS_AT_ONCE && *pixel < limit)
                pixel += group_fragments(tile, &tile->groups[count++], pixel,
                                         __builtin_ctz(~lane_bits(load_int(pixel) < limit)), first);
            shade_groups(tile, draw, count);
        }
    }
    memset(tile->ids, 0, tile->samples * sizeof *tile->ids);
    tile->has_ids = false;
}

INLINE void blend_queue(tile *tile, int samples) {
    const fragment_queue *queue = &tile->queue;
    for (int first = 0; first < queue->count; first += GROUPS_AT_ONCE) {
        const int count = mini(queue->count - first, GROUPS_AT_ONCE);
        for (int i = 0; i < count; i++) {
            const int32_t block = queue->fragments[first + i];
            const vint coverage =
                (vint)((vuint)splat_int((int32_t)queue->block_coverage[first + i]) >> (vuint)LANE_NUMBERS);
            vint covered = {0};
            EACH_SAMPLE(sample, samples) covered |= coverage >> 7 * sample & 1 << sample;
            group_block(tile, &tile->groups[i], block % TILE_PIXELS, block >> TRIANGLE_SHIFT, covered);
        }
        shade_groups(tile, queue->draw, count);
    }
}

// The depth test comes again, because the queue's fragments may hide one another.
INLINE void keep_survivors(tile *tile, const fragment_group *group, const int32_t *fragments, int samples) {
    const fragment_queue *queue = &tile->queue;
    const depth_planes *planes = &queue->depth;
    const vfloat along_x = of_triangle(group, planes->along_x), along_y = of_triangle(group, planes->along_y);
    const lane_indices places = spilled(load_int(fragments) & (TILE_PIXELS - 1));
    const lane_indices ids = spilled((vint)of_triangle(group, (const float *)queue->ids));
    EACH_SAMPLE(sample, samples) {
        const vfloat z = plane_depth(z_at_sample(of_triangle(group, planes->z), along_x, along_y, sample, samples),
                                     along_x, along_y, of_triangle(group, planes->nearest),
                                     group->x - tile->batch.origin.x, group->y - tile->batch.origin.y);
        const vint is_kept = samples == 1 ? group->mask : group->mask & ((group->samples & 1 << sample) != 0);
        // Depths that have passed are not negative, so they compare as integers, which needs no branch. A fragment
        // that was discarded gets -1.
        const lane_indices depths = spilled(((vint)z & INT32_MAX) | ~is_kept);
        int32_t *stored_depths = (int32_t *)tile->depth[sample], *stored_ids = (int32_t *)tile->ids[sample];
        UNROLLED for (int i = 0; i < LANES; i++) {
            const int32_t before = stored_depths[places.at[i]], fails = -((int32_t)depths.at[i] < before);
            stored_depths[places.at[i]] = maxi((int32_t)depths.at[i], before);
            stored_ids[places.at[i]] = (stored_ids[places.at[i]] & fails) | ((int32_t)ids.at[i] & ~fails);
        }
    }
}

INLINE void alpha_test_queue(tile *tile, int samples) {
    const fragment_queue *queue = &tile->queue;
    const bound_shader *shader = queue->draw->shader;
    for (int next = 0; next < queue->count;) {
        int starts[GROUPS_AT_ONCE], count = 0;
        for (; count < GROUPS_AT_ONCE && next < queue->count; count++) {
            starts[count] = next;
            next += group_fragments(tile, &tile->groups[count], queue->fragments + next, queue->count - next, 0);
        }
        shader->program->coverage->fragments(shader->inputs, &tile->batch, tile->groups, count);
        for (int i = 0; i < count; i++)
            if (v_any(tile->groups[i].mask))
                keep_survivors(tile, &tile->groups[i], queue->fragments + starts[i], samples);
    }
    for (int i = 0; i < queue->count; i += LANES / 2)
        update_farthest(tile, (unsigned)queue->fragments[i] % TILE_PIXELS / LANES, samples);
}

void flush_queue(tile *tile) {
    fragment_queue *queue = &tile->queue;
    if (queue->count > 0) {
        const cpu_program *program = queue->draw->shader->program;
        const bool opaque = is_opaque(&queue->draw->pipeline);
        set_up_batch(tile, queue->draw, opaque ? program->coverage : program->shading, queue->triangles,
                     queue->triangle_count);
        if (opaque)
            FOR_TILE_SAMPLES(alpha_test_queue, tile);
        else
            FOR_TILE_SAMPLES(blend_queue, tile);
    }
    queue->count = queue->triangle_count = 0;
}
