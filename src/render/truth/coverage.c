// Amodal masks are drawn in the picture's own view, so that an instance that nothing hides gets exactly its visible
// pixels. Instances that lie apart share a pass, called a layer. What lies outside the picture is sampled more
// coarsely.
#include "render/truth/coverage.h"

#include "render/draw/culling.h"
#include "render/draw/submit.h"

enum { GRID_SIDE = 64, LAYERS_AT_ONCE = 64, SURROUND_SIDE = 256 };

pixel_extent pixel_extent_union(pixel_extent a, pixel_extent b) {
    if (a.pixels == 0 || b.pixels == 0) return a.pixels ? a : b;
    return (pixel_extent){mini(a.left, b.left), mini(a.top, b.top), maxi(a.right, b.right), maxi(a.bottom, b.bottom),
                          a.pixels + b.pixels};
}

static int by_instance(const void *left, const void *right) {
    const instance_coverage *a = left, *b = right;
    return (a->instance > b->instance) - (a->instance < b->instance);
}

// The end of the run of equal numbers that starts at `x`.
static int run_end(const uint32_t *row, int x, int width) {
    const uint32_t number = row[x];
    while (x < width && row[x] == number) x++;
    return x;
}

static void list_visible(const truth_picture *picture, coverage_list *coverage) {
    const int width = picture->view->width;
    pixel_extent *extents = allocate(picture->list->draws.count + 1, sizeof *extents);
    for (int y = 0; y < picture->view->height; y++) {
        const uint32_t *row = picture->numbers + (size_t)y * width;
        for (int x = 0, end = 0; x < width; x = end) {
            end = run_end(row, x, width);
            extents[row[x]] = pixel_extent_union(extents[row[x]], (pixel_extent){x, y, end - 1, y, (size_t)(end - x)});
        }
    }
    EACH(item, picture->list->draws)
        if (extents[item->id].pixels > 0)
            PUSH(*coverage,
                 (instance_coverage){picture->ids[item->id - 1], item->numbers.instance, extents[item->id], 0});
    free(extents);
    if (coverage->count == 0) return;
    qsort(coverage->items, coverage->count, sizeof *coverage->items, by_instance);
    instance_coverage *last = coverage->items;
    for (size_t i = 1; i < coverage->count; i++)
        if (coverage->items[i].instance == last->instance)
            last->visible = pixel_extent_union(last->visible, coverage->items[i].visible);
        else
            *++last = coverage->items[i];
    coverage->count = (size_t)(last - coverage->items) + 1;
}

// The instance's place in the list, from 1, or 0 if it does not show.
static uint32_t entry_of(const coverage_list *coverage, uint32_t instance) {
    const instance_coverage *found = bsearch(&(instance_coverage){.instance = instance}, coverage->items,
                                             coverage->count, sizeof *coverage->items, by_instance);
    return found ? (uint32_t)(found - coverage->items) + 1 : 0;
}

static int by_id(const void *left, const void *right) {
    const draw *a = left, *b = right;
    return (a->id > b->id) - (a->id < b->id);
}

/// One instance's draws, whose `id` is its entry.
typedef struct instance_draws {
    const draw *first, *end;
    box3 area; ///< Around them, in the view's u and v.
    int layer; ///< -1 until it has one.
} instance_draws;

typedef ARRAY(instance_draws) instance_list;

static instance_list group_by_instance(draw_list *list, const view *view) {
    instance_list groups = {0};
    if (list->draws.count > 0) qsort(list->draws.items, list->draws.count, sizeof *list->draws.items, by_id);
    EACH(item, list->draws) {
        if (groups.count == 0 || item[-1].id != item->id) PUSH(groups, (instance_draws){item, item, box_empty(), -1});
        instance_draws *group = &groups.items[groups.count - 1];
        group->end++;
        // Bounds leave out the wind and the width of points.
        const float margin = item->mesh->sway                      ? 0.1f * box_radius(item->bounds)
                             : item->mesh->topology == MESH_POINTS ? item->point_size
                                                                   : 0;
        group->area = box_union(group->area, view_project(view, box_grow(item->bounds, margin)));
    }
    return groups;
}

// The cells of a grid over the picture that an area touches. There is always one.
static rectangle cells_under(box3 area, int columns, int rows) {
    const int left = mini((int)(saturate(area.min.x) * (float)columns), columns - 1);
    const int bottom = mini((int)(saturate(area.min.y) * (float)rows), rows - 1);
    return (rectangle){left, bottom, mini((int)(saturate(area.max.x) * (float)columns), columns - 1) - left + 1,
                       mini((int)(saturate(area.max.y) * (float)rows), rows - 1) - bottom + 1};
}

// First fit, with one bit for each layer in each cell of a grid. Returns -1 if no layer has room.
static int claim_layer(uint64_t taken[GRID_SIDE][GRID_SIDE], box3 area) {
    const rectangle cells = cells_under(area, GRID_SIDE, GRID_SIDE);
    uint64_t used = 0;
    for (int y = cells.y; y < cells.y + cells.height; y++)
        for (int x = cells.x; x < cells.x + cells.width; x++) used |= taken[y][x];
    if (used == UINT64_MAX) return -1;
    const int layer = __builtin_ctzll(~used);
    for (int y = cells.y; y < cells.y + cells.height; y++)
        for (int x = cells.x; x < cells.x + cells.width; x++) taken[y][x] |= (uint64_t)1 << layer;
    return layer;
}

static int by_layer(const void *left, const void *right) {
    const instance_draws *a = left, *b = right;
    return a->layer != b->layer ? a->layer - b->layer : by_id(a->first, b->first);
}

static void sort_into_layers(instance_list *groups) {
    for (int first_layer = 0, waiting = (int)groups->count; waiting > 0; first_layer += LAYERS_AT_ONCE) {
        uint64_t taken[GRID_SIDE][GRID_SIDE] = {0};
        EACH(group, *groups) {
            const int layer = group->layer < 0 ? claim_layer(taken, group->area) : -1;
            if (layer < 0) continue;
            group->layer = first_layer + layer;
            waiting--;
        }
    }
    if (groups->count > 0) qsort(groups->items, groups->count, sizeof *groups->items, by_layer);
}

// Draws with no depth buffer, and reads back `area`, bottom row first.
static const uint32_t *draw_silhouettes(const draw_context *context, coverage_targets *targets, texture *target,
                                        const view *view, instance_list groups, rectangle area) {
    target_ensure(context->device, target, FORMAT_R32UI, view->width, view->height);
    device_begin_pass(context->device, &(render_pass){"amodal masks", {target}, .clear_colors = true});
    surface_context surfaces = surface_context_for(context, view, PASS_TRUTH);
    surfaces.ignores_depth = true;
    EACH(group, groups) submit_range(&surfaces, group->first, group->end);
    texture_read_area(target, area, targets->pixels.items);
    return targets->pixels.items;
}

static void count_layer(const draw_context *context, coverage_targets *targets, const view *view, instance_list layer,
                        coverage_list *coverage) {
    box3 around = box_empty();
    EACH(group, layer) around = box_union(around, group->area);
    const rectangle area = cells_under(around, view->width, view->height);
    const uint32_t *entries = draw_silhouettes(context, targets, &targets->layer, view, layer, area);
    const int count = area.width * area.height;
    for (int i = 0, end = 0; i < count; i = end) {
        end = run_end(entries, i, count);
        if (entries[i] > 0 && entries[i] <= coverage->count) coverage->items[entries[i] - 1].amodal_pixels += end - i;
    }
}

static void count_inside(const draw_context *context, coverage_targets *targets, const truth_picture *picture,
                         coverage_list *coverage) {
    draw_list_clear(&targets->list);
    bool is_alone = true;
    EACH(item, picture->list->draws) {
        draw copy = *item;
        copy.id = entry_of(coverage, item->numbers.instance);
        is_alone &= copy.id == 1;
        if (copy.id > 0) PUSH(targets->list.draws, copy);
    }
    instance_list groups = is_alone ? (instance_list){0} : group_by_instance(&targets->list, picture->view);
    sort_into_layers(&groups);
    for (size_t first = 0, end = 0; first < groups.count; first = end) {
        while (end < groups.count && groups.items[end].layer == groups.items[first].layer) end++;
        count_layer(context, targets, picture->view, (instance_list){groups.items + first, end - first, 0}, coverage);
    }
    free(groups.items);
    EACH(entry, *coverage) entry->amodal_pixels = fmax(entry->amodal_pixels, (double)entry->visible.pixels);
}

// The part of a view from `low` to `high` in its u and v, as a picture of its own.
static view view_cropped(view whole, float2 low, float2 high, int width, int height) {
    const float2 origin = whole.low, span = sub2(whole.high, whole.low);
    whole.low = add2(origin, f2(low.x * span.x, low.y * span.y));
    whole.high = add2(origin, f2(high.x * span.x, high.y * span.y));
    whole.width = width;
    whole.height = height;
    view_finish(&whole);
    return whole;
}

// The picture is the middle ninth of the wide view.
static bool is_in_picture(float at) { return at >= 1.0f / 3 && at <= 2.0f / 3; }

static double pixels_outside(const draw_context *context, coverage_targets *targets, const view *wide,
                             instance_draws *group) {
    const float2 low = f2(saturate(group->area.min.x), saturate(group->area.min.y));
    const float2 high = f2(saturate(group->area.max.x), saturate(group->area.max.y));
    const float2 step = scale2(sub2(high, low), 1.0f / SURROUND_SIDE);
    const bool fits = is_in_picture(low.x) && is_in_picture(low.y) && is_in_picture(high.x) && is_in_picture(high.y);
    if (fits || !(step.x > 0 && step.y > 0)) return 0;
    const view crop = view_cropped(*wide, low, high, SURROUND_SIDE, SURROUND_SIDE);
    const uint32_t *entries =
        draw_silhouettes(context, targets, &targets->surround, &crop, (instance_list){group, 1, 0},
                         (rectangle){0, 0, SURROUND_SIDE, SURROUND_SIDE});
    int samples = 0;
    for (int y = 0; y < SURROUND_SIDE; y++) {
        const bool row_is_inside = is_in_picture(low.y + ((float)y + 0.5f) * step.y);
        for (int x = 0; x < SURROUND_SIDE; x++)
            samples += *entries++ != 0 && !(row_is_inside && is_in_picture(low.x + ((float)x + 0.5f) * step.x));
    }
    return (double)samples * step.x * wide->width * step.y * wide->height;
}

// Land and water are left out: they may have no end.
static void count_outside(const draw_context *context, coverage_targets *targets, const view *picture_view,
                          coverage_list *coverage) {
    const view wide =
        view_cropped(*picture_view, f2(-1, -1), f2(2, 2), 3 * picture_view->width, 3 * picture_view->height);
    draw_list_clear(&targets->list);
    EACH(item, context->frame->items) {
        frame_item copy = *item;
        copy.id = entry_of(coverage, item->numbers.instance);
        if (copy.id > 0) cull_item(&targets->list, &copy, &wide);
    }
    instance_list groups = group_by_instance(&targets->list, &wide);
    EACH(group, groups)
        coverage->items[group->first->id - 1].amodal_pixels += pixels_outside(context, targets, &wide, group);
    free(groups.items);
}

bool coverage_measure(const draw_context *context, coverage_targets *targets, const truth_picture *picture,
                      coverage_list *coverage, report *report) {
    list_visible(picture, coverage);
    if (coverage->count == 0) return true;
    const int most_pixels = maxi(picture->view->width * picture->view->height, SURROUND_SIDE * SURROUND_SIDE);
    if (!TRY_RESERVE(targets->pixels, (size_t)most_pixels, report)) return false;
    count_inside(context, targets, picture, coverage);
    count_outside(context, targets, picture->view, coverage);
    return true;
}

void coverage_targets_free(coverage_targets *targets) {
    texture_free(&targets->layer);
    texture_free(&targets->surround);
    draw_list_free(&targets->list);
    free(targets->pixels.items);
}
