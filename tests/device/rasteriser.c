// The rasteriser against a ray caster in doubles, and against what must hold at every pixel.
#include "device/drawing.h"

enum { WIDTH = 83, HEIGHT = 70, PIXELS = WIDTH * HEIGHT, TRIANGLES = 14 };

typedef struct hit {
    int triangle; ///< -1 for none.
    bool is_front;
    double depth, value;
} hit;

// The weights that put a point of the triangle on the ray through (x, y), by Cramer's rule. It needs no clipping.
static hit cast_at(const shapes *shapes, int triangle, double x, double y) {
    const float4 *p = shapes->positions + 3 * triangle, plane = shapes->inputs.clip_plane;
    double weights[3], sum = 0, z = 0, w = 0, value = 0, distance = 0;
    for (int i = 0; i < 3; i++) {
        const float4 a = p[(i + 1) % 3], b = p[(i + 2) % 3];
        sum += weights[i] = (a.x - x * a.w) * (b.y - y * b.w) - (a.y - y * a.w) * (b.x - x * b.w);
    }
    for (int i = 0; i < 3; i++) {
        const double weight = weights[i] / sum;
        if (!(weight >= 0)) return (hit){.triangle = -1};
        z += weight * p[i].z;
        w += weight * p[i].w;
        value += weight * shapes->values[3 * triangle + i];
        distance += weight * (dot3(plane.xyz, p[i].xyz) + plane.w * p[i].w);
    }
    const bool shows = z >= 0 && z <= w && distance >= 0 && value >= shapes->inputs.cutoff;
    return shows ? (hit){triangle, sum > 0, z / w, value} : (hit){.triangle = -1};
}

static hit cast(const shapes *shapes, const pipeline *pipeline, double x, double y) {
    hit nearest = {.triangle = -1};
    for (int i = 0; i < TRIANGLES; i++) {
        hit found = cast_at(shapes, i, 2 * x / WIDTH - 1, 2 * y / HEIGHT - 1);
        found.is_front ^= pipeline->clockwise;
        if (found.triangle < 0 || pipeline->cull == (found.is_front ? CULL_FRONT : CULL_BACK)) continue;
        if (pipeline->depth == DEPTH_IGNORE || found.depth >= nearest.depth) nearest = found;
    }
    return nearest;
}

// Corners are snapped, so a pixel may be as it is anywhere this near its centre.
static const double SLACK = 0.02;

// Returns how many pixels it could compare with a triangle.
static int compare_with_rays(const render_pass *pass, const shapes *shapes, const pipeline *pipeline, int seed) {
    const float4 *values = read_all(pass->colors[0]), *facts = read_all(pass->colors[1]);
    const float *depths = read_all(pass->depth);
    int compared = 0;
    for (int i = 0; i < PIXELS; i++) {
        const int x = i % WIDTH, y = i / WIDTH;
        const hit wanted = cast(shapes, pipeline, x + 0.5, y + 0.5);
        const hit near[] = {
            cast(shapes, pipeline, x + 0.5 - SLACK, y + 0.5), cast(shapes, pipeline, x + 0.5 + SLACK, y + 0.5),
            cast(shapes, pipeline, x + 0.5, y + 0.5 - SLACK), cast(shapes, pipeline, x + 0.5, y + 0.5 + SLACK)};
        bool is_sure = true;
        for (int j = 0; j < 4; j++) is_sure &= near[j].triangle == wanted.triangle;
        if (!is_sure) continue;
        const float first_vertex = values[i].w > 0 ? facts[i].x : -3;
        CHECK(first_vertex == 3.0f * (float)wanted.triangle, "seed %d: (%d, %d) shows vertex %g, not triangle %d", seed,
              x, y, first_vertex, wanted.triangle);
        if (wanted.triangle < 0) continue;
        const double along_x = (near[1].value - near[0].value) / (2 * SLACK);
        const double along_y = (near[3].value - near[2].value) / (2 * SLACK), slope = fabs(along_x) + fabs(along_y);
        CHECK(fabs(values[i].x - wanted.value) <= 1e-5 + SLACK * slope, "seed %d: (%d, %d) has the value %g, not %g",
              seed, x, y, values[i].x, wanted.value);
        CHECK(fabs(values[i].y - along_x) + fabs(values[i].z - along_y) <= 1e-5 + 0.1 * slope,
              "seed %d: (%d, %d) has the slopes %g and %g, not %g and %g", seed, x, y, values[i].y, values[i].z,
              along_x, along_y);
        const double depth = pipeline->depth == DEPTH_WRITE ? wanted.depth : 0;
        CHECK(fabs(depths[i] - depth) <=
                  1e-6 + fabs(near[1].depth - near[0].depth) + fabs(near[3].depth - near[2].depth),
              "seed %d: (%d, %d) has the depth %g, not %g", seed, x, y, depths[i], depth);
        CHECK(facts[i].y == wanted.is_front, "seed %d: (%d, %d) faces the wrong way", seed, x, y);
        compared++;
    }
    return compared;
}

// Some lie behind the eye, and some cross the near plane, the far one, the guard band or the shader's own plane.
void triangles_match_ray_casting(device *device) {
    enum { SEEDS = 18 };
    int compared = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        random_stream random = random_start(5, seed);
        float4 positions[3 * TRIANGLES];
        float values[3 * TRIANGLES];
        for (int i = 0; i < 3 * TRIANGLES; i++) {
            const float4 p = random4(&random, -1, 1);
            const float reach = i % 11 == 0 ? 3000 : 2;
            positions[i] = f4(p.x * reach, p.y * reach, 0.3f + 0.4f * p.z, 1.5f + (seed % 2 ? 2.5f : 1) * p.w);
            values[i] = random_unit(&random);
        }
        shapes shapes = {PRIMITIVE_TRIANGLES, positions, values, .vertex_count = COUNT_OF(positions)};
        if (seed % 4 == 1) shapes.inputs.clip_plane = random4(&random, -1, 1);
        const pipeline pipeline = {seed % 7 == 6 ? DEPTH_IGNORE : DEPTH_WRITE, .cull = seed % 3,
                                   .clockwise = seed % 5 == 1, .alpha_test = seed % 4 >= 2};
        shapes.inputs.cutoff = pipeline.alpha_test ? 0.45f : 0;
        const render_pass pass = begin_shapes(device, WIDTH, HEIGHT);
        draw_shapes(device, pipeline, &shapes);
        compared += compare_with_rays(&pass, &shapes, &pipeline, seed);
    }
    CHECK(compared > SEEDS * PIXELS / 4, "only %d pixels were compared", compared);
}

// What a ray leaves in a sample, when each triangle has one value: the nearest one's, or with blending their sum.
static double value_along_ray(const shapes *shapes, const pipeline *pipeline, double x, double y) {
    if (pipeline->blend == BLEND_REPLACE) return cast(shapes, pipeline, x, y).value;
    double sum = 0;
    for (int i = 0; i < TRIANGLES; i++) sum += cast_at(shapes, i, 2 * x / WIDTH - 1, 2 * y / HEIGHT - 1).value;
    return sum;
}

void samples_match_ray_casting(device *device) {
    static const double places[MSAA_SAMPLES][2] = {{0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}};
    int unlike_the_first = 0;
    for (int seed = 0; seed < 6; seed++) {
        random_stream random = random_start(11, seed);
        float4 positions[3 * TRIANGLES];
        float values[3 * TRIANGLES];
        for (int i = 0; i < 3 * TRIANGLES; i++) {
            const float4 p = random4(&random, -1, 1);
            positions[i] = f4(2 * p.x, 2 * p.y, 0.3f + 0.4f * p.z, 1.5f + (seed % 2 ? 2.5f : 1) * p.w);
            values[i] = (float)(1 << i / 3) / 1024;
        }
        const pipeline pipelines[] = {{.depth = DEPTH_WRITE}, {DEPTH_WRITE, .alpha_test = true}, COUNTING};
        const pipeline pipeline = pipelines[seed % 3];
        const shapes shapes = {PRIMITIVE_TRIANGLES, positions, values, .vertex_count = COUNT_OF(positions),
                               .inputs.cutoff = pipeline.alpha_test ? 0.01f : 0};
        const render_pass pass = begin_multisampled(device, WIDTH, HEIGHT);
        draw_shapes(device, pipeline, &shapes);
        const float4 *first = read_all(pass.colors[0]);
        for (int sample = 0; sample < MSAA_SAMPLES; sample++) {
            const float4 *got = read_sample(device, pass.colors[0], sample);
            for (int i = 0; i < PIXELS; i++) {
                const int column = i % WIDTH, row = i / WIDTH;
                const double x = column + places[sample][0], y = row + places[sample][1];
                bool matches = false;
                for (int j = 0; j < 9 && !matches; j++) {
                    const int right = (j + 1) % 3 - 1, up = (j / 3 + 1) % 3 - 1;
                    matches =
                        fabs(got[i].x - value_along_ray(&shapes, &pipeline, x + right * SLACK, y + up * SLACK)) < 1e-4;
                }
                CHECK(matches, "seed %d: sample %d of (%d, %d) has %g", seed, sample, column, row, got[i].x);
                unlike_the_first += got[i].x != first[i].x;
            }
        }
    }
    CHECK(unlike_the_first > 1000, "only %d samples lie across an edge", unlike_the_first);
}

static float4 *add_quad(float4 *end, const float4 corners[4], bool flips) {
    static const int orders[2][6] = {{0, 1, 2, 2, 1, 3}, {0, 1, 3, 0, 3, 2}};
    for (int i = 0; i < 6; i++) *end++ = corners[orders[flips][i]];
    return end;
}

// The corners lie on half pixels, or on eighths with MSAA, so that many edges run exactly through samples.
void shared_edges_cover_each_pixel_once(device *device) {
    enum { SIZE = 128, CELLS = 18, CELL = 8 };
    for (int seed = 0; seed < 12; seed++) {
        random_stream random = random_start(6, seed);
        const bool is_multisampled = seed >= 8;
        const float steps = is_multisampled ? 8 : 2;
        float4 grid[CELLS + 1][CELLS + 1], positions[6 * CELLS * CELLS], *end = positions;
        for (int y = 0; y <= CELLS; y++)
            for (int x = 0; x <= CELLS; x++) {
                const float4 p = random4(&random, -3, 4);
                grid[y][x] = clip_position((float)((x - 1) * CELL) + floorf(p.x) / steps,
                                           (float)((y - 1) * CELL) + floorf(p.y) / steps, 0.5f, seed % 2 ? 4 + p.w : 1,
                                           SIZE, SIZE);
            }
        for (int y = 0; y < CELLS; y++)
            for (int x = 0; x < CELLS; x++)
                end = add_quad(end, (float4[]){grid[y][x], grid[y][x + 1], grid[y + 1][x], grid[y + 1][x + 1]},
                               random_below(&random, 2));
        const render_pass pass = (is_multisampled ? begin_multisampled : begin_shapes)(device, SIZE, SIZE);
        draw_shapes(device, COUNTING, &(shapes){.positions = positions, .vertex_count = COUNT_OF(positions)});
        for (int sample = 0; sample < (is_multisampled ? MSAA_SAMPLES : 1); sample++) {
            const float4 *counts = read_sample(device, pass.colors[0], sample);
            for (int i = 0; i < SIZE * SIZE; i++)
                CHECK(counts[i].w == 1, "seed %d: (%d, %d) is covered %g times", seed, i % SIZE, i / SIZE, counts[i].w);
        }
    }
}

// A point of a cube's face. Faces that meet give their common points the same bits.
static float3 cube_point(int face, int u, int v, int cells) {
    float3 point;
    point.at[face % 3] = face < 3 ? 1 : -1;
    point.at[(face + 1) % 3] = (float)(2 * u - cells) / (float)cells;
    point.at[(face + 2) % 3] = (float)(2 * v - cells) / (float)cells;
    return point;
}

void closed_meshes_round_the_eye_leave_no_hole(device *device) {
    enum { MAX_CELLS = 9 };
    for (int seed = 0; seed < 36; seed++) {
        random_stream random = random_start(7, seed);
        const int cells = 1 + seed % MAX_CELLS;
        const float3 eye = random4(&random, -0.999f, 0.999f).xyz, forward = normalize3(random4(&random, -1, 1).xyz);
        const float3 right = perpendicular3(forward), up = cross3(right, forward);
        const float zoom = seed % 4 == 0 ? 300 : 0.6f, near = 1e-5f;
        float4 positions[6 * 6 * MAX_CELLS * MAX_CELLS], *end = positions;
        for (int quad = 0; quad < 6 * cells * cells; quad++) {
            float4 corners[4];
            for (int i = 0; i < 4; i++) {
                const float3 p =
                    sub3(cube_point(quad % 6, quad / 6 % cells + i % 2, quad / 6 / cells + i / 2, cells), eye);
                corners[i] = f4(dot3(p, right) * zoom, dot3(p, up) * zoom, near, dot3(p, forward));
            }
            end = add_quad(end, corners, false);
        }
        const render_pass pass = begin_shapes(device, WIDTH, HEIGHT);
        draw_shapes(device, seed % 2 ? COUNTING : (pipeline){.depth = DEPTH_WRITE},
                    &(shapes){.positions = positions, .vertex_count = (size_t)(end - positions), .inputs.cutoff = -1});
        const float4 *counts = read_all(pass.colors[0]);
        for (int i = 0; i < PIXELS; i++)
            CHECK(counts[i].w == 1, "seed %d: (%d, %d) is covered %g times", seed, i % WIDTH, i / WIDTH, counts[i].w);
    }
}

// Some have their centres outside the target.
void points_are_squares(device *device) {
    random_stream random = random_start(8, 0);
    for (int size = 1; size < 40; size += 3) {
        const float4 p = random4(&random, -8, WIDTH + 8);
        const float x = floorf(p.x) + 0.3f, y = floorf(p.y) + 0.8f, side = (float)size;
        const float4 position = clip_position(x, y, 0.5f, 3, WIDTH, HEIGHT);
        const render_pass pass = begin_shapes(device, WIDTH, HEIGHT);
        draw_shapes(device, COUNTING,
                    &(shapes){PRIMITIVE_POINTS, &position, .vertex_count = 1, .inputs.point_size = side});
        const float4 *counts = read_all(pass.colors[0]), *facts = read_all(pass.colors[1]);
        for (int i = 0; i < PIXELS; i++) {
            const int column = i % WIDTH, row = i / WIDTH;
            const float s = 0.5f + ((float)column + 0.5f - x) / side, t = 0.5f - ((float)row + 0.5f - y) / side;
            const bool is_inside = s > 0 && s < 1 && t > 0 && t < 1;
            CHECK(counts[i].w == is_inside, "size %d: (%d, %d) is covered %g times", size, column, row, counts[i].w);
            CHECK(!is_inside || fabsf(facts[i].z - s) + fabsf(facts[i].w - t) < 0.01f,
                  "size %d: gl_PointCoord is (%g, %g), not (%g, %g)", size, facts[i].z, facts[i].w, s, t);
        }
    }
}

void lines_cover_one_pixel_of_each_step(device *device) {
    random_stream random = random_start(9, 0);
    for (int line = 0; line < 24; line++) {
        const float4 p = random4(&random, -20, WIDTH + 20);
        const float4 ends[] = {clip_position(p.x, p.y, 0.5f, 1, WIDTH, HEIGHT),
                               clip_position(p.z, p.w, 0.5f, 3, WIDTH, HEIGHT)};
        const render_pass pass = begin_shapes(device, WIDTH, HEIGHT);
        draw_shapes(device, COUNTING, &(shapes){PRIMITIVE_LINES, ends, (float[]){0, 1}, .vertex_count = 2});
        const float4 *got = read_all(pass.colors[0]);
        const int major = fabsf(p.w - p.y) > fabsf(p.z - p.x), minor = !major;
        for (int i = 0; i < PIXELS; i++) {
            const int x = i % WIDTH, y = i / WIDTH;
            const float2 at = f2((float)x + 0.5f, (float)y + 0.5f);
            const float t = (at.at[major] - p.at[major]) / (p.at[2 + major] - p.at[major]);
            const float off = fabsf(mixf(p.at[minor], p.at[2 + minor], t) - at.at[minor]);
            if (fabsf(off - 0.5f) < SLACK || fabsf(t) < 1e-3f || fabsf(t - 1) < 1e-3f) continue;
            const bool is_on = off < 0.5f && t > 0 && t < 1;
            CHECK(got[i].w == is_on, "line %d: (%d, %d) is covered %g times", line, x, y, got[i].w);
            CHECK(!is_on || fabsf(got[i].x - t / (3 - 2 * t)) < 2e-3f, "line %d has %g at %g of its way", line,
                  got[i].x, t);
        }
    }
}
