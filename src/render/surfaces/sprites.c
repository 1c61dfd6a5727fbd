#include "render/surfaces/sprites.h"

#include "base/noise.h"

/// As sprites.glsl reads it.
typedef struct sprite_instance {
    float3 position; ///< Relative to the eye.
    float radius;
    float4 color; ///< Premultiplied. An additive sprite has no alpha.
    float3 stretch;
    float rotation;
    float shape, variant, depth, sequence;
} sprite_instance;

_Static_assert(sizeof(sprite_instance) == sizeof(instance_data), "It is drawn as one.");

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
static float3 light_at(const frame *frame, float3 ambient, float3 position) {
    enum { MAX_LAMPS = 64 };
    float3 sum = ambient;
    EACH(sun, frame->suns) sum = add_scaled3(sum, sun->color, sun->intensity / (2 * PI));
    int counted = 0;
    EACH(lamp, frame->lamps) {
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

static size_t gather_sprites(const frame *frame, float3 ambient, const view *view, sprite_instance *instances) {
    size_t count = 0;
    bool needs_order = false;
    EACH(sprite, frame->sprites) {
        float depth = view_depth(view, sprite->position),
              radius = sprite->size + length3(sprite->stretch) + 4 * view_pixel_size(view, depth);
        if (!(sprite->opacity > 0 && sprite->size > 0) || depth < view->near) continue;
        if (!view_sees(view, box_around(sprite->position, radius))) continue;
        float3 color =
            sprite->additive ? sprite->color : mul3(sprite->color, light_at(frame, ambient, sprite->position));
        instances[count] = (sprite_instance){sub3(sprite->position, view->eye),
                                             sprite->size / 2,
                                             scale4(with_w(color, !sprite->additive), sprite->opacity),
                                             sprite->stretch,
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

void sprites_draw(const surface_context *context, sprite_resources *resources, float3 ambient) {
    static const uint32_t corners[] = {0, 1, 2, 1, 3, 2};
    const float min_pixels = 2, min_reflected_pixels = 1.1f; // The picture in water has large pixels.
    const frame *frame = context->draw->frame;
    device *device = context->draw->device;
    if (frame->sprites.count == 0) return;
    if (!resources->noise) resources->noise = make_noise();
    if (!resources->quad.storage)
        buffer_set_indices(device, &resources->quad, corners, COUNT_OF(corners), PRIMITIVE_TRIANGLES);
    const texture *noise = upload_image(context->draw->uploads, (image_upload){.source = resources->noise});
    const sprites_inputs sprites =
        SPRITES_INPUTS(.min_radius = context->view->hides_water ? min_reflected_pixels : min_pixels,
                       .noise = sampled(noise, SAMPLER_BILINEAR));
    const view_lighting *light = context->lighting;
    device_use_shader(device, sprite_shader(&light->environment, &light->gbuffer, &sprites, &context->view_inputs));
    sprite_instance *instances = allocate(frame->sprites.count, sizeof *instances);
    const geometry quads = {.indices = resources->quad,
                            .index_count = COUNT_OF(corners),
                            .instances = (const instance_data *)instances,
                            .instance_count = gather_sprites(frame, ambient, context->view, instances)};
    device_draw(device, &(pipeline){.depth = DEPTH_TEST, .blend = BLEND_OVER}, &quads);
    free(instances);
}

void sprite_resources_free(sprite_resources *resources) {
    buffer_free(&resources->quad);
    image_release(resources->noise);
}
