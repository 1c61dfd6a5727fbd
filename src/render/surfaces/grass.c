#include "render/surfaces/grass.h"

#include "mesh/foliage.h"
#include "render/draw/foliage_lod.h"
#include "render/surfaces/material.h"

static const float MAX_GROWTH = 7; // As in foliage.glsl, where blades have faded out by then.

typedef struct grass_search {
    draw_list *list;
    const frame_grass *grass;
    const view *view;
    float full_pixel;
} grass_search;

static void add_tile(const grass_search *search, int x, int z) {
    box3 bounds = box_grow(grass_tile_bounds(search->grass->field, x, z), 0.5f * search->grass->options->height);
    if (box_is_empty(bounds) || !view_sees(search->view, bounds)) return;
    float pixel = view_pixel_size(search->view, box_distance(bounds, search->view->eye));
    float fraction = foliage_submitted_fraction(square(search->full_pixel / pixel));
    report ignored = {0}; // It can only run out of memory, and then the tile stays bare.
    mesh *tile = grass_tile(search->grass->field, x, z, pixel < 0.4f * search->full_pixel ? GRASS_NEAR : GRASS_FAR,
                            fraction, &ignored);
    if (!tile) return;
    PUSH(search->list->held, tile);
    size_t index_count = foliage_index_count(tile, fraction);
    if (index_count == 0) return;
    draw_list_add(search->list, search->view, bounds,
                  (draw){.kind = &grass_surface,
                         .surface = search->grass->material,
                         .mesh = tile,
                         .index_count = index_count,
                         .transform = matrix_identity(),
                         .id = search->grass->id,
                         .numbers = search->grass->numbers,
                         .stage = STAGE_DEFERRED,
                         .double_sided = true,
                         .full_pixel = search->full_pixel});
}

// Halves a range of tiles until it is out of sight, out of range or one tile.
static void search_tiles(const grass_search *search, const int low[2], const int high[2]) {
    const grass_options *options = search->grass->options;
    box3 bounds = search->grass->ground_bounds;
    bounds =
        box_grow((box3){f3((float)low[0] * options->tile_size, bounds.min.y, (float)low[1] * options->tile_size),
                        f3((float)high[0] * options->tile_size, bounds.max.y, (float)high[1] * options->tile_size)},
                 2 * options->height);
    if (!view_sees(search->view, bounds) ||
        view_pixel_size(search->view, box_distance(bounds, search->view->eye)) > MAX_GROWTH * search->full_pixel)
        return;
    int axis = high[1] - low[1] > high[0] - low[0];
    if (high[axis] - low[axis] == 1) {
        add_tile(search, low[0], low[1]);
        return;
    }
    int middle[2][2] = {{high[0], high[1]}, {low[0], low[1]}};
    middle[0][axis] = middle[1][axis] = low[axis] + (high[axis] - low[axis]) / 2;
    search_tiles(search, low, middle[0]);
    search_tiles(search, middle[1], high);
}

float grass_full_pixel(const frame_grass *grass, const view *view) {
    // Thinning starts where a blade is about two pixels wide, or sooner if that would put too many in the picture.
    const float max_whole_blades = 12000, small_picture = 400, max_slimming = 1.6f;
    float pixel_angle = (view->orthographic ? 1 : view->high.y - view->low.y) / (float)view->height;
    float affordable = sqrtf(max_whole_blades * pixel_angle / (grass->options->density * (float)view->width));
    // In a small picture two pixels make a fat blade, and there are few to draw.
    float slimming = view->is_main ? clampf(sqrtf(small_picture / (float)view->height), 1, max_slimming) : 1;
    return view->foliage_detail * minf(slimming * grass->options->width / 2, affordable);
}

void grass_add_draws(draw_list *list, const frame_grass *grass, const view *view) {
    grass_search search = {list, grass, view, grass_full_pixel(grass, view)};
    float2 min = f2(grass->ground_bounds.min.x, grass->ground_bounds.min.z),
           max = f2(grass->ground_bounds.max.x, grass->ground_bounds.max.z);
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        low[axis] = (int)clampf(floorf(min.at[axis] / grass->options->tile_size), -1e6f, 1e6f);
        high[axis] = (int)clampf(floorf(max.at[axis] / grass->options->tile_size), -1e6f, 1e6f) + 1;
    }
    search_tiles(&search, low, high);
}
