#include "render/sprites.h"

#include "base/noise.h"
#include "render/renderer.h"

/// As shaders/sprite.glsl reads it.
typedef struct sprite_instance {
    float3 position; ///< Relative to the eye.
    float radius;
    float4 color; ///< Premultiplied. An additive sprite has no alpha.
    float3 streak;
    float rotation;
    float shape, variant, depth, sequence;
} sprite_instance;

static image *make_noise(void) {
    enum { SIZE = 128 };
    report ignored = {0};
    image *noise = image_create(SIZE, SIZE, IMAGE_RGBA8, &ignored);
    for (int y = 0; noise && y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            noise->bytes[4 * (y * SIZE + x)] =
                (uint8_t)(255 * saturate(0.5f + 0.9f * fbm2(f2((float)x / 16, (float)y / 16), 3, 3)));
    return noise;
}

// Smoke has no surface to shade. It scatters a quarter of the light from each lamp, and takes no shadows.
static float3 light_at(const renderer *engine, float3 position) {
    enum { MAX_LAMPS = 64 };
    float3 sum = engine->surroundings.ambient;
    EACH(sun, engine->frame->suns) sum = add_scaled3(sum, sun->color, sun->intensity / (2 * PI));
    int counted = 0;
    EACH(lamp, engine->frame->lamps) {
        if (lamp->in_swarm || lamp->kind != LIGHT_POINT || counted++ >= MAX_LAMPS) continue;
        float distance2 = square(distance3(position, lamp->position));
        float window = lamp->range > 0 ? square(saturate(1 - square(distance2 / square(lamp->range)))) : 1;
        sum = add_scaled3(sum, lamp->color, lamp->intensity * window / (4 * PI * (distance2 + 0.25f)));
    }
    return sum;
}

static int farthest_first(const void *left, const void *right) {
    const sprite_instance *a = left, *b = right;
    if (a->depth != b->depth) return a->depth > b->depth ? -1 : 1;
    return a->sequence < b->sequence ? -1 : 1;
}

static size_t gather_sprites(const renderer *engine, const view *seen, sprite_instance *instances) {
    size_t count = 0;
    bool needs_order = false;
    EACH(sprite, engine->frame->sprites) {
        float depth = view_depth(seen, sprite->position),
              reach = sprite->size + length3(sprite->streak) + 4 * view_pixel_size(seen, depth);
        if (!(sprite->opacity > 0 && sprite->size > 0) || depth < seen->near) continue;
        if (!view_sees(seen, box_around(sprite->position, reach))) continue;
        float3 color = sprite->additive ? sprite->color : mul3(sprite->color, light_at(engine, sprite->position));
        instances[count] = (sprite_instance){sub3(sprite->position, seen->eye),
                                             sprite->size / 2,
                                             scale4(with_w(color, !sprite->additive), sprite->opacity),
                                             sprite->streak,
                                             sprite->rotation,
                                             (float)sprite->shape,
                                             sprite->variant,
                                             depth,
                                             (float)count};
        needs_order |= !sprite->additive;
        count++;
    }
    if (needs_order) qsort(instances, count, sizeof *instances, farthest_first);
    return count;
}

void sprites_draw(renderer *engine, const view *seen) {
    sprite_resources *resources = &engine->sprites;
    if (engine->frame->sprites.count == 0) return;
    if (!resources->noise) resources->noise = make_noise();
    sprite_instance *instances = allocate(engine->frame->sprites.count, sizeof *instances);
    gpu_geometry quads = {.count = 6, .instances = gather_sprites(engine, seen, instances)};
    if (quads.instances > 0 && resources->noise) {
        gpu_buffer_write(&resources->instances, instances, quads.instances * sizeof *instances);
        for (size_t i = 0; i < 4; i++)
            quads.streams[i] = (gpu_stream){resources->instances, 4, i * sizeof(float4), sizeof *instances, true};
        gpu_set_texture(engine->gpu, "u_sprite_noise",
                        upload_image(&engine->uploads, (image_upload){.source = resources->noise}), GPU_SMOOTH);
        GPU_SET(engine->gpu, "u_least_radius",
                seen->hides_water ? 1.1f : 2.0f); // The picture in water has large pixels.
        gpu_program *program =
            gpu_program_get(engine->gpu, SHADER("sprite"), engine->frame->fog.given ? "#define FOG\n" : "");
        gpu_draw(engine->gpu, &(gpu_pipeline){program, GPU_DEPTH_TEST, GPU_OVER, .clip_plane = true}, &quads);
    }
    free(instances);
}

void sprite_resources_free(sprite_resources *resources) {
    gpu_buffer_free(&resources->instances);
    image_release(resources->noise);
}
