// Draws that try the device's limits. `make sanitize` runs them under AddressSanitizer.
#include "device/drawing.h"

enum { MAX_SIZE = 16384 };

static float4 wild_position(random_stream *random, const float4 *earlier) {
    static const float specials[] = {NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 1e-42f, 1e-30f, 0, -1, 1, 1e9f};
    float4 p = random4(random, -1.5f, 1.5f);
    p = f4(p.x, p.y, fabsf(p.z) / 2, 1);
    const uint32_t kind = random_below(random, 8), component = random_below(random, 4);
    const float scale = ldexpf(1, (int)random_below(random, 250) - 125);
    if (kind == 0) p.at[component] = specials[random_below(random, COUNT_OF(specials))];
    if (kind == 1) p.at[component] *= scale;
    if (kind == 2) p = scale4(p, scale);
    if (kind == 3) p.at[component % 2] *= 2 * 16000.0f / (float)(1 << random_below(random, 15)); // Near the guard band.
    if (kind == 4 && earlier) p = *earlier;
    if (kind == 5 && earlier) p = add_scaled4(*earlier, p, 1e-5f);
    return p;
}

static rectangle random_part(random_stream *random, rectangle whole) {
    if (random_below(random, 2)) return whole;
    const int x = (int)random_below(random, whole.width), y = (int)random_below(random, whole.height);
    const int width = 1 + (int)random_below(random, whole.width - x);
    return (rectangle){whole.x + x, whole.y + y, width, 1 + (int)random_below(random, whole.height - y)};
}

static void draw_wildly(device *device, random_stream *random, rectangle scissor, int number) {
    enum { VERTICES = 60 };
    float4 positions[VERTICES];
    float values[VERTICES];
    for (int i = 0; i < VERTICES; i++) {
        positions[i] = wild_position(random, i > 0 ? &positions[i - 1] : NULL);
        values[i] = wild_position(random, NULL).x;
    }
    pipeline pipeline = {.depth = number % 2 ? DEPTH_WRITE : random_below(random, 3), .scissor = scissor};
    pipeline.blend = pipeline.depth == DEPTH_WRITE ? BLEND_REPLACE : random_below(random, 3);
    pipeline.cull = random_below(random, 3);
    pipeline.alpha_test = random_below(random, 2);
    pipeline.wireframe = random_below(random, 5) == 0;
    pipeline.slope_bias = (float)random_below(random, 2);
    shapes shapes = {number < 3 ? PRIMITIVE_TRIANGLES : random_below(random, 3), positions, values,
                     .vertex_count = VERTICES, .inputs.cutoff = pipeline.alpha_test ? 0 : -INFINITY};
    shapes.inputs.point_size = wild_position(random, NULL).x * 20;
    if (number == 2) shapes.inputs.clip_plane = wild_position(random, NULL);
    draw_shapes(device, pipeline, &shapes);
}

void wild_draws_stay_in_their_scissor(device *device) {
    static const int sizes[][2] = {{1, 1}, {2, 3}, {7, 1}, {1, 65}, {63, 64}, {65, 129}, {130, 67}};
    static const texture_format formats[] = {FORMAT_RGBA8, FORMAT_RGBA32F, FORMAT_R32F};
    int covered = 0;
    for (int seed = 0; seed < 86; seed++) {
        random_stream random = random_start(10, seed);
        const int *size = seed == 0   ? (int[]){MAX_SIZE, 8}
                          : seed == 1 ? (int[]){8, MAX_SIZE}
                                      : sizes[seed % COUNT_OF(sizes)];
        const int width = size[0], height = size[1];
        const int samples = seed % 6 == 1 ? MSAA_SAMPLES : 0;
        texture_spec spec = {formats[seed % 3], width, height, .usage = USAGE_TARGET, .samples = samples};
        const texture *color = new_texture(device, spec);
        spec.format = FORMAT_DEPTH;
        render_pass pass = {"wild", .colors = {seed % 5 == 4 ? NULL : color}, .depth = new_texture(device, spec),
                            .clear_depth = true};
        pass.viewport = seed < 2 ? whole_texture(color) : random_part(&random, whole_texture(color));
        const rectangle scissor = seed < 2 ? pass.viewport : random_part(&random, pass.viewport);
        device_begin_pass(device, &pass);
        for (int number = 0; number < 5; number++) draw_wildly(device, &random, scissor, number);
        const float *depths = read_all(pass.depth);
        const uint32_t *words = read_all(color);
        for (int i = 0; i < width * height; i++) {
            const int x = i % width - scissor.x, y = i / width - scissor.y;
            const bool is_inside = x >= 0 && x < scissor.width && y >= 0 && y < scissor.height;
            CHECK(is_inside || (depths[i] == 0 && words[i * texel_size(color->spec.format) / sizeof *words] == 0),
                  "seed %d draws outside its scissor", seed);
            CHECK(depths[i] >= 0 && isfinite(depths[i]), "seed %d leaves a depth of %g", seed, depths[i]);
            covered += depths[i] > 0;
        }
    }
    CHECK(covered > 100000, "only %d pixels were drawn", covered);
}

// Each of 256 instances has a triangle round each pixel's centre. They come in a shuffled order of depth.
void a_million_triangles_fit_in_one_tile(device *device) {
    enum { SIZE = 64, INSTANCES = 256, VERTICES = 3 * SIZE * SIZE };
    float4 *positions = allocate(VERTICES, sizeof *positions);
    for (int i = 0; i < VERTICES; i++) {
        const int x = i / 3 % SIZE, y = i / 3 / SIZE;
        positions[i] =
            clip_position((float)x + (i % 3 == 1 ? 1.2f : 0), (float)y + (i % 3 == 2 ? 1.2f : 0), 0, 1, SIZE, SIZE);
    }
    instance_data instances[INSTANCES] = {0};
    for (int i = 0; i < INSTANCES; i++) instances[i].vectors[0].z = (float)(i * 37 % INSTANCES + 1) / 512;
    const shapes shapes = {.positions = positions, .vertex_count = VERTICES, instances, INSTANCES};
    for (int blends = 0; blends < 2; blends++) {
        const render_pass pass = begin_shapes(device, SIZE, SIZE);
        draw_shapes(device, blends ? COUNTING : (pipeline){.depth = DEPTH_WRITE}, &shapes);
        const float4 *got = read_all(pass.colors[0]);
        for (int i = 0; i < SIZE * SIZE; i++)
            CHECK(blends ? got[i].w == INSTANCES : fabsf(got[i].x - 0.5f) < 1e-5f, "pixel %d has %g, drawn %g times", i,
                  got[i].x, got[i].w);
    }
    free(positions);
}

// A triangle far larger than the guard band covers what lies below the diagonal. Only the scissors' memory is touched.
void the_largest_target_is_exact_in_its_corners(device *device) {
    enum { SIDE = 100 };
    const float lift = 0.5f / MAX_SIZE; // A quarter of a pixel.
    const float4 corners[] = {f4(-64, lift - 64, 0.25f, 1), f4(64, -64, 0.25f, 1), f4(64, 64 + lift, 0.25f, 1)};
    const texture *depth = new_target(device, FORMAT_DEPTH, MAX_SIZE, MAX_SIZE);
    device_begin_pass(device, &(render_pass){"largest", .depth = depth});
    for (int corner = 0; corner < 4; corner++) {
        const rectangle area = {corner % 2 * (MAX_SIZE - SIDE), corner / 2 * (MAX_SIZE - SIDE), SIDE, SIDE};
        draw_shapes(device, (pipeline){DEPTH_WRITE, .scissor = area},
                    &(shapes){.positions = corners, .vertex_count = 3});
        const float *depths = read_area(depth, area);
        for (int i = 0; i < SIDE * SIDE; i++) {
            const int x = area.x + i % SIDE, y = area.y + i / SIDE;
            CHECK(depths[i] == (y <= x ? 0.25f : 0), "(%d, %d) has the depth %g", x, y, depths[i]);
        }
    }
}
