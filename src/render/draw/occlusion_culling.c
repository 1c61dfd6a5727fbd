#include "render/draw/occlusion_culling.h"

#include "base/simd.h"
#include "render/draw/foliage_lod.h"
#include "render/draw/submit.h"

typedef struct reduction {
    const float *depths;
    int width, height;
    depth_tiles *tiles;
} reduction;

// Depth is reversed, so the least is the farthest.
VECTORISED static void reduce_tile_row(void *context, size_t tile_row) {
    enum { STRETCH = 256 }; // In pixels.
    const reduction *job = context;
    const int side = job->tiles->side, bottom = (int)tile_row * side, top = mini(bottom + side, job->height);
    float *farthest = job->tiles->farthest.items + tile_row * job->tiles->columns;
    for (int left = 0; left < job->width; left += STRETCH / side * side) {
        const int width = mini(STRETCH / side * side, job->width - left);
        float least[STRETCH];
        for (int x = 0; x < STRETCH; x++) least[x] = INFINITY;
        for (int y = bottom; y < top; y++) {
            const float *row = job->depths + (size_t)y * job->width + left;
            for (int x = 0; x < width; x++) least[x] = row[x] < least[x] ? row[x] : least[x];
        }
        for (int first = 0; first < width; first += side, farthest++) {
            *farthest = least[first];
            for (int x = first + 1; x < first + side; x++) *farthest = minf(*farthest, least[x]);
        }
    }
}

static void read_tiles(workers *workers, const texture *depth, depth_tiles *tiles) {
    const int width = depth->spec.width, height = depth->spec.height;
    tiles->side = maxi(4, height / 90);
    tiles->columns = (width + tiles->side - 1) / tiles->side;
    const size_t rows = (size_t)(height + tiles->side - 1) / tiles->side;
    RESERVE(tiles->farthest, tiles->columns * rows);
    workers_run(workers, rows, reduce_tile_row, &(reduction){texture_depths(depth), width, height, tiles});
}

static bool is_occluded(const depth_tiles *tiles, const view *view, const draw *item) {
    if (item->mesh->topology != MESH_TRIANGLES) return false; // Points and lines reach past their bounds.
    box3 area = view_project(view, item->mesh->sway ? foliage_bounds(item->bounds) : item->bounds);
    float nearest = area.max.z * 1.0001f; // With a margin for rounding.
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        float pixels = (float)(axis ? view->height : view->width);
        low[axis] = (int)clampf(area.min.at[axis] * pixels - 1, 0, pixels - 1) / tiles->side;
        high[axis] = (int)clampf(area.max.at[axis] * pixels + 1, 0, pixels - 1) / tiles->side;
    }
    for (int y = low[1]; y <= high[1]; y++)
        for (int x = low[0]; x <= high[0]; x++)
            if (!(tiles->farthest.items[y * tiles->columns + x] > nearest)) return false;
    return true;
}

// Returns how many.
static size_t drop_occluded(const depth_tiles *tiles, const view *view, draw_list *list, size_t first) {
    draw *kept = list->draws.items + first;
    for (const draw *item = kept; item < list->draws.items + list->draws.count; item++)
        if (!is_occluded(tiles, view, item)) *kept++ = *item;
    size_t dropped = (size_t)(list->draws.items + list->draws.count - kept);
    list->draws.count -= dropped;
    list->stages = 0;
    EACH(item, list->draws) list->stages |= item->stage;
    return dropped;
}

// As a number of triangles.
static size_t cost_of(const draw *item) { return draw_index_count(item) / 3 + 8; }

static size_t cost_from(const draw_list *list, size_t first) {
    size_t cost = 0;
    for (size_t i = first; i < list->draws.count; i++) cost += cost_of(&list->draws.items[i]);
    return cost;
}

static bool is_readable(const texture *depth) {
    return depth->storage && device_describe(depth->device)->shares_memory;
}

static void cull_from(const surface_context *context, draw_list *list, size_t first, const texture *depth,
                      depth_tiles *tiles) {
    read_tiles(context->draw->workers, depth, tiles);
    context->draw->statistics->occluded_draws += drop_occluded(tiles, context->view, list, first);
}

void submit_unoccluded(const surface_context *context, draw_list *list, unsigned stages, const texture *depth,
                       depth_tiles *tiles) {
    const bool can_read = is_readable(depth);
    const size_t read_cost =
        8000 + (size_t)context->view->width * context->view->height * maxi(context->view->samples, 1) / 60;
    size_t left = cost_from(list, 0), done = 0;
    // The nearest things hide the most, so the depth is read at ever longer intervals.
    for (size_t first = 0, due = read_cost; first < list->draws.count && list->draws.items[first].stage & stages;
         due = 2 * done + read_cost) {
        size_t end = first;
        for (; end < list->draws.count && list->draws.items[end].stage & stages; end++) {
            if (can_read && done >= due && left >= 2 * read_cost) break;
            done += cost_of(&list->draws.items[end]);
            left -= cost_of(&list->draws.items[end]);
        }
        submit_range(context, list->draws.items + first, list->draws.items + end);
        first = end;
        if (!can_read || left < read_cost) continue;
        cull_from(context, list, first, depth, tiles);
        left = cost_from(list, first);
    }
}

bool occlusion_cull(const surface_context *context, draw_list *list, const texture *depth, depth_tiles *tiles) {
    if (!is_readable(depth)) return false;
    size_t first = 0;
    while (first < list->draws.count && list->draws.items[first].stage == STAGE_DEFERRED) first++;
    cull_from(context, list, first, depth, tiles);
    return true;
}

box3 unoccluded_area(const depth_tiles *tiles, const view *view, float4 plane) {
    // A plane is a plane in clip space too, so its stored depth is linear across the picture.
    plane.w += dot3(plane.xyz, view->eye);
    matrix from_clip = matrix_inverse(&view->projection), onto_planes = matrix_transpose(&from_clip);
    float4 clip = transform4(&onto_planes, plane);
    float2 tile = f2((float)tiles->side / (float)view->width, (float)tiles->side / (float)view->height);
    float2 step = f2(-2 * tile.x * clip.x / clip.z, -2 * tile.y * clip.y / clip.z);
    float nearest = (clip.x + clip.y - clip.w) / clip.z + maxf(step.x, 0) + maxf(step.y, 0);
    box3 area = box_empty();
    for (int y = 0; y * tiles->side < view->height; y++)
        for (int x = 0; x < tiles->columns; x++) {
            if (tiles->farthest.items[y * tiles->columns + x] >
                1.001f * (nearest + (float)x * step.x + (float)y * step.y))
                continue;
            float3 corner = f3((float)x * tile.x, (float)y * tile.y, 0);
            area = box_union(area, (box3){corner, add3(corner, f3(tile.x, tile.y, 0))});
        }
    return area;
}

void depth_tiles_free(depth_tiles *tiles) { free(tiles->farthest.items); }
