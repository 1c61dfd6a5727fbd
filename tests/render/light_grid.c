// Every lamp that reaches a point is in that point's cell, for random views and lamps.
#include "support/support.h"

#include "base/random.h"
#include "render/draw/camera_view.h"
#include "render/lights/light_grid.h"

enum { LAMPS = 200 };

static view random_view(random_stream *stream, float scale, bool orthographic) {
    float3 eye = scale3(random_direction(stream), scale), forward = random_direction(stream);
    camera camera = {.pose = matrix_look_along(eye, forward, f3(0, 1, 0)),
                     .orthographic = orthographic ? 10 * scale : 0};
    camera.fov = radians(random_range(stream, 10, 140));
    int width = 1 + (int)random_below(stream, 2000), height = 1 + (int)random_below(stream, 1200);
    view view = camera_view(&(frame){.bounds = {splat3(-20 * scale), splat3(20 * scale)}}, &camera, width, height);
    return view_shifted(view, f2(0.3f, -0.4f));
}

// False if the point is out of view.
static bool find_cell(const light_grid *grid, const view *view, float3 point, int *cell) {
    float depth = view_depth(view, point);
    if (depth <= view->near || depth >= view->far) return false;
    int tile[2];
    for (int axis = 0; axis < 2; axis++) {
        float aside = dot3(sub3(point, view->eye), view->pose.column[axis].xyz) / (view->orthographic ? 1 : depth);
        float fraction = (aside - view->low.at[axis]) / (view->high.at[axis] - view->low.at[axis]);
        if (fraction < 0 || fraction >= 1) return false;
        tile[axis] = (int)(fraction * (float)(axis ? view->height : view->width)) / grid->tile_size;
    }
    float slice = grid->slice_scale * (view->orthographic ? depth : log2f(depth)) + grid->slice_offset;
    *cell = ((int)clampf(slice, 0, (float)grid->slices - 1) * grid->rows + tile[1]) * grid->columns + tile[0];
    return true;
}

static int times_listed(const light_grid *grid, int cell, uint32_t lamp) {
    const uint32_t *entries = grid->entries.items;
    int count = 0;
    for (uint32_t i = entries[cell]; i < entries[cell + 1]; i++) count += entries[i] == lamp;
    return count;
}

TEST(a_lamp_is_listed_once_wherever_it_reaches) {
    light_grid grid = {0};
    int checked = 0;
    for (int round = 0; round < 60; round++) {
        random_stream stream = random_start(7, (uint64_t)round);
        float scale = powf(10, random_range(&stream, -3, 3));
        view view = random_view(&stream, scale, round % 3 == 0);
        light_sphere lamps[LAMPS];
        for (int i = 0; i < LAMPS; i++) {
            lamps[i].center = random_in_box(&stream, (box3){splat3(-10 * scale), splat3(10 * scale)});
            lamps[i].radius = i % 70 ? scale * powf(10, random_range(&stream, -2, 0.7f)) : INFINITY;
        }
        size_t max_entries = round % 2 ? 1 << 22 : 3000;
        light_grid_build(&grid, &view, lamps, LAMPS, max_entries);
        assert_true(grid.entries.count <= max_entries);
        for (uint32_t i = 0; i < 20 * LAMPS; i++) {
            const light_sphere *lamp = &lamps[i % LAMPS];
            float radius = 0.99f * minf(lamp->radius, 100 * scale) * sqrtf(random_unit(&stream));
            int cell = 0;
            if (!find_cell(&grid, &view, add_scaled3(lamp->center, random_direction(&stream), radius), &cell)) continue;
            REQUIRE(times_listed(&grid, cell, i % LAMPS) == 1, "round %d: lamp %u is not listed once", round,
                    i % LAMPS);
            checked++;
        }
    }
    assert_true(checked > 10000);
    light_grid_free(&grid);
}

TEST(a_small_lamp_is_in_few_cells) {
    camera camera = {.pose = matrix_identity(), .fov = 1};
    view view = camera_view(&(frame){.bounds = {splat3(-50), splat3(50)}}, &camera, 1280, 720);
    const light_sphere lamps[] = {{f3(1, 0, -10), 0.3f}, {f3(-5, 2, -40), 1}, {f3(0, 0, 10), 5}};
    light_grid grid = {0};
    light_grid_build(&grid, &view, lamps, COUNT_OF(lamps), 1 << 22);
    size_t cells = (size_t)grid.columns * grid.rows * grid.slices;
    assert_in_range(grid.entries.count - cells - 1, 2, cells / 200);
    light_grid_free(&grid);
}

RUN_TESTS(cmocka_unit_test(a_lamp_is_listed_once_wherever_it_reaches), cmocka_unit_test(a_small_lamp_is_in_few_cells))
